-- Which work a picture shows, and over what time.

-- The open work of a plan, with or without a place in it. What is cancelled is not open, even in a
-- plan that was made before.
CREATE OR REPLACE FUNCTION dfjsp_internal.open_bars(plan_id bigint) RETURNS dfjsp_internal.bar[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.in_stints(ARRAY(
        SELECT bar FROM dfjsp_internal.work_bars
        WHERE $1 IS NULL AND settled IS NOT TRUE
          AND (job_id NOT IN (SELECT job_id FROM dfjsp.jobs WHERE cancelled)
               OR status <> 'cancelled')
        UNION ALL
        SELECT (r.operation_id, o.job_id, o.step, o.name,
                CASE WHEN r.status = 'scheduled' AND r.first_start IS NOT NULL THEN 'paused'
                     ELSE r.status END, r.priority,
                r.proposed_machine_id, r.proposed_setup_start, r.proposed_start,
                r.proposed_machine_end, r.proposed_fitter_id, r.proposed_fitting_start,
                r.proposed_end, r.status <> 'scheduled' AND o.actual_machine_end IS NOT NULL,
                0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)::dfjsp_internal.bar
        FROM dfjsp_internal.plan_rows r
        CROSS JOIN LATERAL (SELECT job_id, step, name, actual_machine_end FROM dfjsp.operations
                            WHERE operation_id = r.operation_id OFFSET 0) o
        WHERE r.plan_id = $1 AND r.status <> 'cancelled'
          AND (r.status IN ('running', 'finished')
               OR o.job_id NOT IN (SELECT job_id FROM dfjsp.jobs WHERE cancelled))),
        coalesce((SELECT r.planned_at FROM dfjsp.plans p JOIN dfjsp.runs r USING (run_id)
                  WHERE p.plan_id = $1), 'infinity'))
$$;

-- The unfinished jobs that end after their due date, or are past it. `ends_at` is now at the least.
CREATE OR REPLACE FUNCTION dfjsp_internal.late_jobs(bars dfjsp_internal.bar[], now timestamptz)
RETURNS TABLE (job_id text, due_at timestamptz, ends_at timestamptz, is_planned boolean)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT j.job_id, j.due_at, greatest(b.ends_at, now), (b.ends_at >= now) IS TRUE
    FROM (SELECT job_id, CASE WHEN bool_and(status NOT IN ('waiting', 'blocked')
                                            AND (status <> 'paused' OR ends_at IS NOT NULL))
                              THEN max(ends_at) END AS ends_at
          FROM unnest(bars) GROUP BY job_id HAVING bool_or(status <> 'finished')) b
    JOIN dfjsp.jobs j USING (job_id)
    WHERE greatest(b.ends_at, now) > j.due_at AND NOT j.cancelled
$$;

-- Work that left its machine within a time. The limit keeps years of history from being read.
CREATE OR REPLACE FUNCTION dfjsp_internal.finished_bars(
    since timestamptz, until timestamptz, work_center text, at_most integer)
RETURNS SETOF dfjsp_internal.bar
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT (w.bar).*
    FROM dfjsp.machines m
    CROSS JOIN LATERAL (
        (SELECT bar FROM dfjsp_internal.work_bars
         WHERE actual_machine_id = m.machine_id AND finished_at >= since AND finished_at <= until)
        UNION ALL
        -- The few that end next may have begun in time.
        (SELECT bar FROM dfjsp_internal.work_bars
         WHERE actual_machine_id = m.machine_id AND finished_at > until
         ORDER BY finished_at LIMIT 50)) w
    WHERE ($3 IS NULL OR m.work_center = $3) AND (w.bar).starts_at < until
    LIMIT at_most
$$;

-- The stints within a time of work that is not open: it is finished, maybe much later or elsewhere,
-- or cancelled.
CREATE OR REPLACE FUNCTION dfjsp_internal.closed_stints(
    open dfjsp_internal.bar[], since timestamptz, until timestamptz, work_center text,
    order_id text, at_most integer)
RETURNS SETOF dfjsp_internal.bar
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    closed CONSTANT text[] := ARRAY(
        SELECT DISTINCT s.operation_id FROM dfjsp_internal.stints s
        WHERE s.ends_at >= since AND s.starts_at < until
          AND s.operation_id NOT IN (SELECT b.operation_id FROM unnest(open) b)
          AND ($4 IS NULL OR s.machine_id IN (SELECT m.machine_id FROM dfjsp.machines m
                                              WHERE m.work_center = $4)));
BEGIN
    IF closed <> '{}' THEN
        RETURN QUERY SELECT b.* FROM unnest(dfjsp_internal.in_stints(ARRAY(
            SELECT w.bar FROM dfjsp_internal.work_bars w
            WHERE w.operation_id = ANY (closed)
              AND (w.finished_at IS NOT NULL OR w.status = 'cancelled')
              AND ($5 IS NULL
                   OR w.job_id IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.order_id = $5))
            LIMIT at_most), 'infinity')) b
        WHERE b.stint IS NOT NULL OR b.status <> 'cancelled';
    END IF;
