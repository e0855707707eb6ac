-- Each job against its due date.

CREATE OR REPLACE VIEW dfjsp.job_status AS
SELECT j.order_id, r.name AS order_name, j.job_id, j.name AS job_name, j.category,
       CASE WHEN w.blocked THEN 'blocked'
            WHEN w.running THEN 'running'
            WHEN w.scheduled THEN 'scheduled'
            WHEN w.finished = w.operations AND w.operations > 0 THEN 'finished'
            ELSE 'waiting' END AS status,
       j.urgent, j.on_hold, j.release_at, j.due_at, w.ends_at AS planned_end,
       make_interval(secs => extract(epoch FROM e.ends_at - j.due_at)) AS lateness,
       coalesce(e.ends_at > j.due_at, false) AS late,
       w.operations, w.finished AS finished_operations, j.weight
FROM dfjsp.jobs j
LEFT JOIN dfjsp.orders r USING (order_id)
CROSS JOIN LATERAL (
    SELECT count(*)::integer AS operations,
           count(*) FILTER (WHERE status = 'finished')::integer AS finished,
           bool_or(status = 'blocked') AS blocked, bool_or(status = 'running') AS running,
           bool_or(status = 'scheduled') AS scheduled,
           CASE WHEN bool_and(status NOT IN ('waiting', 'blocked')) THEN max(ends_at) END AS ends_at
    FROM (SELECT status, ends_at FROM dfjsp_internal.work WHERE job_id = j.job_id OFFSET 0) o) w
-- An unfinished job that is past its due date ends no sooner than now, whatever the plan says.
CROSS JOIN LATERAL (
    SELECT greatest(w.ends_at, CASE WHEN (w.finished < w.operations OR w.operations = 0)
                                         AND j.due_at < (SELECT @extschema@.dfjsp_now())
                                    THEN (SELECT @extschema@.dfjsp_now()) END) AS ends_at) e;
COMMENT ON VIEW dfjsp.job_status IS 'A row for each job: its due date, planned end and lateness.';
