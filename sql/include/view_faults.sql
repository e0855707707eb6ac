\set ECHO none
-- Right after a run, the views must tell what the plan tells.
CREATE VIEW view_faults (fault) AS
WITH open_work AS MATERIALIZED (
    SELECT o.*, s.status, s.machine_id,
           CASE WHEN o.paused_at IS NOT NULL THEN o.proposed_resume
                ELSE coalesce(o.resumed_at, o.proposed_start) END AS goes_on
    FROM dfjsp.operations o
    JOIN (SELECT operation_id, status, machine_id FROM dfjsp.planning_screen) s USING (operation_id)
    WHERE o.actual_machine_end IS NULL AND s.status <> 'finished'
), queued AS MATERIALIZED (
    SELECT * FROM dfjsp.machine_queue WHERE activity = 'machining'
), blocks AS MATERIALIZED (
    SELECT * FROM dfjsp.work_blocks WHERE activity = 'machining'
)
SELECT format('%s is %s in the queue, and %s in the plan', operation_id,
              (q.status, q.machine_id, q.starts_at, q.ends_at),
              (o.status, o.proposed_machine_id, o.goes_on, o.proposed_machine_end))
FROM open_work o FULL JOIN queued q USING (operation_id)
WHERE coalesce(o.proposed_machine_id, q.machine_id) IS NOT NULL
  AND coalesce(o.actual_start, o.proposed_start, q.starts_at) IS NOT NULL
  AND (q.status, q.machine_id, q.starts_at, q.ends_at) IS DISTINCT FROM
      (o.status, o.proposed_machine_id, o.goes_on, o.proposed_machine_end)
UNION ALL
SELECT format('%s has a block in its pause', operation_id)
FROM open_work o JOIN blocks b USING (operation_id)
WHERE b.ends_at > o.paused_at AND b.starts_at < coalesce(o.proposed_resume, 'infinity')
UNION ALL
SELECT format('%s has blocks of %s, but %s seconds of work left', o.operation_id, b.length,
              w.seconds)
FROM open_work o
CROSS JOIN LATERAL dfjsp_internal.work_left(o.operation_id, o.machine_id) w
CROSS JOIN LATERAL (SELECT sum(length) AS length FROM blocks b
                    WHERE b.operation_id = o.operation_id AND b.starts_at >= o.goes_on) b
WHERE o.status IN ('scheduled', 'paused') AND abs(extract(epoch FROM b.length) - w.seconds) > 2
UNION ALL
SELECT format('the blocks of %s are not numbered in order', operation_id)
FROM (SELECT *, row_number() OVER (PARTITION BY operation_id ORDER BY starts_at, ends_at, block)
      FROM blocks) b
WHERE block <> row_number
UNION ALL
SELECT format('%s is offered as %s, but is %s and ready: %s', n.operation_id, n.reason, q.status,
              q.ready)
FROM dfjsp.machines m CROSS JOIN dfjsp_next(m.machine_id) n LEFT JOIN queued q USING (operation_id)
WHERE n.activity = 'machining'
  AND (q.ready AND q.status = CASE n.reason WHEN 'paused' THEN 'paused' ELSE 'scheduled' END)
      IS NOT TRUE
UNION ALL
SELECT format('the causes of %s add up to %s, but it ends at %s', j.job_id, e.ends_at,
              j.planned_end)
FROM dfjsp.job_status j
CROSS JOIN LATERAL (SELECT min(starts_at) + sum(length) AS ends_at FROM dfjsp_explain(j.job_id)) e
WHERE j.status IN ('scheduled', 'paused') AND j.planned_end > dfjsp_now()
  AND e.ends_at IS DISTINCT FROM j.planned_end;

\if :{?retold}
\else
\set ECHO all
\endif
