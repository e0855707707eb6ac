-- The report's data, as the JSON that src/report/model.js reads. Instants are Unix seconds.

CREATE OR REPLACE FUNCTION dfjsp_internal.unix_time(instant timestamptz) RETURNS double precision
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ceil(date_part('epoch', instant));
END
$$;

-- A list that may be too long to show: its first items, and how many there are.
CREATE OR REPLACE FUNCTION dfjsp_internal.first_items(items json[]) RETURNS json
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT json_build_object('count', cardinality(items), 'items', items[:500])
$$;

-- What a planner asks first. It covers the whole plan, even where the chart is cut short.
CREATE OR REPLACE FUNCTION dfjsp_internal.plan_summary(
    plan_id bigint, open dfjsp_internal.bar[], now timestamptz)
RETURNS json
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH late AS MATERIALIZED (SELECT * FROM dfjsp_internal.late_jobs(open, now))
    SELECT json_build_object(
        'machineEnd', dfjsp_internal.unix_time(max(b.machine_end)),
        'end', dfjsp_internal.unix_time(max(b.ends_at)),
        'waiting', count(*) FILTER (WHERE b.status = 'waiting'),
        'paused', dfjsp_internal.first_items(ARRAY(
            SELECT json_build_array(operation_id, dfjsp_internal.unix_time(paused_at), reason,
                                    dfjsp_internal.unix_time(starts_at), is_estimate)
            FROM unnest(open) WHERE status = 'paused' AND stint IS NULL
            ORDER BY paused_at, operation_id COLLATE "C")),
        'lateJobs', ARRAY(
            SELECT json_build_array(job_id, dfjsp_internal.unix_time(due_at),
                                    dfjsp_internal.unix_time(ends_at), is_planned)
            FROM late ORDER BY ends_at - due_at DESC, job_id COLLATE "C"),
        'blocked', dfjsp_internal.first_items(ARRAY(
            SELECT to_json(operation_id) FROM unnest(open)
            WHERE status = 'blocked' AND stint IS NULL
            ORDER BY job_id COLLATE "C", step, operation_id COLLATE "C")),
        'moves', dfjsp_internal.first_items(ARRAY(
            SELECT json_build_array(operation_id, previous_machine_id, machine_id,
                                    date_part('epoch', moved_by))
            FROM dfjsp_internal.plan_moves($1)
            ORDER BY greatest(moved_by, -moved_by) DESC, operation_id COLLATE "C")))
    FROM unnest(open) b
$$;

CREATE TYPE dfjsp_internal.charted_plan AS (
    plan_id bigint, summary json, bars dfjsp_internal.bar[], booked dfjsp_internal.bar[]);

-- A function of its own, because its look-ups need the nested loops that its caller turns off.
-- Its plan is kept, so it must use the indexes even if the shop was small when it was made.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_ready(operation text) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM dfjsp_internal.waits w WHERE w.operation_id = operation);
END
$$;

-- Twenty plans repeat the same keys, so bars name operations and machines by their place in a list.
-- Each part is materialized: the planner expects a few rows of an array, and would work a part out
-- again for each of them.
CREATE OR REPLACE FUNCTION dfjsp_internal.charts_json(
    plans dfjsp_internal.charted_plan[], with_readiness boolean)
