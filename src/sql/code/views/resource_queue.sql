-- What each operator and tool does next.

-- The bookings of running work that has left the plan's times, machine or people, moved to where it
-- is. Whoever the report names takes the place of the first who was booked for that skill.
CREATE OR REPLACE FUNCTION dfjsp_internal.moved_bookings(
    operation text, machine text, operator text, since timestamptz, until timestamptz)
RETURNS TABLE (skill text, resource_id text, amount numeric, starts_at timestamptz,
               ends_at timestamptz)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 2
SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    RETURN QUERY
    WITH planned AS (
        SELECT b.skill, b.resource_id, max(b.amount) AS amount,
               row_number() OVER (PARTITION BY b.skill
                                  ORDER BY b.resource_id IS DISTINCT FROM operator,
                                           min(b.starts_at), b.resource_id COLLATE "C") AS turn
        FROM dfjsp_internal.booked b WHERE b.operation_id = operation AND b.activity = 'machining'
        GROUP BY b.skill, b.resource_id
    ), machine_time AS MATERIALIZED (
        SELECT dfjsp_internal.time_served(
                   operation, machine, 'machining',
                   dfjsp_internal.working_time(m.calendar_id, since, until)) AS worked
        FROM dfjsp.machines m WHERE m.machine_id = machine
    )
    SELECT n.skill, r.id, coalesce(p.amount, least(n.amount, 1)), lower(t), upper(t)
    FROM dfjsp_internal.skills_needed(operation, machine, 'machining') n
    LEFT JOIN planned p ON p.skill = n.skill
    CROSS JOIN LATERAL (SELECT CASE WHEN coalesce(p.turn, 1) = 1 AND operator = ANY (n.resources)
                                    THEN operator ELSE p.resource_id END) r (id)
    CROSS JOIN machine_time m
    CROSS JOIN LATERAL unnest(
        CASE WHEN n.kind = 'tool' THEN multirange(tstzrange(since, until))
             ELSE m.worked * dfjsp_internal.time_present(ARRAY[r.id], since, until) END) t
    WHERE r.id IS NOT NULL;
END
$$;

-- The applied plan's bookings, corrected by what has been reported since. Paused work has none
-- until a run has planned its rest.
CREATE OR REPLACE VIEW dfjsp_internal.bookings_ahead AS
WITH running AS (
    SELECT w.operation_id, w.machine_id, o.operator, w.stint_start AS starts_at, w.machine_end,
           (o.proposed_machine_id, o.proposed_machine_end,
            coalesce(o.proposed_resume, greatest(o.proposed_start, o.resumed_at)))
           IS DISTINCT FROM (w.machine_id, w.machine_end, w.stint_start)
           OR EXISTS (SELECT FROM dfjsp_internal.booked b
                      JOIN dfjsp_internal.skilled s ON s.skill = b.skill
                      WHERE b.operation_id = w.operation_id AND b.activity = 'machining'
                        AND s.resource_id = o.operator
                      GROUP BY b.skill HAVING bool_and(b.resource_id <> o.operator)) AS has_moved
    FROM dfjsp_internal.work w JOIN dfjsp.operations o USING (operation_id)
    WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL AND w.paused_at IS NULL
      AND w.settled IS NOT TRUE AND EXISTS (SELECT FROM dfjsp.needs)
)
SELECT b.operation_id, b.activity, b.skill, b.resource_id, b.amount, b.starts_at, b.ends_at,
       CASE WHEN o.actual_start IS NOT NULL AND o.paused_at IS NULL
                 OR b.activity = 'setup'
                    AND o.actual_setup_start >= coalesce(o.paused_at, '-infinity')
            THEN 'running' ELSE 'scheduled' END AS status
FROM dfjsp_internal.booked b
JOIN dfjsp_internal.operation_status o USING (operation_id)
WHERE CASE o.status WHEN 'scheduled' THEN true
                    WHEN 'paused' THEN o.proposed_resume >= o.paused_at END
   OR b.activity = 'machining'
      AND b.operation_id IN (SELECT r.operation_id FROM running r WHERE NOT r.has_moved)
UNION ALL
SELECT r.operation_id, 'machining', b.skill, b.resource_id, b.amount, b.starts_at, b.ends_at,
       'running'
FROM running r
CROSS JOIN LATERAL dfjsp_internal.moved_bookings(
    r.operation_id, r.machine_id, r.operator, r.starts_at, r.machine_end) b
WHERE r.has_moved;

CREATE OR REPLACE VIEW dfjsp.resource_queue AS
SELECT b.resource_id, r.name AS resource_name, r.kind, b.position,
       j.order_id, o.job_id, j.name AS job_name, b.operation_id, o.name AS operation_name, o.step,
       o.machine_id, b.activity, b.skill, b.amount, b.status, o.planned_priority AS priority,
       b.starts_at, b.ends_at, b.length, j.due_at,
       o.actual_start IS NOT NULL AND o.paused_at IS NULL
       OR NOT EXISTS (SELECT FROM dfjsp_internal.waits x
                      WHERE x.operation_id = b.operation_id OFFSET 0) AS ready
FROM (SELECT resource_id, operation_id, activity, skill, status, max(amount) AS amount,
             min(starts_at) AS starts_at, max(ends_at) AS ends_at,
             make_interval(secs => sum(extract(epoch FROM ends_at - starts_at))) AS length,
             row_number() OVER (PARTITION BY resource_id
                                ORDER BY status <> 'running', min(starts_at), max(ends_at),
                                         operation_id COLLATE "C", skill COLLATE "C") AS position
      FROM dfjsp_internal.bookings_ahead
      GROUP BY resource_id, operation_id, activity, skill, status) b
JOIN dfjsp.resources r USING (resource_id)
JOIN dfjsp_internal.operation_status o USING (operation_id)
JOIN dfjsp.jobs j USING (job_id)
ORDER BY b.resource_id, b.position;
COMMENT ON VIEW dfjsp.resource_queue IS
    'The setups and machining ahead of each operator and tool, in order, beginning with what is '
    'running.';
