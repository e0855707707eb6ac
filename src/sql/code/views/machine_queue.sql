-- What each machine and fitter does next.

-- Working out a status is dear, which steers the planner to the indexes. OFFSET 0 keeps it to the
-- few rows of one fitter, where the estimate for all fitting would switch on JIT compilation.
CREATE OR REPLACE VIEW dfjsp_internal.work_ahead AS
SELECT c.machine_id, 'machining' AS activity, w.operation_id, w.job_id, w.step, w.name, w.priority,
       'scheduled' AS status, w.setup_start, w.starts_at, w.machine_end AS ends_at,
       w.good, w.scrap, w.paused_at
FROM dfjsp.operation_machines c
JOIN dfjsp_internal.work w USING (operation_id, machine_id)
WHERE w.settled IS NOT TRUE AND w.status = 'scheduled'
UNION ALL
SELECT w.machine_id, 'machining', w.operation_id, w.job_id, w.step, w.name, w.priority,
       CASE WHEN w.paused_at IS NULL THEN 'running' ELSE 'paused' END,
       w.setup_start, w.stint_start, w.machine_end, w.good, w.scrap, w.paused_at
FROM dfjsp_internal.work w
WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL
  AND w.actual_machine_id IS NOT NULL AND w.settled IS NOT TRUE
  -- Paused work is in no queue once it is cancelled, or a run has found it blocked or on hold.
  AND (w.paused_at IS NULL OR EXISTS (
           SELECT FROM dfjsp.jobs j
           WHERE j.job_id = w.job_id AND NOT j.cancelled
             AND (w.proposed_start IS NOT NULL
                  OR NOT j.on_hold AND w.planned_status IS DISTINCT FROM 'blocked') OFFSET 0))
UNION ALL
SELECT m.machine_id, 'fitting', w.operation_id, w.job_id, w.step, w.name, w.priority,
       CASE WHEN w.actual_machine_end IS NULL THEN 'scheduled' ELSE 'running' END,
       NULL, w.fitting_start, w.ends_at, w.good, w.scrap, NULL
FROM dfjsp.machines m
JOIN dfjsp.operations o ON o.proposed_fitter_id = m.machine_id
CROSS JOIN LATERAL (SELECT * FROM dfjsp_internal.work
                    WHERE operation_id = o.operation_id OFFSET 0) w
WHERE o.fitting > '0' AND o.settled IS NOT TRUE
  AND w.status IN ('scheduled', 'running', 'paused')
  AND (m.kind = 'fitter' OR m.machine_id IN (
           SELECT fitter_id FROM dfjsp.orders WHERE fitter_id IS NOT NULL
           UNION ALL
           SELECT fitter_id FROM dfjsp.jobs WHERE fitter_id IS NOT NULL));

CREATE OR REPLACE VIEW dfjsp.machine_queue AS
SELECT w.machine_id, m.name AS machine_name, m.work_center, w.position,
       j.order_id, w.job_id, j.name AS job_name, w.operation_id, w.name AS operation_name, w.step,
       w.activity, w.status, w.priority, w.setup_start, w.starts_at, w.ends_at, j.due_at,
       CASE WHEN w.status = 'running' THEN true
            WHEN w.activity = 'fitting' THEN false
            ELSE NOT EXISTS (SELECT FROM dfjsp_internal.waits x
                             WHERE x.operation_id = w.operation_id OFFSET 0) END AS ready,
       j.quantity, coalesce(s.to_make, j.quantity) AS to_make, w.good, w.scrap,
       CASE WHEN w.activity = 'fitting' AND w.status = 'running' THEN 0
            ELSE greatest(coalesce(s.to_make, j.quantity) - coalesce(w.good, 0)
                          - coalesce(w.scrap, 0), 0) END AS pieces_left,
       w.paused_at
FROM (SELECT *, row_number() OVER (PARTITION BY machine_id
                                   ORDER BY status <> 'running', starts_at, ends_at, step,
                                            operation_id COLLATE "C") AS position
      FROM dfjsp_internal.work_ahead) w
LEFT JOIN dfjsp.machines m USING (machine_id)
LEFT JOIN dfjsp.jobs j USING (job_id)
LEFT JOIN dfjsp_internal.after_scrap s ON s.job_id = w.job_id AND s.steps @> w.step::bigint
ORDER BY w.machine_id, w.position;
COMMENT ON VIEW dfjsp.machine_queue IS
    'The work ahead of each machine and fitter, in order, beginning with what is running. '
    'Do not wait for work that is not ready: take the next, or ask dfjsp_next().';
