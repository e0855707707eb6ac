-- What the last run found, moved and warned of.

CREATE OR REPLACE VIEW dfjsp.pareto AS
SELECT p.plan_id, p.run_id, p.selected,
       p.plan_id IS NOT DISTINCT FROM (SELECT plan_id FROM dfjsp_internal.applied_plan) AS applied,
       p.finish_at, p.makespan, p.due_deviation, p.instability, p.tardiness,
       p.late_jobs, p.moved, p.reassigned, p.applied_at, p.reshuffled
FROM dfjsp.plans p
WHERE p.run_id = (SELECT max(run_id) FROM dfjsp.runs)
ORDER BY p.makespan, p.tardiness, p.instability, p.due_deviation, p.plan_id;
COMMENT ON VIEW dfjsp.pareto IS
    'The plans of the last run. Pass a plan_id to dfjsp_apply() to take one of them.';

-- Started work follows its reports and new work had no place before, so a run moves neither. An
-- initial run knows no previous plan. The start of paused work is when it goes on.
-- The union stands in for a join, which the planner would make a nested loop: it cannot know how
-- many rows a packed plan has.
CREATE OR REPLACE FUNCTION dfjsp_internal.plan_moves(plan_id bigint)
RETURNS TABLE (
    operation_id text, change text, previous_machine_id text, machine_id text,
    previous_start timestamptz, proposed_start timestamptz, moved_by interval)
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
    SELECT operation_id,
           CASE WHEN start IS NULL THEN 'dropped'
                WHEN machine <> old_machine THEN 'reassigned'
                WHEN start > old_start THEN 'later'
                ELSE 'earlier' END,
           old_machine, machine, old_start, start,
           make_interval(secs => extract(epoch FROM start - old_start))
    FROM (SELECT operation_id, min(old_machine) AS old_machine, min(old_start) AS old_start,
                 min(machine) AS machine, min(start) AS start, min(status) AS status
          FROM (SELECT r.operation_id, r.proposed_machine_id, r.proposed_start, NULL,
                       NULL::timestamptz, NULL
                FROM dfjsp_internal.previous_rows r
                WHERE r.run_id = (SELECT run_id FROM dfjsp.plans p JOIN dfjsp.runs u USING (run_id)
                                  WHERE p.plan_id = $1 AND u.reason <> 'initial')
                UNION ALL
                SELECT r.operation_id, NULL, NULL, r.proposed_machine_id, r.proposed_start, r.status
                FROM dfjsp_internal.plan_rows r
                WHERE r.plan_id = $1
               ) sides (operation_id, old_machine, old_start, machine, start, status)
          GROUP BY operation_id) pairs
    WHERE status NOT IN ('running', 'finished') AND old_start IS NOT NULL
      AND (start IS DISTINCT FROM old_start OR machine <> old_machine)
$$;

CREATE OR REPLACE VIEW dfjsp.plan_changes AS
SELECT p.run_id, p.plan_id, o.job_id, c.operation_id, c.change, c.previous_machine_id,
       c.machine_id, c.previous_start, c.proposed_start, c.moved_by
FROM (SELECT run_id, plan_id FROM dfjsp.pareto ORDER BY applied DESC, selected DESC LIMIT 1) p
CROSS JOIN LATERAL dfjsp_internal.plan_moves(p.plan_id) c
LEFT JOIN dfjsp.operations o USING (operation_id);
COMMENT ON VIEW dfjsp.plan_changes IS
    'The unstarted or paused work that the last run moved: by its applied plan, else by its '
    'selected one.';

-- Runs and applications draw their ids from one sequence, so the greater id came last.
CREATE OR REPLACE VIEW dfjsp.warnings AS
SELECT w.code, w.subject, w.message, w.run_id
FROM dfjsp_internal.run_warnings w
WHERE w.run_id = (SELECT run_id
                  FROM (SELECT max(run_id) AS run_id, max(run_id) AS id FROM dfjsp.runs
                        UNION ALL
                        SELECT run_id, application_id FROM dfjsp_internal.applied_plan) latest
                  ORDER BY id DESC LIMIT 1)
  -- What has been cancelled since is nobody's worry any more.
  AND (w.subject IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled) AND w.code = 'short'
       OR w.subject IN (SELECT o.operation_id
                        FROM dfjsp.jobs j JOIN dfjsp.operations o USING (job_id)
                        WHERE j.cancelled AND o.settled IS NOT TRUE AND o.actual_machine_end IS NULL
                          AND (o.actual_start IS NULL OR o.paused_at IS NOT NULL))) IS NOT TRUE
UNION ALL
SELECT DISTINCT 'event_queued', e.reason,
       format('the %s event is still queued: %s', e.reason, e.failure), NULL::bigint
FROM dfjsp_internal.events e
WHERE e.failure IS NOT NULL;
COMMENT ON VIEW dfjsp.warnings IS
    'What is blocked or odd, as the last run or applied plan saw it, and events left unanswered.';
