-- Where each operation stands at this moment, by the reports and the applied plan.

-- The planner costs the search for a missed scan for every row, though history never gets that far,
-- and would switch on JIT compilation for it. It charges EXISTS for one of the rows that it
-- expects, so generate_series() divides that cost by 100.
CREATE OR REPLACE VIEW dfjsp_internal.operation_status AS
SELECT o.operation_id, o.job_id, o.step, o.name, o.fitting, o.transfer, o.family, o.urgent,
       o.rework_of, o.pinned_machine_id, o.pinned_start, o.actual_machine_id, o.actual_start,
       o.actual_machine_end, o.actual_end, o.expected_machine_end, o.operator,
       o.proposed_machine_id, o.proposed_setup_start, o.proposed_start, o.proposed_machine_end,
       o.proposed_fitter_id, o.proposed_fitting_start, o.proposed_end, o.planned_status,
       o.planned_priority, o.ran_late, o.settled, o.expected_reported_at,
       CASE WHEN coalesce(o.actual_start, o.actual_machine_end) IS NULL
              OR o.proposed_resume >= o.paused_at
            THEN o.proposed_machine_id
            ELSE coalesce(o.actual_machine_id, o.proposed_machine_id) END AS machine_id,
       CASE
           WHEN o.actual_end IS NOT NULL THEN 'finished'
           WHEN o.actual_machine_end IS NOT NULL THEN
               CASE WHEN o.fitting = '0' OR o.planned_status = 'finished'
                      OR greatest(o.proposed_end,
                                  o.actual_machine_end + extract(epoch FROM o.fitting)
                                                         * interval '1 second')
                         <= (SELECT @extschema@.dfjsp_now())
                         -- Fitting that no fitter can do was planned without an end.
                         AND (o.proposed_end IS NOT NULL OR o.proposed_machine_end IS NULL)
                    THEN 'finished' ELSE 'running' END
           WHEN o.actual_start IS NOT NULL AND o.paused_at IS NULL THEN 'running'
           -- A missed scan: a later step has been begun. But work that sends pieces ahead, and was
           -- interrupted, is over only when a later step is.
           WHEN o.actual_start IS NULL AND o.rework_of IS NULL
                AND (o.settled AND o.planned_status IS DISTINCT FROM 'cancelled' OR EXISTS (
               SELECT generate_series(1, 100) FROM dfjsp.operations later
               WHERE later.job_id = o.job_id AND later.step > o.step
                 AND coalesce(later.actual_start, later.actual_machine_end, later.actual_end)
                     IS NOT NULL
                 AND (o.send_ahead IS NULL OR o.fitting > '0' OR NOT EXISTS (
                     SELECT FROM dfjsp.interruptions i
                     WHERE i.operation_id = o.operation_id AND later.actual_machine_end IS NULL
                     OFFSET 0))))
               THEN 'finished'
           WHEN o.job_id IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled) THEN 'cancelled'
           WHEN o.planned_status = 'blocked' AND o.proposed_start IS NULL THEN 'blocked'
           WHEN o.actual_start IS NOT NULL THEN 'paused'
           WHEN o.proposed_start IS NOT NULL THEN 'scheduled'
           ELSE 'waiting'
       END AS status,
       o.actual_setup_start, o.send_ahead, o.release_at AS operation_release_at, o.may_pause,
       o.good, o.scrap, o.proposed_resume, o.progress_at, o.paused_at, o.resumed_at
FROM dfjsp.operations o;
