\set ECHO none
-- What must hold after any run, worked out from the tables alone. For small shops.
-- Call remember() before the run and audit() after it.

CREATE TABLE earlier AS TABLE dfjsp.operations;
CREATE TABLE earlier_interruptions AS TABLE dfjsp.interruptions;

CREATE PROCEDURE remember() LANGUAGE sql AS $$
    DELETE FROM earlier;
    DELETE FROM earlier_interruptions;
    INSERT INTO earlier TABLE dfjsp.operations;
    INSERT INTO earlier_interruptions TABLE dfjsp.interruptions;
$$;

CREATE VIEW last_run AS SELECT * FROM dfjsp.runs ORDER BY run_id DESC LIMIT 1;
-- What is left of paused work counts as unstarted, and starts when it goes on.
CREATE VIEW work AS
SELECT o.*, o.planned_priority AS priority,
       o.status NOT IN ('running', 'finished', 'cancelled') AS unstarted,
       o.status IN ('scheduled', 'paused') AND o.proposed_start IS NOT NULL AS is_placed,
       coalesce(o.proposed_resume, o.proposed_start) AS planned_start,
       greatest(j.release_at, o.operation_release_at) AS released_at, j.due_at, j.on_hold,
       j.cancelled, j.quantity, j.weight, j.part_of, j.part_of_step,
       j.urgent OR o.urgent AS flagged
FROM dfjsp_internal.operation_status o JOIN dfjsp.jobs j USING (job_id);

CREATE FUNCTION hours(length interval) RETURNS numeric LANGUAGE sql
RETURN extract(epoch FROM length) / 3600;

-- The objectives of each plan of the last run, from its rows.
CREATE VIEW recomputed AS
WITH w AS MATERIALIZED (TABLE work), rows AS (
    SELECT p.plan_id, w.job_id, CASE WHEN NOT w.cancelled THEN w.due_at END AS due_at, w.status,
           w.unstarted, w.flagged, w.weight,
           coalesce(o.proposed_resume, o.proposed_start) AS proposed_start,
           o.proposed_end, coalesce(e.proposed_resume, e.proposed_start) AS previous_start,
           o.proposed_machine_id <> e.proposed_machine_id AS reassigned
    FROM dfjsp.pareto p CROSS JOIN w
    LEFT JOIN dfjsp.plan_operations o USING (plan_id, operation_id)
    LEFT JOIN earlier e ON e.operation_id = w.operation_id
                       AND (SELECT reason FROM last_run) <> 'initial'
                       -- Work that was paused since had no place in the earlier plan.
                       AND (w.paused_at IS NULL OR e.proposed_resume >= w.paused_at)
), jobs AS (
    SELECT plan_id, weight, max(proposed_end) AS done_at, bool_or(flagged AND unstarted) AS urgent,
           CASE WHEN bool_and(status = 'finished' OR proposed_end IS NOT NULL)
                THEN hours(max(proposed_end) - due_at) END AS late,
           sum(abs(hours(proposed_start - previous_start))) FILTER (WHERE unstarted) AS shifted,
           count(*) FILTER (WHERE unstarted AND proposed_start <> previous_start) AS moved,
           count(*) FILTER (WHERE unstarted AND reassigned) AS reassigned
    FROM rows GROUP BY plan_id, job_id, due_at, weight
    HAVING bool_or(status NOT IN ('finished', 'cancelled'))
)
SELECT plan_id, round(hours(greatest(max(done_at), dfjsp_now()) - dfjsp_now()), 4) AS makespan,
       round(coalesce(max(abs(late)), 0), 4) AS due_deviation,
       round(coalesce(sum(shifted), 0), 4) AS instability,
       round(coalesce(sum(weight * greatest(late, 0)), 0), 4) AS tardiness,
       count(*) FILTER (WHERE late > 0) AS late_jobs, sum(moved) AS moved,
       sum(reassigned) AS reassigned
