-- What a run writes besides the plan.

-- The counts stay, and so do the stints, for the attempt may come back.
CREATE OR REPLACE FUNCTION dfjsp_internal.void_attempt(id text, machine text, at timestamptz)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET dfjsp_internal.own_depth = '' AS $$
BEGIN
    PERFORM dfjsp_internal.begin_report(id);
    INSERT INTO dfjsp.interruptions (operation_id, machine_id, started_at, interrupted_at, operator,
                                     expected_machine_end, expected_reported_at)
    SELECT operation_id, machine, actual_start, at, operator, expected_machine_end,
           expected_reported_at
    FROM dfjsp.operations WHERE operation_id = id;

    UPDATE dfjsp.operations
    SET actual_machine_id = NULL, actual_start = NULL, operator = NULL, expected_machine_end = NULL,
        actual_setup_start = NULL, paused_at = NULL, resumed_at = NULL, implied_start = NULL,
        void_report_id = (SELECT coalesce(max(r.report_id + 0), 0) FROM dfjsp.reports r
                          WHERE r.operation_id = id)
    WHERE operation_id = id;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.restore_attempt(id text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET dfjsp_internal.own_depth = '' AS $$
BEGIN
    PERFORM dfjsp_internal.begin_own_writes();
    WITH attempt AS (
        DELETE FROM dfjsp.interruptions
        WHERE ctid = (SELECT address FROM dfjsp_internal.last_interruptions WHERE operation_id = id)
        RETURNING *, dfjsp_internal.was_implied(interruptions))
    UPDATE dfjsp.operations o
    SET actual_machine_id = a.machine_id, actual_start = a.started_at, operator = a.operator,
        expected_machine_end = a.expected_machine_end,
        expected_reported_at = a.expected_reported_at,
        implied_start = CASE WHEN a.was_implied THEN a.started_at END, void_report_id = NULL
    FROM attempt a WHERE o.operation_id = a.operation_id;
    PERFORM dfjsp_internal.replay(id);
END
$$;

-- Here and below, rows that another transaction holds are left for a later run: none is waited for.
CREATE OR REPLACE FUNCTION dfjsp_internal.record_application(
    id bigint, at timestamptz, released text[])
RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    WITH applied AS (
        UPDATE dfjsp.plans SET applied_at = at
        WHERE plan_id = (SELECT dfjsp_internal.resolve_plan(id)) RETURNING plan_id)
    INSERT INTO dfjsp_internal.applications (plan_id) SELECT plan_id FROM applied;

    DELETE FROM dfjsp_internal.released_jobs
    WHERE job_id IN (SELECT job_id FROM dfjsp_internal.released_jobs
                     WHERE job_id = ANY (released) FOR UPDATE SKIP LOCKED);
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.answer_events(ids bigint[]) RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    DELETE FROM dfjsp_internal.events
    WHERE event_id IN (SELECT event_id FROM dfjsp_internal.events
                       WHERE event_id = ANY (ids) FOR UPDATE SKIP LOCKED);
$$;

-- The applied run is looked up after the locks are taken, since it may change until then.
CREATE OR REPLACE FUNCTION dfjsp_internal.prune_runs() RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    old_runs bigint[] := ARRAY(
        SELECT run_id FROM dfjsp.runs
        WHERE run_id <= (SELECT run_id FROM dfjsp.runs ORDER BY run_id DESC
                         OFFSET (SELECT keep_runs FROM dfjsp.settings) LIMIT 1)
          AND run_id IS DISTINCT FROM (SELECT run_id FROM dfjsp_internal.applied_plan)
        FOR UPDATE SKIP LOCKED);
BEGIN
    DELETE FROM dfjsp.runs
    WHERE run_id = ANY (old_runs)
      AND run_id IS DISTINCT FROM (SELECT run_id FROM dfjsp_internal.applied_plan);
END
$$;

-- Resolves a plan that is about to be applied, and keeps its run from being pruned meanwhile.
CREATE OR REPLACE FUNCTION dfjsp_internal.hold_plan(id bigint) RETURNS bigint
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    SELECT FROM dfjsp.runs r JOIN dfjsp.plans p USING (run_id)
    WHERE p.plan_id = (SELECT dfjsp_internal.resolve_plan(id)) FOR KEY SHARE OF r;

    SELECT dfjsp_internal.resolve_plan(id);
$$;

-- When the period that a run falls into began.
CREATE OR REPLACE FUNCTION dfjsp_internal.period_start(id bigint) RETURNS timestamptz
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT coalesce((SELECT k.period_start FROM dfjsp_internal.run_keys k
                     WHERE r.reason NOT IN ('initial', 'periodic') ORDER BY k.run_id DESC LIMIT 1),
                    r.planned_at)
    FROM dfjsp.runs r WHERE r.run_id = id
$$;
