-- dfjsp_check(): the plan follows the shop floor's reports.

-- A row that stands as its run wrote it can only differ from a report that came later.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_facts(
    work dfjsp_internal.judged[], attendances dfjsp_internal.attendance[],
    handovers dfjsp_internal.handover[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH reported AS (
        SELECT * FROM unnest(work) w WHERE w.stage IN ('started', 'overtaken', 'unforeseen')
    ), running AS (
        SELECT w.*, EXISTS (
                   SELECT FROM dfjsp.breakdowns b
                   WHERE b.machine_id = w.machine_id AND b.starts_at <= w.machine_end
                     AND (b.ends_at IS NULL OR b.ends_at > w.start) OFFSET 0)
               -- Its end may wait for the last pieces of the step before.
               OR w.operation_id IN (SELECT h.receiver_id FROM unnest(handovers) h) AS may_wait
        FROM reported w
        WHERE w.stage = 'started' AND w.actual_machine_end IS NULL AND w.paused_at IS NULL
          AND planned_at IS NOT NULL
    ), faults (operation_id, edited, fault) AS (
        SELECT w.operation_id, w.edited AND w.stage = 'started', CASE
            WHEN w.stage = 'unforeseen' THEN 'was reported without a place in the plan'
            WHEN coalesce(w.actual_start, w.actual_machine_end) IS NULL
                 AND w.actual_setup_start <> w.setup_start THEN 'had its setup reported anew'
            WHEN coalesce(w.actual_start, w.actual_machine_end) IS NULL
                THEN 'was skipped, or its report was taken back'
            WHEN w.stage = 'started' AND w.planned_status IS NOT NULL
                 -- Fitting that no fitter can do has no end.
                 AND (num_nulls(w.start, w.machine_end) > 0
                      OR w.finish IS NULL AND (w.edited OR w.fitting = '0'))
                THEN 'has started, but lacks a proposed start or end'
            WHEN w.machine_id IS DISTINCT FROM w.actual_machine_id
                 AND w.actual_machine_id IS NOT NULL
                THEN format('ran on "%s", but the plan has %s', w.actual_machine_id,
                            coalesce('"' || w.machine_id || '"', 'no machine'))
            WHEN w.first_start <> w.actual_start
                THEN format('started at %s, but the plan has %s', w.actual_start, w.first_start)
            WHEN w.resume <> w.resumed_at AND w.stage = 'overtaken'
                THEN format('went on at %s, but the plan has %s', w.resumed_at, w.resume)
            WHEN w.machine_end <> w.actual_machine_end
                THEN format('left its machine at %s, but the plan has %s',
                            w.actual_machine_end, w.machine_end)
            WHEN w.finish <> w.actual_end
                THEN format('ended at %s, but the plan has %s', w.actual_end, w.finish)
            WHEN w.machine_end < w.start OR w.finish < w.machine_end
                THEN 'does not have its start, machine end and end in that order' END
        FROM reported w
        UNION ALL
        SELECT w.operation_id, w.edited,
               format('is set up on "%s", but the plan has "%s"', w.actual_machine_id, w.machine_id)
        FROM unnest(work) w
        WHERE w.stage = 'planned' AND w.actual_setup_start IS NOT NULL AND w.paused_at IS NULL
          AND w.machine_id <> w.actual_machine_id AND w.duration IS NOT NULL
          AND dfjsp_internal.can_stay(w.operation_id, w.actual_machine_id, w.actual_setup_start)
        UNION ALL
        SELECT w.operation_id, w.edited,
               format('is running and should leave its machine %s, but the plan has %s',
                      CASE WHEN w.expected_machine_end IS NOT NULL OR w.machine_end < planned_at
                           THEN 'at ' || greatest(w.expected_machine_end, planned_at)
                           ELSE format('after %s of work', s.length) END, w.machine_end)
        FROM running w
        JOIN dfjsp_internal.measure(ARRAY(
            SELECT (r.operation_id, 'machining', r.machine_id,
                    least(greatest(r.start, r.counts_from), r.machine_end), r.machine_end,
                    coalesce(r.duration, make_interval(secs => dfjsp_internal.whole_machining(
                        r.operation_id, r.machine_id))))::dfjsp_internal.stretch
            FROM running r)) s ON s.subject = w.operation_id
        LEFT JOIN unnest(attendances) a
            ON a.operation_id = w.operation_id AND a.activity = 'machining'
        WHERE w.machine_end < greatest(w.expected_machine_end, planned_at)
           OR w.expected_machine_end IS NULL
              AND CASE WHEN a.is_served THEN a.worked ELSE s.worked END < s.length - w.slack
           OR NOT w.may_wait AND w.machine_end > planned_at AND CASE
              WHEN a.is_served IS NULL
                  THEN coalesce(w.machine_end > w.expected_machine_end,
                                s.worked > s.length + w.slack)
              -- Waiting for people or tools may put back an end that was announced.
              ELSE a.is_served AND w.expected_machine_end IS NULL
                   AND a.worked > s.length + w.slack END
    )
    SELECT f.edited, CASE WHEN f.edited THEN 'against_report' ELSE 'reported_since' END,
           f.operation_id, format('operation "%s" %s', f.operation_id, f.fault)
    FROM faults f WHERE f.fault IS NOT NULL
    UNION ALL
    SELECT false, 'overdue', w.operation_id,
           format('operation "%s" should have %s at %s, and nothing is reported',
                  w.operation_id, CASE WHEN w.resume IS NULL THEN 'started' ELSE 'gone on' END,
                  w.start)
    FROM unnest(work) w
    WHERE w.stage = 'planned'
      AND w.start < (SELECT @extschema@.dfjsp_now() - s.delay_tolerance FROM dfjsp.settings s)
$$;
