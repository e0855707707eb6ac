-- The paper's screen and its three windows.

-- As a subquery it would be costed for every row, and switch on JIT compilation for small queries.
CREATE OR REPLACE FUNCTION dfjsp_internal.shortest_duration(id text) RETURNS interval
LANGUAGE plpgsql STABLE SECURITY DEFINER COST 1 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    shortest interval;
    by_the_piece boolean;
BEGIN
    SELECT min(c.duration), bool_or(c.per_piece > '0') INTO shortest, by_the_piece
    FROM dfjsp.operation_machines c WHERE c.operation_id = id;
    IF by_the_piece THEN
        SELECT min(c.duration) INTO shortest
        FROM dfjsp_internal.machining_times c WHERE c.operation_id = id;
    END IF;
    RETURN shortest;
END
$$;

-- `duration` and `pieces_left` are those of quantities.sql, worked out from the rows that are at
-- hand: its views would read the operations and the jobs twice more.
CREATE OR REPLACE VIEW dfjsp.planning_screen AS
SELECT j.order_id, r.name AS order_name, o.job_id, j.name AS job_name, j.category,
       o.operation_id, o.name AS operation_name, o.step,
       CASE WHEN c.per_piece = '0' THEN c.duration
            WHEN c.per_piece IS NULL THEN dfjsp_internal.shortest_duration(o.operation_id)
            ELSE make_interval(secs => least(3650 * 86400, ceil(
                extract(epoch FROM c.duration)
                + trunc(j.quantity, 9) * extract(epoch FROM c.per_piece)))) END AS duration,
       o.fitting, o.status,
       coalesce(o.planned_priority, CASE WHEN o.urgent OR j.urgent THEN 'urgent'
                                         WHEN o.rework_of IS NOT NULL THEN 'rework'
                                         ELSE 'normal' END) AS priority,
       o.urgent OR j.urgent AS urgent,
       o.machine_id, m.name AS machine_name, o.proposed_start, o.proposed_end,
       o.proposed_fitter_id AS fitter_id, o.actual_start, o.actual_end, j.due_at,
       j.quantity, coalesce(s.to_make, j.quantity) AS to_make, o.good, o.scrap,
       CASE WHEN o.actual_machine_end IS NOT NULL OR o.status = 'finished' THEN 0
            ELSE greatest(coalesce(s.to_make, j.quantity) - coalesce(o.good, 0)
                          - coalesce(o.scrap, 0), 0) END AS pieces_left,
       o.paused_at, CASE WHEN o.proposed_resume >= o.paused_at THEN o.proposed_resume END
       AS proposed_resume
FROM dfjsp_internal.operation_status o
LEFT JOIN dfjsp.jobs j USING (job_id)
LEFT JOIN dfjsp.orders r ON r.order_id = j.order_id
LEFT JOIN dfjsp.machines m ON m.machine_id = o.machine_id
LEFT JOIN dfjsp.operation_machines c
  ON c.operation_id = o.operation_id AND c.machine_id = o.machine_id
LEFT JOIN dfjsp_internal.after_scrap s ON s.job_id = o.job_id AND s.steps @> o.step::bigint;
COMMENT ON VIEW dfjsp.planning_screen IS
    'A row for each operation: what it is, where it stands, and where and when it is planned.';

CREATE OR REPLACE VIEW dfjsp.windows AS
SELECT CASE o.status WHEN 'finished' THEN 'finished' WHEN 'cancelled' THEN 'finished'
                     WHEN 'waiting' THEN 'waiting' WHEN 'blocked' THEN 'waiting'
                     ELSE 'scheduled' END AS window_name,
       j.order_id, o.job_id, o.operation_id, o.step, o.status, o.machine_id, o.proposed_start,
       o.proposed_end
FROM dfjsp_internal.operation_status o
LEFT JOIN dfjsp.jobs j USING (job_id);
COMMENT ON VIEW dfjsp.windows IS
    'Each operation in one of three windows: finished (or cancelled), scheduled (or running, or '
    'paused), and waiting.';