FROM jobs GROUP BY plan_id;

CREATE VIEW stated AS
SELECT plan_id, round(hours(makespan), 4) AS makespan,
       round(hours(due_deviation), 4) AS due_deviation, round(hours(instability), 4) AS instability,
       round(hours(tardiness), 4) AS tardiness, late_jobs, moved, reassigned
FROM dfjsp.pareto;

-- Each plan's objectives in use, and the value that the selection minimises.
CREATE VIEW scored AS
SELECT p.plan_id, p.selected, array_agg(v.hours ORDER BY v.name) FILTER (WHERE u.used) AS point,
       sum(CASE WHEN s.selection = v.name THEN v.hours
                WHEN s.selection = 'balanced' AND u.used THEN v.hours * v.weight END) AS score
FROM dfjsp.pareto p, dfjsp.settings s,
LATERAL (VALUES ('makespan', hours(p.makespan), s.makespan_weight),
                ('due_deviation', hours(p.due_deviation), s.due_deviation_weight),
                ('instability', hours(p.instability), s.instability_weight),
                ('tardiness', hours(p.tardiness), s.tardiness_weight)) v (name, hours, weight),
LATERAL (SELECT v.name = ANY (s.objectives) OR v.name = s.selection AS used) u
GROUP BY p.plan_id, p.selected;

-- Urgent lateness is compared before any objective, so sets are judged only where there is none.
CREATE VIEW set_faults (fault) AS
SELECT format('a plan states %s, but its rows give %s', s, r)
FROM stated s JOIN recomputed r USING (plan_id) WHERE to_jsonb(s) <> to_jsonb(r)
UNION ALL
SELECT format('%s plans, %s selected', count(*), count(*) FILTER (WHERE selected))
FROM dfjsp.pareto
HAVING count(*) FILTER (WHERE selected) <> 1 OR count(*) > (SELECT max_plans FROM dfjsp.settings)
UNION ALL
SELECT format('a plan ends at %s, before the lower bound %s', p.finish_at, r.lower_bound)
FROM dfjsp.pareto p, last_run r WHERE p.finish_at < r.lower_bound
UNION ALL
SELECT format('the plan %s (score %s) beats %s (score %s)', a.point, a.score, b.point, b.score)
FROM scored a JOIN scored b ON a.plan_id <> b.plan_id
WHERE (b.selected AND a.score < b.score - 1e-6 OR
       (SELECT bool_and(x <= y) AND bool_or(x < y) FROM unnest(a.point, b.point) u (x, y)))
  AND NOT EXISTS (SELECT FROM work WHERE flagged AND status <> 'finished' AND due_at IS NOT NULL)
  -- The selected plan also pays for reshuffling and risk.
  AND NOT (b.selected AND (SELECT selection = 'balanced' AND reshuffling_weight + risk_weight > 0
                           FROM dfjsp.settings));

-- Each operation of a part, and the step of its assembly that waits for it.
CREATE VIEW parts AS
SELECT o.operation_id AS before_id, (
           SELECT a.operation_id FROM dfjsp.operations a
           WHERE a.job_id = j.part_of AND a.rework_of IS NULL
             AND a.step >= coalesce(j.part_of_step, a.step) ORDER BY a.step LIMIT 1) AS after_id
FROM dfjsp.jobs j JOIN dfjsp.operations o USING (job_id)
WHERE j.part_of IS NOT NULL AND NOT j.cancelled;

-- Unstarted work and what it waits for.
CREATE VIEW waits AS
WITH w AS MATERIALIZED (SELECT * FROM work WHERE unstarted)
SELECT b.operation_id AS before_id, a.operation_id AS after_id
FROM w b JOIN w a ON a.job_id = b.job_id
 AND (b.step, b.rework_of IS NOT NULL) < (a.step, a.rework_of IS NOT NULL)
