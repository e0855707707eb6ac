-- dfjsp_check(): a class never waits for unstarted work of a lower one.

-- Class 1 is urgent and 4 normal. Work that a pinned start may wait for outranks every class, as 0,
-- and frozen work outranks all but urgent.
CREATE TYPE dfjsp_internal.standing AS (operation_id text, class integer, ready_at timestamptz);

CREATE OR REPLACE FUNCTION dfjsp_internal.standings(
    work dfjsp_internal.judged[], dependencies dfjsp_internal.dependency[], planned_at timestamptz)
RETURNS dfjsp_internal.standing[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH RECURSIVE pinned_jobs AS (
        SELECT w.job_id FROM unnest(work) w
        WHERE w.pinned_start IS NOT NULL AND w.stage IN ('planned', 'overtaken')
        UNION
        SELECT a.job_id FROM pinned_jobs j, LATERAL (
            SELECT (SELECT b.job_id FROM dfjsp.operations b WHERE b.operation_id = p.before_id)
            FROM (SELECT operation_id FROM dfjsp.operations WHERE job_id = j.job_id OFFSET 0) o,
            LATERAL (SELECT before_id FROM dfjsp.precedences
                     WHERE after_id = o.operation_id OFFSET 0) p
            UNION ALL
            SELECT job_id FROM dfjsp.jobs WHERE part_of = j.job_id) a
    )
    SELECT ARRAY(
        SELECT (w.operation_id,
                CASE WHEN w.stage <> 'planned' OR w.job_id IN (TABLE pinned_jobs) THEN 0
                     WHEN w.planned_priority = 'urgent' THEN 1
                     WHEN (SELECT freeze_time > '0' FROM dfjsp.settings) THEN 4
                     ELSE coalesce(array_position('{urgent,rework,delayed,normal}',
                                                  w.planned_priority), 0) END,
                greatest(planned_at, w.release_at, d.ready_at, j.ready_at))::dfjsp_internal.standing
        FROM unnest(work) w
        LEFT JOIN (SELECT d.after_id AS operation_id, max(d.ready_at) AS ready_at
                   FROM unnest(dependencies) d GROUP BY d.after_id) d USING (operation_id)
        -- Rework may also wait for the transfer of a later step.
        LEFT JOIN (SELECT s.job_id, max(s.finish + s.transfer) AS ready_at FROM unnest(work) s
                   WHERE s.stage <> 'planned' GROUP BY s.job_id) j USING (job_id))
$$;

-- Only what is certain is reported: work without needs that directly follows a lower class, and
-- would start sooner on the same machine without it, whatever setup it then needed. As a pin or a
-- freeze may have been lifted since the run, rows that stand as it wrote them get a warning only.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_classes(
    work dfjsp_internal.judged[], bookings dfjsp_internal.booking[],
    standings dfjsp_internal.standing[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH ranked AS (
        SELECT b.*, w.planned_priority, w.family, w.own_setup, w.may_pause, s.ready_at,
               CASE b.part WHEN 'fitting' THEN w.fitting_start ELSE w.start END AS start,
               CASE b.part WHEN 'fitting' THEN w.machine_end END AS machined_at,
               CASE WHEN w.actual_setup_start IS NOT NULL AND b.part = 'machining' THEN 0
                    ELSE s.class END AS class
        FROM unnest(bookings) b
        JOIN unnest(work) w USING (operation_id)
        JOIN unnest(standings) s USING (operation_id)
        JOIN dfjsp.machines m ON m.machine_id = b.machine_id AND m.kind <> 'subcontractor'
        WHERE m.machine_id IN (SELECT unnest(ARRAY[u.machine_id, u.fitter_id]) FROM unnest(work) u
                               WHERE u.stage = 'planned' AND u.planned_priority <> 'normal')
    ), queue AS (
        SELECT r.*, lag(r.class) OVER earlier AS ahead_class,
               lag(r.operation_id) OVER earlier AS ahead_id,
               lag(r.until) OVER earlier AS ahead_until, lag(r.edited) OVER earlier AS ahead_edited,
               CASE r.class WHEN 1 THEN max(r.until) FILTER (WHERE r.class <= 1) OVER earlier
                            WHEN 2 THEN max(r.until) FILTER (WHERE r.class <= 2) OVER earlier
                            WHEN 3 THEN max(r.until) FILTER (WHERE r.class <= 3) OVER earlier
               END AS free_at
        FROM ranked r
        WINDOW earlier AS (PARTITION BY r.machine_id ORDER BY r.since, r.until, r.class
                           ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
    ), suspects AS (
        SELECT q.*, greatest(q.ready_at, q.machined_at, q.free_at) AS could
        FROM queue q WHERE q.class > 0 AND q.ahead_class > q.class
    )
    SELECT s.edited OR s.ahead_edited, 'class_waits', s.operation_id,
           format('the %s of %s operation "%s" waits on "%s" for "%s", which has a lower class',
                  s.part, s.planned_priority, s.operation_id, s.machine_id, s.ahead_id)
    FROM suspects s
    JOIN dfjsp_internal.measure(ARRAY(
        SELECT (s.operation_id, s.part, s.machine_id, s.could, s.start,
                CASE s.part WHEN 'fitting' THEN '0' ELSE s.own_setup + (
                    SELECT coalesce(max(u.duration), '0') FROM dfjsp.setups u
                    WHERE u.machine_id = s.machine_id AND u.to_family = s.family)
                END)::dfjsp_internal.stretch
        FROM suspects s WHERE s.ahead_until > s.could)) m
        ON m.subject = s.operation_id AND m.part = s.part
    WHERE m.worked >= m.length + interval '1 second'
      AND (s.part = 'fitting'
           OR NOT EXISTS (SELECT FROM dfjsp_internal.needs_on(s.operation_id, s.machine_id))
              AND (s.may_pause OR dfjsp_internal.never_pauses(s.operation_id, s.machine_id)))
      AND NOT EXISTS (SELECT FROM dfjsp.breakdowns b
                      WHERE b.machine_id = s.machine_id AND b.starts_at < s.start
                        AND b.ends_at + interval '1 second' > s.could OFFSET 0)
$$;
