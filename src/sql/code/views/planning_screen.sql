-- The paper's screen and its three windows.

-- As a subquery it would be costed for every row, and switch on JIT compilation for small queries.
CREATE OR REPLACE FUNCTION dfjsp_internal.shortest_duration(id text) RETURNS interval
LANGUAGE plpgsql STABLE SECURITY DEFINER COST 1 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT min(c.duration) FROM dfjsp.operation_machines c WHERE c.operation_id = id);
END
$$;

CREATE OR REPLACE VIEW dfjsp.planning_screen AS
SELECT j.order_id, r.name AS order_name, o.job_id, j.name AS job_name, j.category,
       o.operation_id, o.name AS operation_name, o.step,
       coalesce(c.duration, dfjsp_internal.shortest_duration(o.operation_id)) AS duration,
       o.fitting, o.status,
       coalesce(o.planned_priority, CASE WHEN o.urgent OR j.urgent THEN 'urgent'
                                         WHEN o.rework_of IS NOT NULL THEN 'rework'
                                         ELSE 'normal' END) AS priority,
       o.urgent OR j.urgent AS urgent,
       o.machine_id, m.name AS machine_name, o.proposed_start, o.proposed_end,
       o.proposed_fitter_id AS fitter_id, o.actual_start, o.actual_end, j.due_at
FROM dfjsp_internal.operation_status o
LEFT JOIN dfjsp.jobs j USING (job_id)
LEFT JOIN dfjsp.orders r ON r.order_id = j.order_id
LEFT JOIN dfjsp.machines m ON m.machine_id = o.machine_id
LEFT JOIN dfjsp.operation_machines c
  ON c.operation_id = o.operation_id AND c.machine_id = o.machine_id;
COMMENT ON VIEW dfjsp.planning_screen IS
    'A row for each operation: what it is, where it stands, and where and when it is planned.';

CREATE OR REPLACE VIEW dfjsp.windows AS
SELECT CASE WHEN status = 'finished' THEN 'finished'
            WHEN status IN ('running', 'scheduled') THEN 'scheduled'
            ELSE 'waiting' END AS window_name,
       order_id, job_id, operation_id, step, status, machine_id, proposed_start, proposed_end
FROM dfjsp.planning_screen;
COMMENT ON VIEW dfjsp.windows IS
    'Each operation in one of three windows: finished, scheduled (or running), and waiting.';
