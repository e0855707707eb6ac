-- The rows of the Gantt chart, and the bars in them.

-- `y` counts from the top of the frame. A resource's key stands in the machine's place.
CREATE TYPE dfjsp_internal.chart_row AS (
    machine_id text, label text, calendar_id text, y integer, height integer, lane_height integer,
    is_resource boolean);

CREATE OR REPLACE FUNCTION dfjsp_internal.row_height(
    lanes integer, OUT lane_height integer, OUT height integer)
LANGUAGE sql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT l, lanes * l + 7
    FROM (SELECT CASE WHEN lanes > 16 THEN 5 WHEN lanes > 3 THEN 13 ELSE 20 END) lane (l)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.lay_out_rows(
    bars dfjsp_internal.bar[], work_center text, only_used boolean)
RETURNS dfjsp_internal.chart_row[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT (m.machine_id, concat_ws(' ', m.machine_id, nullif(m.name, m.machine_id)),
                m.calendar_id, sum(h.height) OVER (ORDER BY m.place) - h.height, h.height,
                h.lane_height, false)::dfjsp_internal.chart_row
        FROM dfjsp_internal.chart_machines m
        LEFT JOIN (SELECT u.machine_id, max(u.lane) + 1 AS lanes
                   FROM unnest(bars) b,
                        LATERAL (VALUES (b.machine_id, b.lane), (b.fitter_id, 0))
                        u (machine_id, lane)
                   GROUP BY u.machine_id) used USING (machine_id)
        CROSS JOIN LATERAL dfjsp_internal.row_height(coalesce(used.lanes, 1)) h
        WHERE ($2 IS NULL OR m.work_center = $2) AND (used.lanes IS NOT NULL OR NOT only_used)
        ORDER BY m.place)
$$;

-- Each calendar is drawn once, one unit high, and stretched over the rows that use it. Past two
-- years a night is far thinner than a pixel.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_time_off(
    f dfjsp_internal.frame, chart_rows dfjsp_internal.chart_row[])
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(format('<defs><path id="dfjsp-off-%s" d="%s"/></defs>', md5(d.path), d.path)
                      || u.uses, E'\n' ORDER BY c.calendar_id COLLATE "C")
    FROM (SELECT r.calendar_id, array_agg(r) AS chart_rows FROM unnest(chart_rows) r
          WHERE r.calendar_id IS NOT NULL AND f.until - f.since <= '731 days'
          GROUP BY r.calendar_id) c
    CROSS JOIN LATERAL (
        SELECT string_agg(format('M%s 0H%sv1H%1$sz', dfjsp_internal.x_of(f, lower(t)),
                                 dfjsp_internal.x_of(f, upper(t))), '' ORDER BY t) AS path
        FROM unnest(multirange(tstzrange(f.since, f.until))
                    - dfjsp_internal.working_time(c.calendar_id, f.since, f.until)) t) d
    CROSS JOIN LATERAL (
        SELECT string_agg(format(
            '<use class="off" href="#dfjsp-off-%s" transform="matrix(1 0 0 %s 0 %s)"/>',
            md5(d.path), r.height, f.y + r.y), '' ORDER BY r.y) AS uses
        FROM unnest(c.chart_rows) r) u
    WHERE d.path IS NOT NULL
$$;

-- NULL for a time that is not in the frame. Work that takes no time still shows as a line.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_box(
    f dfjsp_internal.frame, class text, since timestamptz, until timestamptz, y integer,
    height integer)
RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    x numeric := dfjsp_internal.x_of(f, since);
BEGIN
    IF until < f.since OR since > f.until THEN
        RETURN NULL;
    END IF;
    RETURN format('<rect class="%s" x="%s" y="%s" width="%s" height="%s"%s/>',
                  class, x, f.y + y, greatest(dfjsp_internal.x_of(f, until) - x, 1), height,
                  CASE WHEN class LIKE '% fitting' THEN ' rx="6"' END);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_rows(
    f dfjsp_internal.frame, chart_rows dfjsp_internal.chart_row[])
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(concat(
        format('<path class="rule" d="M12 %sH%s"/>', f.y + r.y + r.height, f.x + f.width),
        format('<g><title>%s</title><text class="machine" x="12" y="%s">%s</text></g>',
               dfjsp_internal.escape_text(r.label), f.y + r.y + r.height / 2 + 4,
               dfjsp_internal.fit_text(r.label, (f.x - 20) / 11.0)),
        (SELECT string_agg(format('<g><title>%s</title>%s</g>',
                    dfjsp_internal.escape_text(concat_ws(E'\n',
                        r.label || b.state, b.reason,
                        dfjsp_internal.clock_text(b.starts_at) || ' to ' ||
                        coalesce(dfjsp_internal.clock_text(b.ends_at), 'further notice'))),
                    dfjsp_internal.draw_box(f, 'down', b.starts_at, coalesce(b.ends_at, f.until),
                                            r.y + 1, r.height - 2)), '' ORDER BY b.id)
         FROM (SELECT breakdown_id AS id, ' is down' AS state, starts_at, ends_at, reason
               FROM dfjsp.breakdowns WHERE machine_id = r.machine_id AND NOT r.is_resource
               UNION ALL
               SELECT absence_id, ' is absent', starts_at, ends_at, reason
               FROM dfjsp.absences WHERE resource_id = r.machine_id AND r.is_resource) b
         WHERE tstzrange(b.starts_at, b.ends_at) && tstzrange(f.since, f.until))
    ), E'\n' ORDER BY r.y)
    FROM unnest(chart_rows) r
