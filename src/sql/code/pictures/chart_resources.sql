-- What the pictures draw of operators and tools: their bookings, and the pauses of the work.

-- Operators, then tools; setter-2 before setter-10.
CREATE OR REPLACE VIEW dfjsp_internal.chart_resources AS
SELECT r.*,
       row_number() OVER (ORDER BY r.kind COLLATE "C",
                                   dfjsp_internal.natural_order(r.resource_id) COLLATE "C",
                                   r.resource_id COLLATE "C") - 1 AS place
FROM dfjsp.resources r;

-- A bar for each booking of this work, in its lane. The resource stands in the machine's place.
CREATE OR REPLACE FUNCTION dfjsp_internal.booked_bars(plan_id bigint, bars dfjsp_internal.bar[])
RETURNS dfjsp_internal.bar[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM dfjsp.resources) THEN
        RETURN '{}'::dfjsp_internal.bar[];
    END IF;
    RETURN ARRAY(SELECT l FROM dfjsp_internal.assign_lanes(ARRAY(
        SELECT (b.operation_id, b.job_id, b.step, b.name, coalesce(k.status, b.status), b.priority,
                k.resource_id, NULL, k.starts_at, k.ends_at, NULL, NULL, k.ends_at, false, 0, NULL,
                k.activity, k.skill, k.amount, NULL, NULL, NULL, NULL)::dfjsp_internal.bar
        FROM (SELECT a.operation_id, a.activity, a.skill, a.resource_id, a.amount, a.starts_at,
                     a.ends_at, a.status
              FROM dfjsp_internal.bookings_ahead a WHERE $1 IS NULL
              UNION ALL
              SELECT p.operation_id, p.activity, p.skill, p.resource_id, p.amount, p.starts_at,
                     p.ends_at, NULL
              FROM dfjsp.plan_bookings p WHERE p.plan_id = $1) k
        JOIN unnest(bars) b ON b.operation_id = k.operation_id AND b.stint IS NULL)) l);
END
$$;

-- The bars with their pauses, but for those that the machine's own breaks show anyway. `now` is
-- that of a stored plan's run, before which its bookings say nothing.
CREATE OR REPLACE FUNCTION dfjsp_internal.with_pauses(
    plan_id bigint, bars dfjsp_internal.bar[], booked dfjsp_internal.bar[], now timestamptz)
RETURNS dfjsp_internal.bar[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM dfjsp.resources) THEN
        RETURN bars;
    END IF;
    RETURN ARRAY(
        WITH work AS MATERIALIZED (
            SELECT b.*, m.calendar_id
            FROM unnest(bars) WITH ORDINALITY b LEFT JOIN dfjsp.machines m USING (machine_id)
        ), paused (ordinality, during) AS (
            SELECT w.ordinality, p.during
            FROM work w CROSS JOIN LATERAL (
                SELECT p.during FROM dfjsp_internal.pauses p
                WHERE p.operation_id = w.operation_id AND p.holds OFFSET 0) p
            WHERE $1 IS NULL AND w.status <> 'finished' AND w.stint IS NULL
            UNION ALL
            SELECT w.ordinality, t.span - nullif(dfjsp_internal.time_served(
                       w.operation_id, w.machine_id, 'machining', t.span), '{}')
            FROM work w, LATERAL (SELECT multirange(tstzrange(w.starts_at, w.machine_end))) t (span)
            WHERE $1 IS NULL AND w.status <> 'scheduled' AND w.starts_at < w.machine_end
            UNION ALL
            SELECT w.ordinality,
                   multirange(CASE WHEN k.activity = 'setup'
                                   THEN tstzrange(w.setup_start, w.starts_at)
                                   ELSE tstzrange(w.starts_at, w.machine_end) END)
                   * multirange(tstzrange(now, NULL)) - k.worked
            FROM (SELECT k.operation_id, k.activity,
                         range_agg(tstzrange(k.starts_at, k.ends_at)) AS worked
                  FROM unnest(booked) k
                  WHERE $1 IS NOT NULL AND k.machine_id NOT IN (
                      SELECT r.resource_id FROM dfjsp.resources r WHERE r.kind = 'tool')
                  GROUP BY k.operation_id, k.activity) k
            JOIN work w ON w.operation_id = k.operation_id AND w.stint IS NULL
        ), pauses AS MATERIALIZED (
            SELECT w.ordinality, w.calendar_id, t
            FROM paused p JOIN work w USING (ordinality), unnest(p.during) t
        ), calendars AS MATERIALIZED (
            SELECT p.calendar_id,
                   dfjsp_internal.working_time(p.calendar_id, min(lower(t)), max(upper(t))) AS open
            FROM pauses p WHERE p.calendar_id IS NOT NULL GROUP BY p.calendar_id
        )
        SELECT (w.operation_id, w.job_id, w.step, w.name, w.status, w.priority, w.machine_id,
                w.setup_start, w.starts_at, w.machine_end, w.fitter_id, w.fitting_start, w.ends_at,
                w.machined, w.lane, p.pauses, NULL, NULL, NULL,
                w.stint, w.paused_at, w.reason, w.is_estimate)::dfjsp_internal.bar
        FROM work w
        LEFT JOIN (SELECT p.ordinality, range_agg(p.t) AS pauses
                   FROM pauses p LEFT JOIN calendars c USING (calendar_id)
                   WHERE (c.open && p.t) IS NOT FALSE
                   GROUP BY p.ordinality) p USING (ordinality));
END
$$;