END
$$;

-- The bars that fall in a time, a work centre and an order. Finished work joins the plan's own.
CREATE OR REPLACE FUNCTION dfjsp_internal.select_bars(
    open dfjsp_internal.bar[], since timestamptz, until timestamptz, work_center text,
    order_id text, at_most integer)
RETURNS dfjsp_internal.bar[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT DISTINCT ON ((bar).operation_id COLLATE "C", (bar).stint) bar
        FROM (SELECT b AS bar, 1 AS source FROM unnest(open) b
              WHERE $5 IS NULL OR b.job_id IN (SELECT job_id FROM dfjsp.jobs WHERE order_id = $5)
              UNION ALL
              SELECT b, 2 FROM unnest(dfjsp_internal.in_stints(ARRAY(
                  SELECT b FROM dfjsp_internal.finished_bars(since, until, $4, at_most) b
                  WHERE $5 IS NULL
                  UNION ALL
                  SELECT w.bar FROM dfjsp.jobs j JOIN dfjsp_internal.work_bars w USING (job_id)
                  WHERE j.order_id = $5 AND w.finished_at IS NOT NULL), 'infinity')) b
              WHERE b.stint IS NULL
              UNION ALL
              SELECT b, 3
              FROM dfjsp_internal.closed_stints(open, since, until, $4, $5, at_most) b) candidates
        WHERE (bar).machine_id IS NOT NULL AND (bar).ends_at >= since
          AND least((bar).setup_start, (bar).starts_at) < until
          AND ($4 IS NULL
               OR (bar).machine_id IN (SELECT machine_id FROM dfjsp.machines WHERE work_center = $4)
               OR (bar).fitter_id IN (SELECT machine_id FROM dfjsp.machines WHERE work_center = $4))
        ORDER BY (bar).operation_id COLLATE "C", (bar).stint, source)
$$;

-- The time to show where none is asked for: to the end of the work, with enough of the past to
-- give it a context, but never so much that the plan is squeezed.
CREATE OR REPLACE FUNCTION dfjsp_internal.default_range(
    open dfjsp_internal.bar[], now timestamptz, work_center text, order_id text,
    INOUT since timestamptz, INOUT until timestamptz)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    day CONSTANT interval := interval '24 hours';
    present timestamptz;
    first_start timestamptz;
    last_end timestamptz;
    earliest timestamptz;
    margin interval;
BEGIN
    SELECT least(now, min(b.starts_at) FILTER (WHERE b.status = 'scheduled')), max(b.ends_at)
    INTO present, last_end FROM unnest(open) b;
    IF last_end IS NULL THEN
        SELECT max((SELECT max(coalesce(o.actual_machine_end, o.actual_end))
                    FROM dfjsp.operations o WHERE o.actual_machine_id = m.machine_id))
        INTO last_end FROM dfjsp.machines m;
    END IF;
    present := least(present, last_end, until);
    earliest := CASE WHEN order_id IS NOT NULL THEN '-infinity'
                     ELSE present - greatest(day, least(7 * day, 3 * dfjsp_internal.seconds(
                                                        coalesce(until, last_end) - present))) END;

    SELECT min(least(b.setup_start, b.starts_at)), max(b.ends_at) INTO first_start, last_end
    FROM unnest(dfjsp_internal.select_bars(open, coalesce(since, earliest),
                                           coalesce(until, 'infinity'), work_center, order_id,
                                           10000)) b;
    IF first_start IS NULL THEN
        since := coalesce(since, until - day, now);
        until := coalesce(until, since + day);
        RETURN;
    END IF;

    -- Now is shown too, unless it lies far from the work.
    first_start := greatest(first_start, earliest);
    margin := greatest(day, dfjsp_internal.seconds(last_end - first_start));
    IF now BETWEEN first_start - margin AND last_end + margin THEN
        first_start := least(first_start, now);
        last_end := greatest(last_end, now);
    END IF;
    margin := greatest('1 minute', dfjsp_internal.seconds(
        coalesce(until, last_end) - coalesce(since, first_start)) / 100);
    since := coalesce(since, first_start - least(margin, day));
    until := coalesce(until, last_end + margin);
END
$$;