$$;

-- A bar with the longest label that fits: "mould-12/core/30", "mould-12/core", "12/core" or "12".
-- Where jobs are numbers, an order's would pass for one.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_work(
    f dfjsp_internal.frame, b dfjsp_internal.bar, order_id text, late boolean, activity text,
    since timestamptz, until timestamptz, y integer, height integer)
RETURNS text
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    x numeric := dfjsp_internal.x_of(f, since);
    width numeric := dfjsp_internal.x_of(f, until) - x;
    status text := CASE WHEN b.stint IS NOT NULL THEN 'finished'
                        WHEN b.status = 'paused' AND (activity = 'fitting' OR b.skill IS NOT NULL)
                            THEN 'scheduled'
                        WHEN b.status <> 'running' THEN b.status
                        WHEN activity = 'machining' AND b.machined THEN 'finished'
                        WHEN activity = 'fitting' AND NOT b.machined THEN 'scheduled'
                        ELSE 'running' END;
    amount numeric := trim_scale(nullif(b.amount, 1));
    room numeric := width - CASE WHEN b.stint IS NULL THEN 0 ELSE 10 END; -- for the pause's mark
    label text;
    drawn text := dfjsp_internal.draw_box(f, 'bar ' || activity, since, until, y, height);
BEGIN
    IF late AND status <> 'finished' THEN
        drawn := drawn ||
                 dfjsp_internal.draw_box(f, 'late', since, until, y - 1, least(3, height - 1));
    END IF;
    IF width >= 10 AND height >= 10 THEN
        FOREACH label IN ARRAY ARRAY[
            b.job_id || '/' || b.step, b.job_id, substring(b.job_id, '[0-9].*'),
            CASE WHEN b.job_id ~ '[^0-9]'
                 THEN substring(coalesce(order_id, b.job_id), '([0-9]+)[^0-9]*$') END]
        LOOP
            IF 10 * dfjsp_internal.text_width(label || coalesce(' x' || amount, '')) <= room THEN
                drawn := drawn || format('<text x="%s" y="%s">%s%s</text>',
                                         round(x + width / 2, 1), f.y + y + height / 2 + 4,
                                         dfjsp_internal.escape_text(label), ' &#xD7;' || amount);
                EXIT;
            END IF;
        END LOOP;
    END IF;
    RETURN '<g class="' || status || '">' || drawn || '</g>';
END
$$;

-- The stretches that are worked, joined by a line while the machine is only kept.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_paused_work(
    f dfjsp_internal.frame, b dfjsp_internal.bar, order_id text, late boolean, y integer,
    height integer)
RETURNS text
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    setup CONSTANT tstzrange := tstzrange(least(b.setup_start, b.starts_at), b.starts_at);
    machining CONSTANT tstzrange := tstzrange(b.starts_at, b.machine_end);
