-- What unstarted work still waits for, by the reports as they stand.

-- A row for each cause. `until` is when it will be over, where that can be told: a release, a
-- transfer, or work that is under way. Rework also waits for the later steps that have begun.
CREATE OR REPLACE VIEW dfjsp_internal.waits AS
SELECT o.operation_id, w.until
FROM dfjsp.operations o
CROSS JOIN LATERAL (
    SELECT CASE WHEN NOT j.on_hold THEN j.release_at END AS until
    FROM dfjsp.jobs j
    WHERE j.job_id = o.job_id AND (j.on_hold OR j.release_at > (SELECT @extschema@.dfjsp_now()))
    UNION ALL
    SELECT CASE WHEN b.status IN ('running', 'finished') THEN t.over END
    FROM (SELECT s.operation_id, s.transfer AS lag FROM dfjsp.operations s
          WHERE s.job_id = o.job_id AND s.operation_id <> o.operation_id
            AND ((s.step, s.rework_of IS NOT NULL) < (o.step, o.rework_of IS NOT NULL)
                 OR s.actual_start IS NOT NULL)
          UNION ALL
          SELECT p.before_id, p.lag FROM dfjsp.precedences p WHERE p.after_id = o.operation_id) l
    CROSS JOIN LATERAL (SELECT status, ends_at FROM dfjsp_internal.work
                        WHERE operation_id = l.operation_id OFFSET 0) b
    CROSS JOIN LATERAL (SELECT b.ends_at + date_part('epoch', l.lag) * interval '1 second' AS over) t
    WHERE b.status <> 'finished'
       OR l.lag > '0' AND t.over > (SELECT @extschema@.dfjsp_now())) w;
