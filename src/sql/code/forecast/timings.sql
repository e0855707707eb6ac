-- How long finished work really took, beside its estimate. It is read where it is, so a corrected
-- report counts. Only what is deleted is copied.
--
-- The functions of this folder keep their plans, which may have been made while the tables were
-- empty. So they forbid sequential scans, and with that JIT, which the penalty would switch on.

-- What the forecast looks back on: a year, and so many operations of each machine. A hundred give
-- a ratio to within about 3%, and still follow a change of practice.
CREATE OR REPLACE VIEW dfjsp_internal.hindsight AS
SELECT n.now, n.now - interval '8760 hours' AS since,
       n.now + interval '1 second' AS until, -- the clock drops the fraction that a report may have
       100 AS operations
FROM @extschema@.dfjsp_now() n (now);

-- Readers ask for an end themselves: a look-up by key is then never planned on finished_operations.
-- `estimate` is the seconds for the pieces that it had to make, and NULL off the routing. Most work
-- has no time per piece and no scrap before it, and is spared the views that know about those.
CREATE OR REPLACE VIEW dfjsp_internal.reported_work AS
SELECT o.operation_id, o.job_id, o.actual_machine_id, m.machine_id, o.actual_start AS started_at,
       coalesce(o.actual_machine_end, o.actual_end) AS ended_at,
       (SELECT date_part('epoch', CASE WHEN c.per_piece = '0' THEN c.duration ELSE (
                   SELECT t.duration FROM dfjsp_internal.machining_times t
                   WHERE t.operation_id = c.operation_id AND t.machine_id = c.machine_id) END)
        FROM dfjsp.operation_machines c
        WHERE c.operation_id = o.operation_id AND c.machine_id = m.machine_id)
       * CASE WHEN EXISTS (SELECT FROM dfjsp.operations s WHERE s.scrap > 0)
                   AND EXISTS (SELECT FROM dfjsp.operations s
                               WHERE s.job_id = o.job_id AND s.scrap > 0 OFFSET 0)
              THEN (SELECT (p.to_make / p.quantity)::float8 FROM dfjsp_internal.pieces p
                    WHERE p.operation_id = o.operation_id)
              ELSE 1 END AS estimate,
       -- Both ends of the machining were reported, and all of the pieces were made between them.
       o.actual_start < o.actual_machine_end AND o.actual_start IS DISTINCT FROM o.implied_start
       AND (o.fitting = '0' OR o.actual_end IS DISTINCT FROM o.actual_machine_end)
       AND (o.good IS NULL AND o.scrap IS NULL OR NOT EXISTS (
           SELECT FROM dfjsp.interruptions i WHERE i.operation_id = o.operation_id OFFSET 0))
       AS is_timed
FROM dfjsp.operations o
-- History that was loaded without its machine had no choice, or tells nothing.
CROSS JOIN LATERAL (
    SELECT coalesce(o.actual_machine_id, (
        SELECT min(c.machine_id) FROM dfjsp.operation_machines c
        WHERE c.operation_id = o.operation_id HAVING count(*) = 1)) AS machine_id) m;

-- Where each machine's history of finished work begins.
CREATE OR REPLACE VIEW dfjsp_internal.first_work AS
SELECT m.machine_id,
       least((SELECT least(w.started_at, w.ended_at) FROM dfjsp_internal.reported_work w
              WHERE w.actual_machine_id = m.machine_id AND w.ended_at IS NOT NULL
              ORDER BY w.ended_at LIMIT 1),
             (SELECT min(d.ended_at) FROM dfjsp_internal.deleted_timings d
              WHERE d.machine_id = m.machine_id)) AS began_at
FROM dfjsp.machines m;

CREATE TYPE dfjsp_internal.timed_work AS (
    operation_id text, machine_id text, started_at timestamptz, ended_at timestamptz,
    estimate float8);

-- The seconds that each piece of work was really worked on. Work that changed machines, or that
-- was finished without being resumed, has no row.
--
-- This is time_to_machine() for thousands of operations at once. Work with the same machine and
-- skills shares a clock: its stretches of working time, and the seconds before each. The clock is
-- read by a binary search, and must not be hashed for each row by a Memoize node.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_work(finished dfjsp_internal.timed_work[])
RETURNS SETOF dfjsp_internal.deleted_timings
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET enable_memoize = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    has_stints CONSTANT boolean := EXISTS (SELECT FROM dfjsp_internal.stints);
    operator_skills CONSTANT text[] := ARRAY(
        SELECT DISTINCT s.skill FROM dfjsp_internal.skilled s WHERE s.kind = 'operator');
