-- dfjsp_check(): what is odd in the data. None of it stops a run, so all are warnings.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_data(work dfjsp_internal.judged[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT false, 'no_machine', w.operation_id,
           format('operation "%s" has no row in operation_machines', w.operation_id)
    FROM unnest(work) w
    WHERE w.stage IN ('planned', 'unplanned') AND w.duration IS NULL AND NOT EXISTS (
        SELECT FROM dfjsp.operation_machines m WHERE m.operation_id = w.operation_id OFFSET 0)
    UNION ALL
    SELECT false, 'unlisted_machine', w.operation_id,
           format('operation "%s" is running on "%s", which is not one of its machines',
                  w.operation_id, w.actual_machine_id)
    FROM unnest(work) w
    WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL
      AND w.actual_machine_id IS NOT NULL AND NOT EXISTS (
        SELECT FROM dfjsp.operation_machines m
        WHERE m.operation_id = w.operation_id AND m.machine_id = w.actual_machine_id OFFSET 0)
    UNION ALL
    SELECT false, 'report_in_the_future', w.operation_id,
           format('operation "%s" has a report for %s, which is still to come', w.operation_id,
                  greatest(w.actual_start, w.actual_machine_end, w.actual_end))
    FROM unnest(work) w
    WHERE greatest(w.actual_start, w.actual_machine_end, w.actual_end)
          > (SELECT @extschema@.dfjsp_now() + interval '5 minutes')
    UNION ALL
    SELECT false, 'double_booked', w.actual_machine_id,
           format('"%s" is reported to be running %s operations at once',
                  w.actual_machine_id, count(*))
    FROM unnest(work) w
    JOIN dfjsp.machines m ON m.machine_id = w.actual_machine_id AND m.kind <> 'subcontractor'
    WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL
    GROUP BY w.actual_machine_id HAVING count(*) > 1
    UNION ALL
    SELECT false, 'not_a_fitter', m.machine_id,
           format('"%s" is named as a fitter, but its kind is %s', m.machine_id, m.kind)
    FROM dfjsp.machines m
    WHERE m.kind <> 'fitter' AND m.machine_id IN (SELECT w.named_fitter_id FROM unnest(work) w)
    UNION ALL
    SELECT false, 'due_before_release', j.job_id,
           format('job "%s" is due at %s, before its release at %s',
                  j.job_id, j.due_at, j.release_at)
    FROM dfjsp.jobs j
    WHERE j.due_at < j.release_at
      AND j.job_id IN (SELECT w.job_id FROM unnest(work) w
                       WHERE w.stage IN ('planned', 'unplanned'))
    UNION ALL
    SELECT false, 'no_working_time', m.machine_id,
           format('"%s" has calendar "%s", which has no shift and no overtime to come',
                  m.machine_id, m.calendar_id)
    FROM dfjsp.machines m
    WHERE m.calendar_id IS NOT NULL
      AND NOT EXISTS (SELECT FROM dfjsp.shifts s WHERE s.calendar_id = m.calendar_id)
      AND NOT EXISTS (SELECT FROM dfjsp.calendar_exceptions e
                      WHERE e.calendar_id = m.calendar_id AND e.working
                        AND e.ends_at > (SELECT @extschema@.dfjsp_now()))
$$;