BEGIN
    RETURN concat(
        (SELECT string_agg(dfjsp_internal.draw_box(f, 'kept', lower(t), upper(t),
                                                   y + height / 2 - 1, 2), '' ORDER BY t)
         FROM unnest(b.pauses) t),
        (SELECT string_agg(dfjsp_internal.draw_box(f, 'setup', lower(t), upper(t),
                                                   y + height / 4, height / 2), '' ORDER BY t)
         FROM unnest(multirange(setup) - b.pauses) t),
        (SELECT string_agg(dfjsp_internal.draw_work(f, b, order_id, late, 'machining', lower(t),
                                                    upper(t), y, height), '' ORDER BY t)
         FROM unnest(CASE WHEN isempty(machining)
                          THEN multirange(tstzrange(b.starts_at, b.starts_at, '[]'))
                          ELSE multirange(machining) - b.pauses END) t));
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.bar_tooltip(
    b dfjsp_internal.bar, j dfjsp.jobs, late boolean, marks text, shortfall text)
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN dfjsp_internal.escape_text(concat_ws(E'\n',
        concat_ws(' ', b.operation_id, b.name),
        concat_ws(' ', 'Step', b.step, 'of', b.job_id, j.name, '(order ' || j.order_id || ')'),
        concat_ws(', ', initcap(b.status COLLATE "C") COLLATE "default",
                  nullif(b.priority, 'normal'), 'on ' || b.machine_id),
        'Setup from ' || dfjsp_internal.clock_text(b.setup_start),
        CASE WHEN b.stint IS NOT NULL THEN 'Worked ' WHEN b.status = 'paused' THEN 'Goes on '
             ELSE '' END || dfjsp_internal.clock_text(b.starts_at) || ' to ' ||
            dfjsp_internal.clock_text(b.machine_end),
        CASE WHEN b.fitting_start IS NOT NULL
             THEN concat_ws(' ', 'Fitting', 'by ' || b.fitter_id,
                            'until', dfjsp_internal.clock_text(b.ends_at)) END,
        marks,
        'The job is ' || shortfall,
        'The job goes into ' || j.part_of || coalesce(' at step ' || j.part_of_step, ''),
        CASE WHEN j.cancelled THEN 'The job is cancelled'
             ELSE CASE WHEN late THEN 'The job is late: due ' ELSE 'Due ' END
                  || dfjsp_internal.clock_text(j.due_at) END));
END
$$;

-- Fitting is a bar in its fitter's row. Without a fitter it is a thin line under the machine's.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_bars(
    f dfjsp_internal.frame, chart_rows dfjsp_internal.chart_row[], bars dfjsp_internal.bar[],
    late_jobs text[], now timestamptz)
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = off AS $$
    SELECT string_agg(concat(
        '<g class="work ',
        CASE WHEN b.priority IN ('urgent', 'rework', 'delayed') THEN b.priority ELSE 'normal' END,
        CASE WHEN b.status = 'finished' THEN ' finished' END,
        CASE WHEN b.status = 'paused' AND b.stint IS NOT NULL THEN ' aside' END,
        '"><title>',
        dfjsp_internal.bar_tooltip(b, j, l.late,
                                   CASE WHEN l.is_marked THEN dfjsp_internal.marks_text(b, n) END,
                                   s.shortfall),
        '</title>',
        CASE WHEN b.pauses IS NULL
             THEN concat(dfjsp_internal.draw_box(f, 'setup', b.setup_start, b.starts_at,
                                                 l.y + l.height / 4, l.height / 2),
                         dfjsp_internal.draw_work(f, b, j.order_id, l.late, 'machining',
                                                  b.starts_at, b.machine_end, l.y, l.height))
             ELSE dfjsp_internal.draw_paused_work(f, b, j.order_id, l.late, l.y, l.height) END,
        CASE WHEN l.is_marked THEN dfjsp_internal.draw_marks(f, b, n, now, l.y, l.height) END,
        CASE WHEN b.fitter_id IS NULL
             THEN dfjsp_internal.draw_box(f, 'wait', b.fitting_start, b.ends_at,
                                          l.y + l.height + 1, 2)
             ELSE dfjsp_internal.draw_work(f, b, j.order_id, l.late, 'fitting', b.fitting_start,
                                           b.ends_at, fitter.y + 4, fitter.lane_height - 2) END,
        '</g>'), E'\n' ORDER BY machine.y, b.starts_at, b.operation_id COLLATE "C", b.stint)
    FROM unnest(bars) b
    JOIN dfjsp.jobs j ON j.job_id = b.job_id
    LEFT JOIN unnest(late_jobs) late (job_id) ON late.job_id = b.job_id
    LEFT JOIN unnest(dfjsp_internal.chart_notes(ARRAY(SELECT operation_id FROM unnest(bars)))) n
      ON n.operation_id = b.operation_id
    LEFT JOIN dfjsp_internal.short_jobs(ARRAY(SELECT job_id FROM unnest(bars))) s
      ON s.job_id = b.job_id
    LEFT JOIN unnest(chart_rows) machine ON machine.machine_id = b.machine_id
    LEFT JOIN unnest(chart_rows) fitter ON fitter.machine_id = b.fitter_id
    CROSS JOIN LATERAL (
        SELECT machine.y + 4 + b.lane * machine.lane_height AS y, machine.lane_height - 2 AS height,
               late.job_id IS NOT NULL AS late,
               n.operation_id IS NOT NULL OR b.paused_at IS NOT NULL AS is_marked) l
$$;