RETURNS json
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = off AS $$
    WITH bars AS MATERIALIZED (
        SELECT p.n, b.*, dense_rank() OVER (ORDER BY b.operation_id COLLATE "C") - 1 AS operation
        FROM unnest(plans) WITH ORDINALITY p (plan_id, summary, bars, booked, n), unnest(p.bars) b
    ), booked AS MATERIALIZED (
        SELECT p.n, k.*
        FROM unnest(plans) WITH ORDINALITY p (plan_id, summary, bars, booked, n), unnest(p.booked) k
    ), packed AS MATERIALIZED (
        -- Each instant but the start is counted from the start, which makes it short.
        SELECT b.n, json_agg(array_to_json(ARRAY[
                   b.operation, machine.place, fitter.place, b.lane,
                   array_position('{scheduled,running,finished,paused,blocked,cancelled}',
                                  b.status) - 1,
                   b.machined::integer,
                   array_position('{normal,delayed,rework,urgent}', b.priority) - 1,
                   date_part('epoch', b.starts_at), date_part('epoch', b.setup_start - b.starts_at),
                   date_part('epoch', b.machine_end - b.starts_at),
                   date_part('epoch', b.fitting_start - b.starts_at),
                   date_part('epoch', b.ends_at - b.starts_at)])
                   ORDER BY b.starts_at, b.ends_at, b.step, b.operation, b.stint) AS bars,
               -- What only the bars of paused work have, in the same order.
               json_agg(json_build_array(b.operation, b.stint, date_part('epoch', b.paused_at),
                                         b.reason, b.is_estimate)
                        ORDER BY b.starts_at, b.ends_at, b.step, b.operation, b.stint)
                   FILTER (WHERE b.paused_at IS NOT NULL) AS stints
        FROM bars b
        JOIN dfjsp_internal.chart_machines machine USING (machine_id)
        LEFT JOIN dfjsp_internal.chart_machines fitter ON fitter.machine_id = b.fitter_id
        GROUP BY b.n
    ), pauses AS MATERIALIZED (
        SELECT b.n, json_agg(json_build_array(b.operation, date_part('epoch', lower(t)),
                                              date_part('epoch', upper(t)))
                             ORDER BY b.operation, t) AS pauses
        FROM bars b, unnest(b.pauses) t GROUP BY b.n
    ), bookings AS MATERIALIZED (
        SELECT k.n, json_agg(json_build_array(
                   b.operation, r.place, k.lane, (k.activity = 'setup')::integer,
                   (k.status = 'running')::integer, k.skill, k.amount::float8,
                   date_part('epoch', k.starts_at), date_part('epoch', k.ends_at - k.starts_at))
                   ORDER BY r.place, k.starts_at, k.lane) AS bookings
        FROM booked k
        JOIN bars b ON b.n = k.n AND b.operation_id = k.operation_id AND b.stint IS NULL
        JOIN dfjsp_internal.chart_resources r ON r.resource_id = k.machine_id
        GROUP BY k.n
    )
    SELECT json_build_object(
        'jobs', ARRAY(
            SELECT json_build_array(j.job_id, j.name, j.order_id, r.name,
                                    dfjsp_internal.unix_time(j.due_at), j.weight::float8)
            FROM dfjsp.jobs j LEFT JOIN dfjsp.orders r USING (order_id)
            WHERE j.job_id IN (SELECT job_id FROM bars) ORDER BY j.job_id COLLATE "C"),
        'operations', ARRAY(
            SELECT json_build_array(
                b.operation_id, b.name, b.job_id, b.step,
                CASE WHEN with_readiness
                     THEN (b.status IN ('scheduled', 'paused')
                           AND dfjsp_internal.is_ready(b.operation_id))::integer END)
            FROM (SELECT DISTINCT ON (operation) * FROM bars ORDER BY operation, n) b
            ORDER BY b.operation),
        'jobNotes', ARRAY(
            SELECT json_build_array(j.job_id, s.shortfall, j.cancelled, j.part_of, j.part_of_step)
            FROM dfjsp.jobs j
            LEFT JOIN dfjsp_internal.short_jobs(ARRAY(SELECT job_id FROM bars)) s USING (job_id)
            WHERE (s.shortfall IS NOT NULL OR j.cancelled OR j.part_of IS NOT NULL)
              AND j.job_id IN (SELECT job_id FROM bars) ORDER BY j.job_id COLLATE "C"),
        'notes', ARRAY(
            SELECT json_build_array(
                n.operation_id, n.pieces, dfjsp_internal.unix_time(n.counted_at), n.good_share,
                n.scrap_share, dfjsp_internal.unix_time(n.release_at),
                dfjsp_internal.count_text(n.send_ahead), n.may_pause)
            FROM unnest(dfjsp_internal.chart_notes(ARRAY(SELECT operation_id FROM bars))) n
            ORDER BY n.operation_id COLLATE "C"),
        'plans', ARRAY(
            SELECT json_build_object('id', p.plan_id, 'summary', p.summary,
                                     'stints', coalesce(packed.stints, '[]'),
                                     'bars', coalesce(packed.bars, '[]'),
                                     'pauses', coalesce(pauses.pauses, '[]'),
                                     'bookings', coalesce(bookings.bookings, '[]'))
            FROM unnest(plans) WITH ORDINALITY p (plan_id, summary, bars, booked, n)
            LEFT JOIN packed USING (n) LEFT JOIN pauses USING (n) LEFT JOIN bookings USING (n)
            ORDER BY n))
