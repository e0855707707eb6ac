-- dfjsp_check(): an operator or tool is booked only for what it can do, while it is there.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_capacities() RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH loads AS (
        SELECT b.operation_id, b.resource_id, e.at, e.sign,
               sum(e.sign * b.amount) OVER (
                   PARTITION BY b.resource_id COLLATE "C"
                   ORDER BY e.at, e.sign, b.operation_id COLLATE "C" ROWS UNBOUNDED PRECEDING)
                   AS amount
        FROM dfjsp_internal.booked b,
        LATERAL (VALUES (b.starts_at, 1), (b.ends_at, -1)) e (at, sign)
        WHERE b.starts_at < b.ends_at
    )
    SELECT DISTINCT ON (l.operation_id, l.resource_id) true, 'over_capacity', l.operation_id,
           format('with operation "%s", "%s" is booked for %s at %s, but has a capacity of %s',
                  l.operation_id, l.resource_id, trim_scale(l.amount), l.at, r.capacity)
    FROM loads l JOIN dfjsp.resources r USING (resource_id)
    WHERE l.sign > 0 AND l.amount > r.capacity
    ORDER BY l.operation_id, l.resource_id, l.at, l.amount DESC
$$;

-- Each calendar is laid out once, and a booking is held against it by binary search.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_resources(
    requests dfjsp_internal.request[], run_id bigint)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH span AS (
        SELECT min(b.starts_at) - interval '2 s' AS since, max(b.ends_at) + interval '2 s' AS until
        FROM dfjsp_internal.booked b
    ), calendars AS MATERIALIZED (
        SELECT c.calendar_id, dfjsp_internal.open_times(c.calendar_id, s.since, s.until) AS times
        FROM span s, (SELECT r.calendar_id FROM dfjsp.resources r
                      UNION SELECT m.calendar_id FROM dfjsp.machines m) c
        WHERE c.calendar_id IS NOT NULL
    ), absent AS (
        SELECT a.resource_id, range_agg(a.span) AS times FROM dfjsp_internal.absent_spans a
        WHERE a.span && (SELECT tstzrange(s.since, greatest(s.since, s.until)) FROM span s)
        GROUP BY a.resource_id
    ), tested AS MATERIALIZED (
        -- A test is NULL where there is no calendar or no absence.
        SELECT b.*, r.kind, d.machine_id, d.has_begun, d.edited, upper(d.covered) AS phase_end,
               (b.skill, b.resource_id) IN (SELECT s.skill, s.resource_id
                                            FROM dfjsp_internal.skilled s) AS is_skilled,
               own.times @> t.span AS is_on_shift, open.times @> t.span AS machine_works,
               a.times && t.span AS is_absent,
               NOT own.times @> b.ends_at OR NOT open.times @> b.ends_at OR a.times @> b.ends_at
                   AS must_end
        FROM dfjsp_internal.booked b
        JOIN unnest(requests) d USING (operation_id, activity, skill)
        LEFT JOIN dfjsp.resources r ON r.resource_id = b.resource_id
        LEFT JOIN dfjsp.machines m ON m.machine_id = d.machine_id
        LEFT JOIN calendars own ON own.calendar_id = r.calendar_id
        LEFT JOIN calendars open ON open.calendar_id = m.calendar_id
        LEFT JOIN absent a ON a.resource_id = b.resource_id,
        LATERAL (SELECT tstzrange(b.starts_at, greatest(b.starts_at, b.ends_at)) AS span) t
        WHERE b.starts_at < b.ends_at
    ), taken_off AS (
        -- When one of a phase's people has to leave, or the machine stops, all of them may go.
        SELECT t.* FROM tested t
        WHERE t.kind = 'operator' AND t.ends_at < t.phase_end AND t.must_end IS NOT TRUE
          AND NOT EXISTS (
              SELECT FROM tested o
              WHERE (o.operation_id, o.activity, o.ends_at) =
                    (t.operation_id, t.activity, t.ends_at)
                AND (o.must_end OR o.kind IS NULL))
          AND NOT EXISTS (
              SELECT FROM tested o
              WHERE (o.operation_id, o.activity, o.skill, o.resource_id, o.starts_at, o.amount) =
                    (t.operation_id, t.activity, t.skill, t.resource_id, t.ends_at, t.amount))
          -- Work that has begun pauses for a short breakdown.
          AND NOT (t.has_begun AND EXISTS (
              SELECT FROM dfjsp.breakdowns d
              WHERE d.machine_id = t.machine_id AND d.starts_at <= t.ends_at
                AND coalesce(d.ends_at, 'infinity') > t.ends_at))
    ), faults AS (
        SELECT t.*, CASE
            WHEN t.kind IS NULL THEN ARRAY['wrong_resource', 'there is no such resource']
            WHEN NOT t.is_skilled THEN ARRAY['wrong_resource', 'it does not have that skill']
            WHEN NOT t.is_on_shift THEN ARRAY['off_shift', 'that is outside their calendar']
            WHEN t.kind = 'operator' AND NOT t.machine_works THEN
                ARRAY['outside_working_time', format('"%s" is not working all that time',
                                                     t.machine_id)]
            WHEN t.is_absent THEN ARRAY['across_absence', 'that meets an absence'] END AS fault
        FROM tested t
        UNION ALL
        SELECT t.*, ARRAY['taken_off', 'they then leave the work in mid-shift'] FROM taken_off t
    )
    -- An absence may have come, or gone, since the run.
    SELECT DISTINCT ON (f.operation_id, f.resource_id, f.fault[1])
           f.edited OR f.fault[1] NOT IN ('across_absence', 'taken_off')
           OR NOT (SELECT dfjsp_internal.breakdowns_are_news(run_id)),
           f.fault[1], f.operation_id,
           format('the %s of operation "%s" has "%s" as its "%s" from %s to %s, but %s', f.activity,
                  f.operation_id, f.resource_id, f.skill, f.starts_at, f.ends_at, f.fault[2])
    FROM faults f WHERE f.fault IS NOT NULL
    ORDER BY f.operation_id, f.resource_id, f.fault[1], f.starts_at, f.skill COLLATE "C"
$$;
