-- Which lengths and time zones are accepted. The tables' constraints spell the first out, for speed.

CREATE FUNCTION dfjsp_internal.is_length(length interval) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT length BETWEEN '0' AND '3650 days' AND date_trunc('month', length) = '0'
$$;

-- Only names pass: PostgreSQL would read 'UTC+8' as a POSIX rule, eight hours west of Greenwich.
CREATE FUNCTION dfjsp_internal.unknown_time_zone(names text[]) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT wanted FROM unnest(names) wanted
    WHERE wanted IS NOT NULL
      AND lower(wanted COLLATE "C") NOT IN (SELECT lower(name COLLATE "C") FROM pg_timezone_names)
    LIMIT 1
$$;

