-- dfjsp_check(): what is odd in the data. None of it stops a run, so all are warnings.

-- In a table, PostgreSQL reads a bare 2 as two seconds. Where most work takes half an hour or more,
-- less than a minute is likelier to be that slip than to be meant.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_units(work dfjsp_internal.judged[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH open AS (
        SELECT w.operation_id, w.fitting, w.transfer FROM unnest(work) w
        WHERE w.stage NOT IN ('skipped', 'cancelled', 'deleted') AND w.actual_machine_end IS NULL
    ), choices AS (
        SELECT o.operation_id, c.machine_id, c.setup,
               CASE WHEN c.per_piece = '0' THEN c.duration ELSE make_interval(
                   secs => dfjsp_internal.whole_machining(o.operation_id, c.machine_id))
               END AS duration
        FROM open o,
        LATERAL (SELECT machine_id, duration, setup, per_piece FROM dfjsp.operation_machines
                 WHERE operation_id = o.operation_id OFFSET 0) c
    ), lengths (subject, what, length) AS (
        SELECT c.operation_id,
               format('the duration of operation "%s" on "%s"', c.operation_id, c.machine_id),
               c.duration
        FROM choices c
        UNION ALL
        SELECT c.operation_id,
               format('the setup of operation "%s" on "%s"', c.operation_id, c.machine_id), c.setup
        FROM choices c
        UNION ALL
        SELECT o.operation_id, format('the %s of operation "%s"', l.what, o.operation_id), l.length
        FROM open o,
        LATERAL (VALUES ('fitting', o.fitting), ('transfer', o.transfer)) l (what, length)
        UNION ALL
        SELECT p.after_id, format('the lag of operation "%s" after "%s"', p.after_id, p.before_id),
               p.lag
        FROM dfjsp.precedences p JOIN open o ON o.operation_id = p.after_id
        UNION ALL
        SELECT s.machine_id, format('a setup of "%s" for family "%s"', s.machine_id, s.to_family),
               s.duration
        FROM dfjsp.setups s
    )
    SELECT false, 'very_short', l.subject,
           format('%s is %s, among work of hours; a number without a unit counts as seconds',
                  l.what, l.length)
    FROM lengths l
    WHERE l.length > '0' AND l.length < '1 minute'
      AND (SELECT 2 * count(*) FILTER (WHERE c.duration >= '30 minutes') >= greatest(count(*), 1)
           FROM choices c WHERE c.duration > '0')
    UNION ALL
    SELECT false, 'too_long', c.operation_id,
           format('operation "%s" would take over 3650 days on "%s", so it is not planned there',
                  c.operation_id, c.machine_id)
    FROM choices c
    WHERE c.duration >= '3650 days' AND dfjsp_internal.takes_too_long(c.operation_id, c.machine_id)
$$;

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
    WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL AND w.paused_at IS NULL
      AND w.actual_machine_id IS NOT NULL AND NOT EXISTS (
        SELECT FROM dfjsp.operation_machines m
        WHERE m.operation_id = w.operation_id AND m.machine_id = w.actual_machine_id OFFSET 0)
    UNION ALL
    SELECT false, 'report_in_the_future', w.operation_id,
           format('operation "%s" has a report for %s, which is still to come', w.operation_id,
                  r.at)
    FROM unnest(work) w,
    LATERAL (SELECT greatest(w.actual_start, w.actual_machine_end, w.actual_end, w.paused_at,
                             w.resumed_at, w.counts_from) AS at) r
    WHERE r.at > (SELECT @extschema@.dfjsp_now() + interval '5 minutes')
    UNION ALL
    SELECT false, 'double_booked', w.actual_machine_id,
           format('"%s" is reported to be running %s operations at once',
                  w.actual_machine_id, count(*))
    FROM unnest(work) w
    JOIN dfjsp.machines m ON m.machine_id = w.actual_machine_id AND m.kind <> 'subcontractor'
    WHERE w.actual_start IS NOT NULL AND w.actual_machine_end IS NULL AND w.paused_at IS NULL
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
    SELECT false, 'unused_setup', m.machine_id,
           format('"%s" is a subcontractor, so its rows in setups have no effect', m.machine_id)
    FROM dfjsp.machines m
    WHERE m.kind = 'subcontractor' AND m.machine_id IN (SELECT s.machine_id FROM dfjsp.setups s)
    UNION ALL
    SELECT * FROM dfjsp_internal.check_units(work)
    UNION ALL
    SELECT false, 'no_working_time', m.id,
           format('"%s" has calendar "%s", which has no shift and no overtime to come',
                  m.id, m.calendar_id)
    FROM (SELECT machine_id, calendar_id FROM dfjsp.machines
          UNION ALL SELECT resource_id, calendar_id FROM dfjsp.resources) m (id, calendar_id)
    WHERE m.calendar_id IS NOT NULL
      AND NOT EXISTS (SELECT FROM dfjsp.shifts s WHERE s.calendar_id = m.calendar_id)
      AND NOT EXISTS (SELECT FROM dfjsp.calendar_exceptions e
                      WHERE e.calendar_id = m.calendar_id AND e.working
                        AND e.ends_at > (SELECT @extschema@.dfjsp_now()))
$$;

-- A part that nothing waits for, because its assembly has no such step.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_parts(work dfjsp_internal.judged[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT false, 'no_assembly_step', p.job_id,
           format('job "%s" is part of "%s", which has no step%s, so nothing waits for it',
                  p.job_id, p.part_of, ' from ' || p.part_of_step || ' on')
    FROM (SELECT DISTINCT w.job_id, w.part_of, w.part_of_step FROM unnest(work) w
          WHERE w.part_of IS NOT NULL AND NOT w.cancelled AND w.stage <> 'skipped'
            AND w.actual_machine_end IS NULL) p
    WHERE NOT EXISTS (SELECT FROM dfjsp.operations o
                      WHERE o.job_id = p.part_of AND o.rework_of IS NULL
                        AND (o.step < p.part_of_step) IS NOT TRUE OFFSET 0)
$$;

-- What is odd in the operators, tools and needs.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_skills(work dfjsp_internal.judged[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT false, 'unknown_skill', n.skill,
           format('no resource has the skill "%s", which %s needs', n.skill, coalesce(
               'operation "' || min(n.operation_id COLLATE "C") || '"',
               'work on "' || min(n.machine_id COLLATE "C") || '"'))
    FROM dfjsp.needs n
    WHERE NOT EXISTS (SELECT FROM dfjsp_internal.skilled s WHERE s.skill = n.skill)
      AND (n.operation_id IS NULL OR n.operation_id IN (
          SELECT w.operation_id FROM unnest(work) w
          WHERE w.stage <> 'skipped' AND w.actual_machine_end IS NULL))
    GROUP BY n.skill
    UNION ALL
    SELECT false, 'mixed_skill', s.skill,
           format('skill "%s" is of two kinds: operator "%s" has it, and so does tool "%s"',
                  s.skill, min(s.resource_id COLLATE "C") FILTER (WHERE s.kind = 'operator'),
                  min(s.resource_id COLLATE "C") FILTER (WHERE s.kind = 'tool'))
    FROM dfjsp_internal.skilled s GROUP BY s.skill HAVING count(DISTINCT s.kind) > 1
$$;