UNION ALL
SELECT p.before_id, p.after_id
FROM dfjsp.precedences p
JOIN w b ON b.operation_id = p.before_id JOIN w a ON a.operation_id = p.after_id
UNION ALL
SELECT p.before_id, p.after_id
FROM parts p JOIN w b ON b.operation_id = p.before_id JOIN w a ON a.operation_id = p.after_id;

CREATE FUNCTION works_between(machine text, since timestamptz, until timestamptz) RETURNS boolean
LANGUAGE sql
RETURN NOT isempty(dfjsp_internal.working_time(
    (SELECT calendar_id FROM dfjsp.machines WHERE machine_id = machine), since, until));

CREATE VIEW plan_faults (fault) AS
WITH w AS MATERIALIZED (TABLE work), arcs AS MATERIALIZED (TABLE waits), ranks AS (
    SELECT w.*, array_position('{urgent,rework,delayed,normal}', w.priority) AS class FROM w
    WHERE w.is_placed
)
SELECT message FROM faults
UNION ALL
-- A run says so when it leaves started work without what it needs.
SELECT c.message FROM dfjsp_check() c
WHERE EXISTS (SELECT FROM dfjsp.needs)
  AND (c.code IN ('across_absence', 'taken_off') OR c.code = 'unserved' AND c.subject NOT IN (
           SELECT subject FROM dfjsp.warnings WHERE code = 'unserved'))
UNION ALL
SELECT format('the run changed a report or a pin of "%s"', w.operation_id)
FROM w JOIN earlier e USING (operation_id)
WHERE (w.actual_machine_end, w.actual_end, w.pinned_machine_id, w.pinned_start, w.good, w.scrap,
       w.paused_at) IS DISTINCT FROM
      (e.actual_machine_end, e.actual_end, e.pinned_machine_id, e.pinned_start, e.good, e.scrap,
       e.paused_at)
   OR EXISTS (
       WITH now AS (
           SELECT w.actual_machine_id, w.actual_start, w.expected_machine_end, w.operator
           WHERE w.actual_start IS NOT NULL
           UNION ALL
           SELECT machine_id, started_at, expected_machine_end, operator FROM dfjsp.interruptions
           WHERE operation_id = w.operation_id
       ), was AS (
           SELECT e.actual_machine_id, e.actual_start, e.expected_machine_end, e.operator
           WHERE e.actual_start IS NOT NULL
           UNION ALL
           SELECT machine_id, started_at, expected_machine_end, operator FROM earlier_interruptions
           WHERE operation_id = w.operation_id)
       (TABLE now EXCEPT TABLE was) UNION ALL (TABLE was EXCEPT TABLE now))
UNION ALL
SELECT format('"%s" has the class %s', r.operation_id, r.priority)
FROM ranks r,
LATERAL (SELECT least(CASE WHEN r.flagged THEN 1 WHEN r.rework_of IS NOT NULL THEN 2 ELSE 4 END,
                      min(a.class)) AS class
         FROM arcs JOIN ranks a ON a.operation_id = arcs.after_id
         WHERE arcs.before_id = r.operation_id) due
WHERE r.class > due.class
UNION ALL
SELECT format('"%s" is %s for no reason', w.operation_id, w.planned_status)
FROM w, dfjsp.settings s
WHERE w.unstarted AND NOT w.is_placed
  AND NOT EXISTS (SELECT FROM arcs JOIN w b ON b.operation_id = arcs.before_id
                  WHERE arcs.after_id = w.operation_id AND NOT b.is_placed)
  AND CASE w.planned_status
      WHEN 'waiting' THEN NOT w.on_hold AND (
          num_nonnulls(s.window_operations, s.horizon) = 0 OR w.flagged OR w.rework_of IS NOT NULL
          OR w.paused_at IS NOT NULL
          OR (SELECT reason FROM last_run) <> 'initial' AND w.operation_id IN (
              SELECT operation_id FROM earlier WHERE proposed_start IS NOT NULL))
      ELSE w.may_pause AND NOT EXISTS (SELECT FROM dfjsp.breakdowns WHERE ends_at IS NULL)
           AND NOT EXISTS (SELECT FROM dfjsp.absences WHERE ends_at IS NULL) END
