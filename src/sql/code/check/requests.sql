-- dfjsp_check(): what each phase of the plan needs, beside what is booked for it.

CREATE TYPE dfjsp_internal.request AS (
    operation_id text,
    activity text,
    skill text,
    amount numeric,
    machine_id text,
    -- The phase, with any wait after a setup. Of one that has begun, only the part from
    -- `booked_from` on has bookings, and `since` is when its estimate was made.
    since timestamptz,
    booked_from timestamptz,
    until timestamptz,
    has_begun boolean,
    edited boolean,
    -- The rest describes its bookings. The kind is NULL if they have no resource that exists.
    kind text,
    resource_ids text[],
    covered tstzmultirange,
    worked interval,
    least_amount numeric,
    most_amount numeric,
    fewest_at_once bigint,
    most_at_once bigint
);

CREATE OR REPLACE FUNCTION dfjsp_internal.needs_on(operation_id text, machine_id text)
RETURNS SETOF dfjsp.needs
LANGUAGE sql STABLE ROWS 2 SET search_path = pg_catalog, pg_temp AS $$
    SELECT * FROM dfjsp.needs n
    WHERE n.operation_id = needs_on.operation_id
      AND (n.machine_id IS NULL OR n.machine_id = needs_on.machine_id)
    UNION ALL
    SELECT * FROM dfjsp.needs n WHERE n.operation_id IS NULL AND n.machine_id = needs_on.machine_id
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.requests(
    work dfjsp_internal.judged[], planned_at timestamptz)