$$;

-- Working time is listed for two years at most.
CREATE OR REPLACE FUNCTION dfjsp_internal.resources_json(since timestamptz, until timestamptz)
RETURNS json
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT json_build_object(
        'machines', ARRAY(
            SELECT json_build_object(
                'id', m.machine_id, 'name', m.name, 'kind', m.kind, 'workCenter', m.work_center,
                'calendar', m.calendar_id,
                'breakdowns', ARRAY(
                    SELECT json_build_array(dfjsp_internal.unix_time(b.starts_at),
                                            dfjsp_internal.unix_time(b.ends_at), b.reason)
                    FROM dfjsp.breakdowns b
                    WHERE b.machine_id = m.machine_id
                      AND tstzrange(b.starts_at, b.ends_at) && tstzrange(since, until)
                    ORDER BY b.starts_at, b.breakdown_id))
            FROM dfjsp_internal.chart_machines m ORDER BY m.place),
        'operatorsAndTools', ARRAY(
            SELECT json_build_object(
                'id', r.resource_id, 'name', r.name, 'kind', r.kind, 'capacity', r.capacity::float8,
                'calendar', r.calendar_id,
                'absences', ARRAY(
                    SELECT json_build_array(dfjsp_internal.unix_time(a.starts_at),
                                            dfjsp_internal.unix_time(a.ends_at), a.reason)
                    FROM dfjsp.absences a
                    WHERE a.resource_id = r.resource_id
                      AND tstzrange(a.starts_at, a.ends_at) && tstzrange(since, until)
                    ORDER BY a.starts_at))
            FROM dfjsp_internal.chart_resources r ORDER BY r.place),
        'calendarsEnd', dfjsp_internal.unix_time(known.last),
        'calendars', ARRAY(
            SELECT json_build_array(c.calendar_id, ARRAY(
                SELECT json_build_array(dfjsp_internal.unix_time(lower(t)),
                                        dfjsp_internal.unix_time(upper(t)))
                FROM unnest(dfjsp_internal.working_time(c.calendar_id, since, known.last)) t))
            FROM dfjsp.calendars c
            WHERE c.calendar_id IN (SELECT calendar_id FROM dfjsp.machines
                                    UNION SELECT calendar_id FROM dfjsp.resources)
            ORDER BY c.calendar_id COLLATE "C"))
    FROM (SELECT least(until, since + 731 * interval '24 hours') AS last) known
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.run_json(run_id bigint) RETURNS json
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT json_build_object(
        'id', r.run_id, 'reason', r.reason, 'plannedAt', dfjsp_internal.unix_time(r.planned_at),
        'lowerBound', dfjsp_internal.unix_time(r.lower_bound), 'operations', r.operations,
        'plans', ARRAY(
            SELECT json_build_object(
                'id', p.plan_id, 'selected', p.selected,
                'applied', p.plan_id IN (SELECT plan_id FROM dfjsp_internal.applied_plan),
                'makespan', date_part('epoch', p.makespan),
                'tardiness', date_part('epoch', p.tardiness),
                'instability', date_part('epoch', p.instability),
                'dueDeviation', date_part('epoch', p.due_deviation),
                'lateJobs', p.late_jobs, 'moved', p.moved)
            FROM dfjsp.plans p WHERE p.run_id = r.run_id
            ORDER BY p.makespan, p.tardiness, p.instability, p.plan_id),
        'warnings', dfjsp_internal.first_items(ARRAY(
            SELECT json_build_array(subject, message)
            FROM (SELECT w.subject, w.message FROM dfjsp_internal.run_warnings w
                  WHERE w.run_id = r.run_id
                  UNION ALL
                  SELECT w.subject, w.message FROM dfjsp.warnings w WHERE w.run_id IS NULL) w
            ORDER BY subject COLLATE "C", message COLLATE "C")))
    FROM dfjsp.runs r WHERE r.run_id = $1
$$;