BEGIN
    RETURN QUERY
    WITH groups AS MATERIALIZED (
        SELECT g.*, m.calendar_id, g.own_skills || ARRAY(
                   SELECT n.skill FROM dfjsp.needs n
                   WHERE n.operation_id IS NULL AND n.machine_id = g.machine_id
                     AND n.during <> 'setup' AND n.skill = ANY (operator_skills)) AS skills
        FROM (SELECT w.machine_id,
                     CASE WHEN operator_skills <> '{}' THEN ARRAY(
                         SELECT n.skill FROM dfjsp.needs n
                         WHERE n.operation_id = w.operation_id AND n.during <> 'setup'
                           AND coalesce(n.machine_id, w.machine_id) = w.machine_id
                           AND n.skill = ANY (operator_skills)) END AS own_skills,
                     min(w.started_at) AS since, max(w.ended_at) AS until, array_agg(w) AS work
              FROM unnest(finished) w WHERE w.estimate > 0 GROUP BY 1, 2) g
        CROSS JOIN LATERAL (SELECT m.calendar_id FROM dfjsp.machines m
                            WHERE m.machine_id = g.machine_id OFFSET 0) m
    ), calendars AS MATERIALIZED (
        SELECT g.calendar_id,
               dfjsp_internal.working_time(g.calendar_id, min(g.since), max(g.until)) AS open
        FROM groups g GROUP BY g.calendar_id
    ), presence AS MATERIALIZED (
        SELECT k.skill, dfjsp_internal.time_present(
                   ARRAY(SELECT s.resource_id FROM dfjsp_internal.skilled s
                         WHERE s.skill = k.skill), min(g.since), max(g.until)) AS open
        FROM groups g, unnest(g.skills) k (skill) GROUP BY k.skill)
    SELECT w.machine_id, w.ended_at, w.operation_id, w.estimate, t.worked
    FROM groups g
    CROSS JOIN LATERAL (
        SELECT (SELECT c.open FROM calendars c
                WHERE c.calendar_id IS NOT DISTINCT FROM g.calendar_id)
               * multirange(tstzrange(g.since, g.until))
               * (SELECT coalesce(range_intersect_agg(p.open), '{(,)}') FROM presence p
                  WHERE p.skill = ANY (g.skills))
               - (SELECT coalesce(range_agg(tstzrange(b.starts_at, b.ends_at)), '{}')
                  FROM dfjsp.breakdowns b
                  WHERE b.machine_id = g.machine_id AND (b.ends_at <= g.since) IS NOT TRUE) AS open
        OFFSET 0) o
    CROSS JOIN LATERAL (
        SELECT array_agg(s.starts) AS starts, array_agg(s.length) AS lengths,
               array_agg(s.total - s.length) AS before
        FROM (SELECT s.*, sum(s.length) OVER (ROWS UNBOUNDED PRECEDING) AS total
              FROM (SELECT lower(r) AS starts, date_part('epoch', upper(r) - lower(r)) AS length
                    FROM unnest(o.open) r) s) s) clock
    CROSS JOIN LATERAL (
        SELECT w.*, width_bucket(w.started_at, clock.starts) AS first,
               width_bucket(w.ended_at, clock.starts) AS last,
               CASE WHEN has_stints THEN (
                   SELECT range_agg(tstzrange(s.starts_at, s.ends_at)) FROM dfjsp_internal.stints s
                   WHERE s.operation_id = w.operation_id AND s.starts_at >= w.started_at
                     AND s.ends_at >= s.starts_at) END AS stints
        FROM unnest(g.work) w OFFSET 0) w
    CROSS JOIN LATERAL (
        SELECT CASE WHEN w.stints IS NULL
                    THEN clock.before[w.last] + least(
                             clock.lengths[w.last],
                             date_part('epoch', w.ended_at - clock.starts[w.last]))
                         - coalesce(clock.before[w.first] + least(
                             clock.lengths[w.first],
                             date_part('epoch', w.started_at - clock.starts[w.first])), 0)
                    WHEN (SELECT bool_and(s.machine_id IS NOT DISTINCT FROM w.machine_id)
                                 AND max(s.ends_at) = w.ended_at
                          FROM dfjsp_internal.stints s
                          WHERE s.operation_id = w.operation_id AND s.starts_at >= w.started_at)
                    THEN date_part('epoch', dfjsp_internal.total_length(o.open * w.stints))
               END AS worked OFFSET 0) t
    -- A start and a finish that were scanned together: within five minutes and a fifth of the
    -- estimate, or within a fiftieth. They may be most of a machine's work, so no median tells.
    WHERE t.worked > greatest(least(300, w.estimate / 5), w.estimate / 50);
END
$$;