RETURNS dfjsp_internal.request[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH phases (operation_id, activity, machine_id, since, until, has_begun, edited,
                 counts_from) AS (
        SELECT w.operation_id, 'setup', w.machine_id,
               coalesce(w.setup_start, w.actual_setup_start), w.start, w.continues_setup, w.edited,
               NULL::timestamptz
        FROM unnest(work) w
        WHERE w.stage = 'planned' AND (w.setup_start IS NOT NULL OR w.continues_setup)
        UNION ALL
        SELECT w.operation_id, 'machining', w.machine_id, w.start, w.machine_end,
               w.stage = 'started', w.edited, w.counts_from
        FROM unnest(work) w
        WHERE w.stage = 'planned' AND CASE WHEN w.follows_reports THEN w.start < w.machine_end
                                           ELSE w.duration IS DISTINCT FROM '0' END
           OR w.stage = 'started' AND (w.actual_machine_end IS NULL OR w.machine_end > planned_at)
    ), asked AS (
        -- needs_on() for all the work at once.
        SELECT p.operation_id, p.activity, p.skill, sum(trunc(p.amount, 9)) AS amount,
               p.machine_id, p.since, p.until, p.has_begun, p.edited, p.counts_from
        FROM (SELECT p.*, n.skill, n.during, n.amount
              FROM phases p JOIN dfjsp.needs n ON n.operation_id = p.operation_id
              WHERE n.machine_id IS NULL OR n.machine_id = p.machine_id
              UNION ALL
              SELECT p.*, n.skill, n.during, n.amount
              FROM phases p JOIN dfjsp.needs n ON n.machine_id = p.machine_id
              WHERE n.operation_id IS NULL) p
        WHERE p.during IN ('both', p.activity) AND p.since <= p.until
        GROUP BY p.operation_id, p.activity, p.skill, p.machine_id, p.since, p.until, p.has_begun,
                 p.edited, p.counts_from
    ), steps AS (
        -- What a need has from each start or end of a booking to the next.
        SELECT b.operation_id COLLATE "C", b.activity COLLATE "C", b.skill COLLATE "C",
               b.resource_id, r.kind, e.at,
               lead(e.at) OVER in_time AS next_at, sum(e.sign * b.amount) OVER in_time AS amount,
               sum(e.sign) OVER in_time AS at_once
        FROM dfjsp_internal.booked b LEFT JOIN dfjsp.resources r USING (resource_id),
        LATERAL (VALUES (b.starts_at, 1), (b.ends_at, -1)) e (at, sign)
        WHERE b.starts_at < b.ends_at
        WINDOW in_time AS (
            PARTITION BY b.operation_id COLLATE "C", b.activity COLLATE "C", b.skill COLLATE "C"
            ORDER BY e.at ROWS UNBOUNDED PRECEDING)
    ), given AS (
        SELECT s.operation_id, s.activity, s.skill, min(s.kind) AS kind,
               array_agg(DISTINCT s.resource_id) AS resource_ids,
               range_agg(tstzrange(s.at, s.next_at)) FILTER (WHERE x.is_booked) AS covered,
               sum(date_part('epoch', s.next_at - s.at)) FILTER (WHERE x.is_booked) AS seconds,
               min(s.amount) FILTER (WHERE x.is_booked) AS least_amount,
               max(s.amount) FILTER (WHERE x.is_booked) AS most_amount,
               min(s.at_once) FILTER (WHERE x.is_booked) AS fewest_at_once,
               max(s.at_once) FILTER (WHERE x.is_booked) AS most_at_once
        FROM steps s, LATERAL (SELECT s.at_once > 0 AND s.at < s.next_at AS is_booked) x
        GROUP BY s.operation_id, s.activity, s.skill
    )
    SELECT ARRAY(
        SELECT (a.operation_id, a.activity, a.skill, trim_scale(a.amount), a.machine_id,
                least(greatest(a.since, a.counts_from), b.booked_from), b.booked_from,
                a.until, a.has_begun, a.edited, g.kind, g.resource_ids, coalesce(g.covered, '{}'),
                make_interval(secs => g.seconds), trim_scale(g.least_amount),
                trim_scale(g.most_amount), g.fewest_at_once, g.most_at_once)::dfjsp_internal.request
        FROM asked a LEFT JOIN given g USING (operation_id, activity, skill),
        LATERAL (SELECT CASE WHEN a.has_begun THEN least(greatest(a.since, planned_at), a.until)
                             ELSE a.since END AS booked_from) b)
$$;

-- The time worked in each phase that may pause while its machine works. Such a phase needs an
-- operator, or has begun. Without `is_served`, some need lacks bookings for work that is left.
CREATE TYPE dfjsp_internal.attendance AS (
    operation_id text, activity text, worked interval, is_served boolean);

CREATE OR REPLACE FUNCTION dfjsp_internal.attendances(requests dfjsp_internal.request[])
RETURNS dfjsp_internal.attendance[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH begun AS MATERIALIZED (
        SELECT * FROM unnest(requests) d WHERE d.has_begun
    ), there AS (
        SELECT s.skill, range_agg(dfjsp_internal.times_there(s.resource_id, b.since, b.until))
                   AS times
        FROM (SELECT b.skill, min(b.since) AS since, max(b.booked_from) AS until
              FROM begun b GROUP BY b.skill) b
        JOIN dfjsp_internal.skilled s USING (skill)
        GROUP BY s.skill
    )
    SELECT ARRAY(
        SELECT (d.operation_id, d.activity, max(d.worked),
                bool_and(d.kind IS NOT NULL))::dfjsp_internal.attendance
        FROM unnest(requests) d WHERE NOT d.has_begun AND d.kind IS DISTINCT FROM 'tool'
        GROUP BY d.operation_id, d.activity
        UNION ALL
        SELECT (b.operation_id, b.activity,
                dfjsp_internal.total_length(
                    dfjsp_internal.open_times(m.calendar_id, b.since, b.until)
                    * range_intersect_agg(b.covered + coalesce(t.times, '{}')
                                          * multirange(tstzrange(b.since, b.booked_from)))),
                -- It goes on without a tool that other started work has.
                bool_and(t.times IS NOT NULL AND (b.booked_from = b.until OR CASE b.activity
                    WHEN 'setup' THEN b.kind IS NOT NULL
                         AND (b.kind = 'operator' OR b.covered @> b.booked_from)
                    ELSE (upper(b.covered) >= b.until) IS TRUE
                         AND (b.kind = 'operator' OR b.covered @> tstzrange(b.booked_from, b.until))
                    END)))::dfjsp_internal.attendance
        FROM begun b LEFT JOIN there t USING (skill)
        LEFT JOIN dfjsp.machines m ON m.machine_id = b.machine_id
        GROUP BY b.operation_id, b.activity, m.calendar_id, b.since, b.until)
$$;