UNION ALL
SELECT format('"%s" of a cancelled job is %s', w.operation_id, w.planned_status)
FROM w WHERE w.status = 'cancelled' AND w.planned_status <> 'cancelled'
UNION ALL
SELECT format('"%s" could start before %s', w.operation_id, w.planned_start)
FROM w,
LATERAL (SELECT greatest(dfjsp_now(), w.released_at, max(b.proposed_end + b.transfer),
                         max(b.proposed_end + p.lag)) AS at
         FROM w b LEFT JOIN dfjsp.precedences p
             ON p.before_id = b.operation_id AND p.after_id = w.operation_id
         WHERE p.lag IS NOT NULL OR b.job_id = w.job_id AND b.operation_id <> w.operation_id
           AND (b.proposed_end <= w.planned_start OR b.step < w.step)
           OR b.part_of = w.job_id AND (b.operation_id, w.operation_id) IN (TABLE parts)) ready,
LATERAL (SELECT greatest(dfjsp_now(), max(u.until)) AS at
         FROM w b, LATERAL (VALUES (b.proposed_machine_id, b.proposed_machine_end),
                                   (b.proposed_fitter_id, b.proposed_end)) u (machine_id, until)
         WHERE u.machine_id = w.proposed_machine_id AND u.until <= w.planned_start
           AND b.operation_id <> w.operation_id) free
WHERE w.is_placed AND w.pinned_start IS NULL AND w.may_pause
  -- Work with needs stays where it was booked, even if its setup falls away and it needs nobody.
  AND NOT EXISTS (SELECT FROM dfjsp.needs n
                  WHERE coalesce(n.operation_id, w.operation_id) = w.operation_id
                    AND coalesce(n.machine_id, w.proposed_machine_id) = w.proposed_machine_id)
  -- A setup that has begun is finished, even where its work then leaves the machine to others.
  AND NOT EXISTS (SELECT FROM w s
                  WHERE s.unstarted AND s.actual_setup_start IS NOT NULL
                    AND s.actual_machine_id = w.proposed_machine_id
                    AND (s.planned_start <= w.planned_start) IS NOT TRUE
                    AND free.at = dfjsp_now())
  -- The work that came next after frozen work stays behind it, even on another machine.
  AND NOT EXISTS (SELECT FROM earlier e, earlier f, dfjsp.settings s
                  WHERE e.operation_id = w.operation_id
                    AND e.proposed_machine_id <> w.proposed_machine_id
                    AND f.proposed_machine_id = e.proposed_machine_id
                    AND f.proposed_start < least(e.proposed_start, dfjsp_now() + s.freeze_time)
                    AND s.freeze_time > '0')
  AND (w.priority <> 'normal' OR NOT (SELECT keep_starts OR just_in_time FROM dfjsp.settings))
  AND works_between(w.proposed_machine_id, ready.at, w.planned_start)
  AND works_between(w.proposed_machine_id, free.at, least(w.proposed_setup_start, w.planned_start))
  AND NOT EXISTS (SELECT FROM dfjsp.breakdowns d WHERE d.machine_id = w.proposed_machine_id
                  AND d.starts_at < w.planned_start AND d.ends_at > free.at);

CREATE PROCEDURE audit(occasion text) LANGUAGE plpgsql AS $$
DECLARE
    found_faults text := (SELECT coalesce(string_agg(fault, '; '), '')
                          FROM (TABLE set_faults UNION ALL TABLE plan_faults) f);
BEGIN
    CALL compare(occasion, found_faults, '');
END
$$;

\if :{?retold}
\else
\set ECHO all
\endif
