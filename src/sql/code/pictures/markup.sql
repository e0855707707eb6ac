-- Users' text on its way into SVG and HTML. It only ever goes between tags, never into one.

-- XML has no way to write most control characters, so they become the replacement character.
CREATE OR REPLACE FUNCTION dfjsp_internal.escape_text(content text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT regexp_replace(
        replace(replace(replace(content, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'),
        E'[\\x01-\\x08\\x0B\\x0C\\x0E-\\x1F]' ||
            CASE WHEN getdatabaseencoding() = 'UTF8' THEN E'|[\\uFFFE\\uFFFF]' ELSE '' END,
        '&#xFFFD;', 'g')
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.code_point(utf8 bytea) RETURNS integer
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT sum((get_byte(utf8, i) & CASE WHEN i = 0 THEN 127 >> length(utf8) ELSE 63 END)
               << 6 * (length(utf8) - 1 - i))
    FROM generate_series(0, length(utf8) - 1) i
$$;

-- The documents say that they are UTF-8. A client that would save other bytes gets plain ASCII.
CREATE OR REPLACE FUNCTION dfjsp_internal.for_client(document text) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE
        WHEN getdatabaseencoding() = 'SQL_ASCII' OR 'UTF8' =
             coalesce(nullif(pg_client_encoding(), 'SQL_ASCII'), getdatabaseencoding())
        THEN document
        ELSE (SELECT string_agg(
                  CASE WHEN piece[1] ~ E'^[\\x01-\\x7F]' THEN piece[1]
                       ELSE '&#' || dfjsp_internal.code_point(convert_to(piece[1], 'UTF8')) || ';'
                  END, '' ORDER BY n)
              FROM regexp_matches(document, E'[\\x01-\\x7F]+|.', 'g') WITH ORDINALITY m (piece, n))
    END
$$;

-- An estimate in ems that errs on the wide side, as the viewer's font is not known.
CREATE OR REPLACE FUNCTION dfjsp_internal.text_width(content text) RETURNS double precision
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT 0.6 * length(content)
           + 0.4 * length(regexp_replace(content,
                                         E'[\\x01-\\x4C\\x4E-\\x56\\x58-\\x6C\\x6E-\\u04FF]+',
                                         '', 'g'))
$$;

-- Escaped, and cut off with an ellipsis if it is wider than `ems`.
CREATE OR REPLACE FUNCTION dfjsp_internal.fit_text(content text, ems double precision) RETURNS text
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE WHEN dfjsp_internal.text_width(content) <= ems
                THEN dfjsp_internal.escape_text(content)
                ELSE (SELECT dfjsp_internal.escape_text(left(content, max(n))) || '&#x2026;'
                      FROM generate_series(0, (2 * ems)::integer) n
                      WHERE dfjsp_internal.text_width(left(content, n)) <= ems - 1) END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.clock_text(instant timestamptz) RETURNS text
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT to_char(instant, 'Dy FMDD Mon YYYY HH24:MI')
$$;
