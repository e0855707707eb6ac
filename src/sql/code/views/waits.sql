-- What unstarted or paused work still waits for, by the reports as they stand.

-- The work of each part, and the step of its assembly that waits for it.
CREATE OR REPLACE VIEW dfjsp_internal.part_links AS
SELECT p.part_of AS job_id,
       (SELECT min(a.step) FILTER (WHERE a.rework_of IS NULL
                                     AND a.step >= coalesce(p.part_of_step, a.step))
        FROM dfjsp.operations a WHERE a.job_id = p.part_of) AS step,
       o.operation_id AS before_id, o.transfer AS lag, p.job_id AS part_id
FROM dfjsp.jobs p
CROSS JOIN LATERAL (
    SELECT o.operation_id,
           CASE WHEN o.step = max(o.step) OVER () THEN o.transfer ELSE '0' END AS transfer
    FROM dfjsp.operations o WHERE o.job_id = p.job_id) o
WHERE p.part_of IS NOT NULL AND NOT p.cancelled;

-- A row for each cause. Rework that has not begun also waits for the later steps that are running.
-- `until` is set where only time has to pass, or to when pieces sent ahead should be there.
CREATE OR REPLACE VIEW dfjsp_internal.waits AS
SELECT o.operation_id, w.before_id, w.lag, w.until
FROM dfjsp.operations o
CROSS JOIN LATERAL (
    SELECT NULL AS before_id, NULL::interval AS lag,
           CASE WHEN NOT j.on_hold THEN greatest(j.release_at, o.release_at) END AS until
    FROM dfjsp.jobs j
    WHERE j.job_id = o.job_id
      AND (j.on_hold OR greatest(j.release_at, o.release_at) > (SELECT @extschema@.dfjsp_now()))
    UNION ALL
    SELECT l.operation_id, l.lag,
           CASE WHEN b.status = 'finished' THEN b.ends_at
                WHEN l.may_send THEN dfjsp_internal.estimate_machine_end(l.operation_id, NULL, NULL)
           END + date_part('epoch', l.lag) * interval '1 second'
    FROM (SELECT s.operation_id, s.transfer AS lag,
                 s.send_ahead IS NOT NULL AND s.step < o.step AS may_send
          FROM dfjsp.operations s
          WHERE s.job_id = o.job_id AND s.operation_id <> o.operation_id
            AND ((s.step, s.rework_of IS NOT NULL) < (o.step, o.rework_of IS NOT NULL)
                 OR s.actual_start IS NOT NULL AND s.paused_at IS NULL
                    AND o.rework_of IS NOT NULL AND o.actual_start IS NULL)
          UNION ALL
          SELECT p.before_id, p.lag, false FROM dfjsp.precedences p
          WHERE p.after_id = o.operation_id
          UNION ALL
          SELECT p.before_id, p.lag, false FROM dfjsp_internal.part_links p
          WHERE p.job_id = o.job_id AND p.step = o.step AND o.rework_of IS NULL) l
    CROSS JOIN LATERAL (
        -- Only the ends of finished work matter, and those need no estimate.
        SELECT s.job_id, s.status,
               coalesce(s.actual_end, greatest(
                   s.proposed_end, s.actual_machine_end + date_part('epoch', s.fitting)
                                                          * interval '1 second')) AS ends_at
        FROM dfjsp_internal.operation_status s WHERE s.operation_id = l.operation_id OFFSET 0) b
    CROSS JOIN LATERAL (
        SELECT (SELECT @extschema@.dfjsp_now()) - date_part('epoch', l.lag) * interval '1 second'
    ) t (in_time)
    WHERE CASE WHEN b.status = 'finished' AND (l.lag = '0' OR (b.ends_at > t.in_time) IS NOT TRUE)
               THEN false
               WHEN l.may_send THEN (dfjsp_internal.estimate_machine_end(l.operation_id, NULL, NULL)
                                     <= t.in_time) IS NOT TRUE
               ELSE b.job_id NOT IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled) END) w;
