-- When the applied plan keeps a machine for work that nobody is doing: within a phase that needs
-- operators, and between such a setup and the start.

-- The bookings say nothing of the time before their run. `holds` is false once a report has put the
-- work elsewhere in time or place. Released views read this one, so it calls none of our functions.
CREATE OR REPLACE VIEW dfjsp_internal.pauses AS
SELECT o.operation_id, p.activity, upper(b.worked) AS worked_until,
       multirange(tstzrange(least(p.until, greatest(p.since, least(lower(b.worked), (
           SELECT r.planned_at
           FROM dfjsp_internal.applied_plan JOIN dfjsp.runs r USING (run_id))))),
           p.until)) - coalesce(b.worked, '{}') AS during,
       o.actual_machine_end IS NULL
       AND CASE WHEN o.actual_start IS NULL THEN true
                WHEN o.paused_at IS NOT NULL THEN (o.proposed_resume >= o.paused_at) IS TRUE
                ELSE o.actual_start = o.proposed_start
                     AND o.actual_machine_id = o.proposed_machine_id
                     AND coalesce(o.resumed_at = o.proposed_resume, true)
           END AS holds
FROM dfjsp.operations o
CROSS JOIN LATERAL (
    SELECT coalesce(o.proposed_resume, greatest(o.proposed_start, o.resumed_at))) s (goes_on)
CROSS JOIN LATERAL (VALUES ('setup', o.proposed_setup_start, s.goes_on),
                           ('machining', s.goes_on, o.proposed_machine_end)
) p (activity, since, until)
CROSS JOIN LATERAL (
    SELECT range_agg(tstzrange(b.starts_at, b.ends_at)) AS worked FROM dfjsp_internal.booked b
    WHERE b.operation_id = o.operation_id AND b.activity = p.activity
      AND NOT EXISTS (SELECT FROM dfjsp.resources r
                      WHERE r.resource_id = b.resource_id AND r.kind = 'tool' OFFSET 0)) b
WHERE p.since < p.until
  AND (b.worked IS NOT NULL
       -- A setup that was done before the run has no bookings left.
       OR p.activity = 'setup' AND o.actual_setup_start IS NOT NULL AND EXISTS (
           SELECT FROM dfjsp.needs n JOIN dfjsp_internal.skilled s USING (skill)
           WHERE (n.operation_id = o.operation_id OR n.operation_id IS NULL)
             AND coalesce(n.machine_id, o.proposed_machine_id) = o.proposed_machine_id
             AND n.during <> 'machining' AND s.kind = 'operator' OFFSET 0));
