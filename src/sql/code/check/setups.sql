-- dfjsp_check(): work has its own setup and that of its change of family, and no other.
-- Paused work has none if it is still on its machine.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_setups(
    work dfjsp_internal.judged[], attendances dfjsp_internal.attendance[], run_id bigint,
    planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH queue AS (
        SELECT w.operation_id, w.stage, w.edited, w.machine_id, w.family,
               CASE WHEN w.continues_setup THEN w.actual_setup_start ELSE w.setup_start END
                   AS setup_start,
               w.continues_setup, w.start, w.machine_end,
               CASE WHEN w.stage <> 'started' THEN least(w.setup_start, w.start)
                    ELSE '-infinity' END AS since,
               w.own_setup, w.paused_at
        FROM unnest(work) w
        WHERE w.stage IN ('planned', 'started', 'overtaken') AND w.start <= w.machine_end
          AND (w.setup_start IS NOT NULL OR w.own_setup > '0'
               OR w.machine_id IN (TABLE dfjsp_internal.remembering_machines))
          -- Finished work that had been paused left its machine with its last stint.
          AND (w.stage <> 'started' OR w.actual_machine_end IS NULL
               OR w.machine_end <> w.actual_machine_end OR NOT EXISTS (
                   SELECT FROM dfjsp_internal.stints s
                   WHERE s.operation_id = w.operation_id AND s.starts_at >= w.start - interval '1 s'
                   OFFSET 0))
        UNION ALL
        SELECT NULL, 'started', false, p.machine_id, p.family, NULL, false, p.started_at,
               to_timestamp(ceil(date_part('epoch', p.ended_at))), '-infinity', NULL, NULL
        FROM dfjsp_internal.past_work p
        UNION ALL
        -- A setup whose own work comes later, or not at all, leaves the machine with its family.
        SELECT NULL, 'setup', false, w.actual_machine_id, w.family, NULL, false,
               w.actual_setup_start, greatest(w.actual_setup_start, r.machine_end, (
                   SELECT to_timestamp(ceil(date_part('epoch', max(p.ended_at))))
                   FROM dfjsp_internal.past_work p
                   WHERE p.machine_id = w.actual_machine_id
                     AND p.started_at <= w.actual_setup_start)),
               '-infinity', NULL, NULL
        FROM unnest(work) w
        -- One that began while other work ran there may count as having come after that work.
        LEFT JOIN unnest(work) r ON r.stage = 'started' AND r.machine_id = w.actual_machine_id
            AND r.start <= w.actual_setup_start AND r.machine_end > w.actual_setup_start
        WHERE w.actual_setup_start IS NOT NULL AND NOT w.continues_setup
        UNION ALL
        -- Fitting has no family.
        SELECT w.operation_id, 'fitting', w.edited, w.fitter_id, NULL, NULL, false,
               w.fitting_start, w.finish, w.fitting_start, NULL, NULL
        FROM unnest(work) w
        WHERE w.fitting_start <= w.finish
          AND w.fitter_id IN (TABLE dfjsp_internal.remembering_machines)
    ), changes AS (
        SELECT q.*, lag(q.family) OVER in_turn AS last_family,
               lag(q.stage) OVER in_turn AS last_stage,
               q.paused_at IS NOT NULL AS is_paused,
               lag(q.operation_id) OVER in_turn IS NULL
                   AND lag(q.machine_end) OVER in_turn = q.paused_at AS follows_stint,
               lag(q.edited, 1, false) OVER in_turn AS follows_edit,
               lag(q.machine_end) OVER in_turn > planned_at AS follows_open_work,
               -- Work of no length, or reports that end together, leave the order open.
               lag(q.machine_end, 2) OVER in_turn = lag(q.machine_end) OVER in_turn
                   AND lag(q.since, 2) OVER in_turn = lag(q.since) OVER in_turn
               OR lag(q.since) OVER in_turn = q.machine_end
               OR lead(q.machine_end) OVER in_turn = q.since AS tied
        FROM queue q
        WINDOW in_turn AS (PARTITION BY q.machine_id ORDER BY q.machine_end, q.since)
    ), needs AS (
        SELECT c.*, CASE WHEN c.follows_stint AND c.machine_id = (
                   -- A setup elsewhere has taken it off that machine.
                   SELECT CASE WHEN s.machine_id = o.actual_machine_id THEN s.machine_id END
                   FROM dfjsp_internal.stints s JOIN dfjsp.operations o USING (operation_id)
                   WHERE s.operation_id = c.operation_id ORDER BY s.place DESC LIMIT 1) THEN '0'
               ELSE make_interval(secs => ceil(date_part('epoch', coalesce(
                   exact.duration,
                   CASE WHEN c.family IS DISTINCT FROM c.last_family THEN other.duration END,
                   '0')))) + coalesce(c.own_setup, '0') END AS length,
               m.machine_id IS NOT NULL OR c.is_paused AS goes_by_family
        FROM changes c
        LEFT JOIN dfjsp.machines m ON m.machine_id = c.machine_id AND m.kind <> 'subcontractor'
            AND m.machine_id IN (SELECT machine_id FROM dfjsp.setups)
        LEFT JOIN dfjsp.setups exact ON exact.machine_id = m.machine_id
            AND exact.to_family = c.family AND exact.from_family = c.last_family
        LEFT JOIN dfjsp.setups other ON other.machine_id = m.machine_id
            AND other.to_family = c.family AND other.from_family IS NULL
        WHERE c.stage = 'planned' AND (m.machine_id IS NULL AND NOT c.is_paused
          OR c.tied IS NOT TRUE
          -- Whether a setup that no work has used still stands depends on the breakdowns since.
          AND c.last_stage IS DISTINCT FROM 'setup'
          AND c.machine_id NOT IN (
              SELECT k.machine_id FROM dfjsp.machines k WHERE k.kind = 'subcontractor')
          -- A fitter's finished fitting is not read, so what they did last is unknown.
          AND (c.follows_open_work OR c.machine_id NOT IN (
              SELECT k.machine_id FROM dfjsp.machines k WHERE k.kind = 'fitter')))
    )
    -- Work that the plan did not foresee, or that is gone, changes what a machine ran last.
    SELECT n.edited OR CASE
           -- How far a setup has come depends on the absences, and a run may find nobody for it.
           WHEN n.continues_setup AND a.is_served IS NOT NULL
                AND (NOT a.is_served OR dfjsp_internal.breakdowns_are_news(run_id)) THEN false
           ELSE n.follows_edit OR NOT n.goes_by_family OR n.machine_id NOT IN (
               SELECT w.machine_id FROM unnest(work) w
               WHERE w.stage IN ('unforeseen', 'deleted') AND w.machine_id IS NOT NULL
               UNION ALL
               SELECT w.actual_machine_id FROM unnest(work) w
               WHERE w.stage = 'overtaken' AND w.actual_machine_id <> w.machine_id
               UNION ALL
               SELECT w.actual_machine_id FROM unnest(work) w
               WHERE w.actual_setup_start > planned_at AND w.actual_machine_id IS NOT NULL
               UNION ALL
               -- The plan may have let other work use a setup whose own work has started since.
               SELECT o.actual_machine_id FROM unnest(work) w
               JOIN dfjsp.operations o USING (operation_id)
               WHERE w.stage = 'overtaken' AND o.actual_setup_start <= planned_at
                 AND o.actual_machine_id IS NOT NULL
               UNION ALL
               SELECT p.machine_id FROM dfjsp_internal.past_work p WHERE p.ended_at > planned_at
               UNION ALL
               -- A start that is reported late may take work off any machine that could have had it.
               SELECT c.machine_id FROM unnest(work) w
               JOIN dfjsp.reports r USING (operation_id)
               JOIN dfjsp.operation_machines c USING (operation_id)
               WHERE r.kind = 'start' AND r.at <= planned_at AND r.received_at > planned_at
               UNION ALL
               -- A pause or a resumption may be reported late, or be taken back.
               SELECT m.machine_id FROM dfjsp.machines m
               WHERE EXISTS (SELECT FROM dfjsp_internal.stints s
                             WHERE s.machine_id = m.machine_id OFFSET 0)
               UNION ALL
               SELECT unnest(ARRAY[w.machine_id, coalesce(w.actual_machine_id, w.machine_id)])
               FROM unnest(work) w
               WHERE coalesce(w.resume, w.resumed_at) IS NOT NULL AND w.machine_id IS NOT NULL)
           END,
           CASE WHEN NOT a.is_served AND s.worked >= n.length THEN 'unserved'
                ELSE 'wrong_setup' END,
           n.operation_id,
           format('operation "%s" needs %s on "%s" after %s, but has %s', n.operation_id,
                  coalesce('a setup of ' || nullif(n.length, '0'), 'no setup'), n.machine_id,
                  coalesce('family "' || n.last_family || '"', 'no family'),
                  coalesce(coalesce(a.worked, s.worked) || ' of working time from ' ||
                           n.setup_start, 'none'))
    FROM needs n
    LEFT JOIN dfjsp_internal.measure(ARRAY(
        SELECT (n.operation_id, 'setup', n.machine_id, n.setup_start, n.start,
                n.length)::dfjsp_internal.stretch
        FROM needs n WHERE n.setup_start IS NOT NULL)) s ON s.subject = n.operation_id
    LEFT JOIN unnest(attendances) a ON a.operation_id = n.operation_id AND a.activity = 'setup'
    -- A setup that has begun, or that needs an operator, may be over before its work can start.
    WHERE CASE WHEN n.continues_setup THEN coalesce(a.worked, s.worked) < n.length
               WHEN a.is_served IS NOT NULL
                   THEN n.length = '0' OR a.is_served AND a.worked <> n.length
               ELSE (n.setup_start IS NULL) <> (n.length = '0') OR s.worked <> n.length
                    OR NOT s.starts_at_work END
$$;