-- The timings of each machine's latest work that is still there. The search gives up after five
-- times as many operations, so that a long history without starts costs no more than a short one.
CREATE OR REPLACE FUNCTION dfjsp_internal.live_timings()
RETURNS SETOF dfjsp_internal.deleted_timings
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET enable_sort = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    finished CONSTANT dfjsp_internal.timed_work[] := ARRAY(
        SELECT (w.operation_id, w.machine_id, w.started_at, w.ended_at,
                w.estimate)::dfjsp_internal.timed_work
        FROM dfjsp_internal.hindsight h, dfjsp.machines m, LATERAL (
            SELECT * FROM (SELECT * FROM dfjsp_internal.reported_work w
                           WHERE w.actual_machine_id = m.machine_id
                             AND w.ended_at >= h.since AND w.ended_at < h.until
                           ORDER BY w.ended_at DESC LIMIT 5 * h.operations) w
            WHERE w.is_timed AND w.started_at >= h.since AND w.estimate > 0
            LIMIT h.operations) w
        UNION ALL
        SELECT (w.operation_id, w.machine_id, w.started_at, w.ended_at,
                w.estimate)::dfjsp_internal.timed_work
        FROM dfjsp_internal.hindsight h, LATERAL (
            SELECT * FROM dfjsp_internal.reported_work w
            WHERE w.actual_machine_id IS NULL AND w.ended_at >= h.since AND w.ended_at < h.until
            ORDER BY w.actual_machine_id DESC, w.ended_at DESC LIMIT 10 * h.operations) w
        WHERE w.is_timed AND w.started_at >= h.since);
BEGIN
    IF cardinality(finished) > 0 THEN
        RETURN QUERY SELECT * FROM dfjsp_internal.time_work(finished);
    END IF;
END
$$;

-- Deleted work, unless it has been loaded again. A later job may have the same keys.
CREATE OR REPLACE VIEW dfjsp_internal.kept_timings AS
SELECT d.machine_id, d.ended_at, d.operation_id, d.estimate, d.worked
FROM dfjsp_internal.deleted_timings d
WHERE NOT EXISTS (SELECT FROM dfjsp_internal.reported_work w
                  WHERE w.operation_id = d.operation_id AND w.started_at < d.ended_at
                    AND w.estimate IS NOT NULL OFFSET 0);

-- Old rows that another transaction holds are left for the next time.
CREATE OR REPLACE FUNCTION dfjsp_internal.keep_timings(timings dfjsp_internal.deleted_timings[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off SET enable_seqscan = off
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    INSERT INTO dfjsp_internal.deleted_timings
    SELECT t.* FROM unnest(timings) t
    WHERE EXISTS (SELECT FROM dfjsp.machines m WHERE m.machine_id = t.machine_id)
    ON CONFLICT (machine_id, ended_at, operation_id) DO UPDATE
    SET estimate = excluded.estimate, worked = excluded.worked;

    DELETE FROM dfjsp_internal.deleted_timings d
    WHERE d.ctid = ANY (ARRAY(
        SELECT e.ctid FROM dfjsp_internal.deleted_timings e
        WHERE e.ctid = ANY (ARRAY(
            SELECT old.ctid
            FROM (SELECT DISTINCT t.machine_id FROM unnest(timings) t) m, LATERAL (
                SELECT k.ctid FROM dfjsp_internal.deleted_timings k
                WHERE k.machine_id = m.machine_id ORDER BY k.ended_at DESC, k.operation_id DESC
                OFFSET (SELECT h.operations FROM dfjsp_internal.hindsight h)) old))
        FOR UPDATE SKIP LOCKED));
EXCEPTION WHEN serialization_failure THEN
    NULL; -- a few timings are not worth the failure of a user's statement
END
$$;

-- However finished work is deleted, the row with its estimate goes first or with it. Being STABLE,
-- this sees the shop as it was before the statement, with the job, the stints and the needs.
CREATE OR REPLACE FUNCTION dfjsp_internal.remember_timings() RETURNS trigger
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    ids text[];
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        PERFORM dfjsp_internal.keep_timings(ARRAY(SELECT dfjsp_internal.live_timings()));
        RETURN NULL;
    END IF;
    ids := ARRAY(
        SELECT w.operation_id
        FROM (SELECT w.operation_id, h.operations,
                     row_number() OVER (PARTITION BY w.machine_id ORDER BY w.ended_at DESC) AS place
              FROM dfjsp_internal.hindsight h, deleted d, LATERAL (
                  SELECT * FROM dfjsp_internal.reported_work w
                  WHERE w.operation_id = d.operation_id OFFSET 0) w
              WHERE w.machine_id = d.machine_id AND w.is_timed AND w.started_at >= h.since) w
        WHERE w.place <= w.operations);
    IF cardinality(ids) > 0 THEN
        PERFORM dfjsp_internal.keep_timings(ARRAY(SELECT dfjsp_internal.time_work(ARRAY(
            SELECT (w.operation_id, w.machine_id, w.started_at, w.ended_at,
                    w.estimate)::dfjsp_internal.timed_work
            FROM unnest(ids) id, LATERAL (SELECT * FROM dfjsp_internal.reported_work w
                                          WHERE w.operation_id = id OFFSET 0) w))));
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER remember_deleted AFTER DELETE ON dfjsp.operation_machines
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.remember_timings();
CREATE OR REPLACE TRIGGER remember_truncated BEFORE TRUNCATE ON dfjsp.operation_machines
    EXECUTE FUNCTION dfjsp_internal.remember_timings();
