-- The Gantt chart's marks for pauses, pieces and release dates, and their line of the legend.

-- The share of the pieces that is done, then that of the scrap, along the foot of a bar. It lies on
-- the longest stretch that is in the frame.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_gauge(
    f dfjsp_internal.frame, b dfjsp_internal.bar, n dfjsp_internal.chart_note, foot integer)
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(format('<rect class="%s" x="%s" y="%s" width="%s" height="3"/>',
                             part.class, round((s.x + s.width * part.since)::numeric, 1),
                             f.y + foot - 3,
                             greatest(round((s.width * part.share)::numeric, 1), part.at_least)),
                      '' ORDER BY part.layer)
    FROM (SELECT dfjsp_internal.x_of(f, lower(t)) AS x,
                 dfjsp_internal.x_of(f, upper(t)) - dfjsp_internal.x_of(f, lower(t)) AS width
          FROM unnest(multirange(tstzrange(b.starts_at, b.machine_end)
                                 * tstzrange(f.since, f.until)) - coalesce(b.pauses, '{}')) t
          ORDER BY 2 DESC, 1 LIMIT 1) s,
         (VALUES (1, 'gauge', 0, 1, 1), (2, 'good', 0, n.good_share, 1),
                 (3, 'scrap', n.good_share, n.scrap_share, 2))
         part (layer, class, since, share, at_least)
    WHERE part.share > 0
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_marks(
    f dfjsp_internal.frame, b dfjsp_internal.bar, n dfjsp_internal.chart_note, now timestamptz,
    y integer, height integer)
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF y IS NULL THEN
        RETURN NULL;
    ELSIF b.stint IS NOT NULL THEN
        RETURN CASE WHEN b.paused_at BETWEEN f.since AND f.until
                    THEN format('<path class="pause" d="M%s %sv%sm-4 0v-%3$s"/>',
                                dfjsp_internal.x_of(f, b.paused_at) - 1, f.y + y, height) END;
    END IF;
    RETURN concat(
        CASE WHEN n.good_share IS NOT NULL AND height >= 10
             THEN dfjsp_internal.draw_gauge(f, b, n, y + height) END,
        CASE WHEN b.status IN ('scheduled', 'paused') AND n.release_at > now
                  AND n.release_at BETWEEN f.since AND f.until
             THEN format('<path class="release" d="M%s %sv-8l7 4z"/><path class="lead" '
                         'd="M%1$s %3$sH%4$s"/>', dfjsp_internal.x_of(f, n.release_at),
                         f.y + y + 5, f.y + y - 2, dfjsp_internal.x_of(f, b.starts_at)) END);
END
$$;

-- The lines of a tooltip on a bar's pause, pieces and route, or NULL.
CREATE OR REPLACE FUNCTION dfjsp_internal.marks_text(
    b dfjsp_internal.bar, n dfjsp_internal.chart_note)
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN nullif(concat_ws(E'\n',
        CASE WHEN b.stint IS NOT NULL THEN 'Then paused'
             WHEN b.status = 'paused' THEN 'Paused since ' || dfjsp_internal.clock_text(b.paused_at)
             ELSE 'Resumed after the pause of ' || dfjsp_internal.clock_text(b.paused_at)
        END || coalesce(': ' || b.reason, ''),
        CASE WHEN b.is_estimate THEN 'No run has planned the rest yet' END,
        n.pieces || coalesce(' (counted ' || dfjsp_internal.clock_text(n.counted_at) || ')', ''),
        'Sends ' || dfjsp_internal.count_text(n.send_ahead) || ' ahead',
        'Not before ' || dfjsp_internal.clock_text(n.release_at),
        CASE WHEN NOT n.may_pause THEN 'Must run in one stretch' END), '');
END
$$;

-- The keys to those marks that are in the drawing, with their style. NULL if there are none.
-- Users' text cannot pass for a mark, as its angle brackets are escaped.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_keys(drawing text) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT '<style>' || dfjsp_internal.asset('marks.css') || '</style>'
           || string_agg(format('<g transform="translate(%s 74)">%s</g>', 10 + 164 * k.place,
                                dfjsp_internal.asset(format('key_%s.svg', k.name))),
                         '' ORDER BY k.place)
    FROM (SELECT m.name, row_number() OVER (ORDER BY m.n) - 1 AS place
          FROM (VALUES (1, 'pause', '<path class="pause"'), (2, 'aside', ' aside">'),
                       (3, 'paused', '<g class="paused"'), (4, 'gauge', '<rect class="gauge"'),
                       (5, 'scrap', '<rect class="scrap"'), (6, 'release', '<path class="release"')
               ) m (n, name, markup)
          WHERE strpos(drawing, m.markup) > 0) k
$$;
