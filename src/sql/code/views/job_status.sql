-- Each job against its due date.

CREATE OR REPLACE VIEW dfjsp.job_status AS
SELECT j.order_id, r.name AS order_name, j.job_id, j.name AS job_name, j.category,
       CASE WHEN j.cancelled THEN 'cancelled'
            WHEN w.blocked THEN 'blocked'
            WHEN w.running THEN 'running'
            WHEN w.paused_at IS NOT NULL THEN 'paused'
            WHEN w.scheduled THEN 'scheduled'
            WHEN w.finished = w.operations AND w.operations > 0 THEN 'finished'
            ELSE 'waiting' END AS status,
       j.urgent, j.on_hold, j.release_at, j.due_at, w.ends_at AS planned_end,
       make_interval(secs => extract(epoch FROM e.ends_at - j.due_at)) AS lateness,
       coalesce(e.ends_at > j.due_at, false) AS late,
       w.operations, w.finished AS finished_operations, j.weight,
       j.quantity, coalesce(s.to_make, j.quantity) AS to_make, c.good, w.scrap,
       CASE WHEN w.last_machined = w.last_step THEN 0
            ELSE greatest(coalesce(s.to_make, j.quantity) - coalesce(c.good, 0)
                          - coalesce(c.scrap, 0), 0) END AS pieces_left,
       w.paused_at, w.proposed_resume, j.part_of
FROM dfjsp.jobs j
LEFT JOIN dfjsp.orders r USING (order_id)
CROSS JOIN LATERAL (
    SELECT count(*)::integer AS operations,
           count(*) FILTER (WHERE status = 'finished')::integer AS finished,
           bool_or(status = 'blocked') AS blocked, bool_or(status = 'running') AS running,
           bool_or(status = 'scheduled') AS scheduled,
           CASE WHEN bool_and(status NOT IN ('waiting', 'blocked')
                              AND (paused_at IS NULL OR ends_at IS NOT NULL))
                     AND NOT j.cancelled THEN max(ends_at) END AS ends_at,
           min(paused_at) FILTER (WHERE status <> 'cancelled') AS paused_at,
           min(proposed_resume) FILTER (WHERE proposed_resume >= paused_at AND status = 'paused')
           AS proposed_resume,
           sum(scrap) AS scrap,
           -- The job's pieces are those of its last step.
           max(step) FILTER (WHERE rework_of IS NULL) AS last_step,
           max(step) FILTER (WHERE rework_of IS NULL AND (actual_machine_end IS NOT NULL
                                                          OR status = 'finished')) AS last_machined,
           max(ARRAY[step, good, scrap]) FILTER (WHERE good IS NOT NULL AND rework_of IS NULL)
           AS last_count
    FROM (SELECT status, ends_at, step, rework_of, actual_machine_end, good, scrap, paused_at,
                 proposed_resume
          FROM dfjsp_internal.work WHERE job_id = j.job_id OFFSET 0) o) w
CROSS JOIN LATERAL (
    SELECT CASE WHEN w.last_count[1] = w.last_step THEN w.last_count[2] END AS good,
           CASE WHEN w.last_count[1] = w.last_step THEN w.last_count[3] END AS scrap) c
-- An unfinished job that is past its due date ends no sooner than now, whatever the plan says.
CROSS JOIN LATERAL (
    SELECT greatest(w.ends_at, CASE WHEN (w.finished < w.operations OR w.operations = 0)
                                         AND j.due_at < (SELECT @extschema@.dfjsp_now())
                                         AND NOT j.cancelled
                                    THEN (SELECT @extschema@.dfjsp_now()) END) AS ends_at) e
LEFT JOIN dfjsp_internal.after_scrap s ON s.job_id = j.job_id AND s.steps @> w.last_step::bigint;
COMMENT ON VIEW dfjsp.job_status IS 'A row for each job: its due date, planned end and lateness.';
