-- Pieces and their times, for the SQL half. The solver has its own, and both keep nine decimals.

-- Scrap is lost to the later steps, except as far as more good pieces have made up for it. A row
-- says what the `steps` of a job make, and no step has two. Joined to the operations it costs next
-- to nothing where nothing is scrapped, which a sum for each of them would not.
CREATE OR REPLACE VIEW dfjsp_internal.after_scrap AS
SELECT o.job_id,
       (SELECT int8range(o.step, min(e.step), '(]') FROM dfjsp.operations e
        WHERE e.job_id = o.job_id AND e.scrap > 0
          AND (e.step, e.operation_id) > (o.step, o.operation_id)) AS steps,
       (SELECT greatest(min(j.quantity) - sum(
                   least(e.scrap, greatest(j.quantity - coalesce(e.good, 0), 0))), 0)
        FROM dfjsp.operations e JOIN dfjsp.jobs j USING (job_id)
        WHERE e.job_id = o.job_id AND e.scrap > 0 AND e.step <= o.step) AS to_make
FROM dfjsp.operations o WHERE o.scrap > 0;

CREATE OR REPLACE VIEW dfjsp_internal.pieces AS
SELECT o.operation_id, j.quantity, coalesce(s.to_make, j.quantity) AS to_make,
       greatest(coalesce(s.to_make, j.quantity) - coalesce(o.good, 0) - coalesce(o.scrap, 0), 0)
       AS pieces_left
FROM dfjsp.operations o
JOIN dfjsp.jobs j USING (job_id)
LEFT JOIN dfjsp_internal.after_scrap s ON s.job_id = o.job_id AND s.steps @> o.step::bigint;

-- The machining of the job's whole quantity. Longer work than any duration can be is not planned.
CREATE OR REPLACE VIEW dfjsp_internal.machining_times AS
SELECT c.operation_id, c.machine_id, c.setup,
       CASE WHEN c.per_piece = '0' THEN c.duration
            ELSE make_interval(secs => least(t.seconds, 3650 * 86400)) END AS duration,
       c.per_piece > '0' AND t.seconds > 3650 * 86400 AS is_too_long
FROM dfjsp.operation_machines c
JOIN dfjsp.operations o USING (operation_id)
JOIN dfjsp.jobs j USING (job_id)
CROSS JOIN LATERAL (
    SELECT ceil(extract(epoch FROM c.duration)
                + trunc(j.quantity, 9) * extract(epoch FROM c.per_piece)) AS seconds) t;
