\i sql/include/begin.sql
\i sql/include/by_hand.sql

CREATE PROCEDURE expect_blocks(id text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT concat_ws(' ', activity, block,
                                           said(starts_at) || '-' || said(ends_at))
                          FROM dfjsp.work_blocks WHERE operation_id = %L ORDER BY starts_at$q$, id),
                wanted);
END
$$;
CREATE VIEW lists AS
SELECT resource_id, position, operation_id, activity, amount, status, said(starts_at) AS starts,
       said(ends_at) AS ends, length, ready
FROM dfjsp.resource_queue;
CREATE FUNCTION why(job text)
RETURNS TABLE (cause text, length interval, waits_for text, detail text)
LANGUAGE sql AS $$ SELECT cause, length, waits_for, detail FROM dfjsp_explain(job) $$;

-- The plan is written by hand, so that no search decides the story. The machines never stop. One
-- setter sets up both, a turner who comes at 14:00 half minds the lathe, and there are two pallets.
CALL empty_shop();
SET dfjsp.on_event = off;
CALL job('a', 'mill 5h');
CALL job('b', 'lathe 10h');
UPDATE dfjsp.operation_machines SET setup = CASE machine_id WHEN 'mill' THEN interval '3 hours'
                                                            ELSE '90 minutes' END;
CALL resource('setter-1', 'setter', hours => '08:00-12:00 12:15-16:00');
CALL resource('turner-1', 'turner', hours => '14:00-22:00');
CALL resource('turner-2', 'turner', hours => '14:00-22:00');
CALL resource('pallets', kind => 'tool', capacity => 2);
CALL absence('turner-1', 'Tue 14:00', 'Tue 15:00');
CALL absence('turner-2', '00:00', 'Wed 00:00');
INSERT INTO dfjsp.needs (skill, machine_id, during, amount) VALUES
    ('setter', 'mill', 'setup', 1), ('setter', 'lathe', 'setup', 1),
    ('turner', 'lathe', 'machining', 0.5), ('pallets', 'mill', 'both', 1);
CALL put('a/1', 'mill', '11:00', '16:00', setup => '08:00');
CALL book('a/1', 'setup', 'setter', 'setter-1', '08:00', '11:00');
CALL book('a/1', 'setup', 'pallets', 'pallets', '08:00', '11:00');
CALL book('a/1', 'machining', 'pallets', 'pallets', '11:00', '16:00');
CALL put('b/1', 'lathe', '14:00', 'Tue 17:00', setup => '11:00');
CALL book('b/1', 'setup', 'setter', 'setter-1', '11:00', '12:00');
CALL book('b/1', 'setup', 'setter', 'setter-1', '12:15', '12:45');
CALL book('b/1', 'machining', 'turner', 'turner-1', '14:00', '22:00', 0.5);
CALL book('b/1', 'machining', 'turner', 'turner-1', 'Tue 15:00', 'Tue 17:00', 0.5);

TABLE lists;
SELECT resource_id, day, available, booked, load FROM dfjsp.resource_load;

-- A machine that is only kept is not worked.
CALL expect_blocks('a/1', 'setup 1 08:00-11:00, machining 1 11:00-16:00');
CALL expect_blocks('b/1', 'setup 1 11:00-12:00, setup 2 12:15-12:45, '
                          'machining 1 14:00-22:00, machining 2 Tue 15:00-Tue 17:00');
SELECT day, busy, setup FROM dfjsp.machine_load WHERE machine_id = 'lathe';

-- Each wait has its cause: before the setup, within it, after it, and within the machining.
SELECT * FROM why('b');
BEGIN;
UPDATE dfjsp.skills SET skill = 'turning' WHERE skill = 'turner';
UPDATE dfjsp.needs SET skill = 'turning' WHERE skill = 'turner';
SELECT detail FROM why('b') WHERE cause = 'absence';
ROLLBACK;

-- Reports show at once. Work that starts late pauses with its people, and ends that much later.
CALL clock('15:00');
CALL run($$dfjsp_start('a/1', at => t('11:00'))$$);
CALL run($$dfjsp_start('b/1')$$);
CALL expect_blocks('b/1', 'machining 1 15:00-22:00, machining 2 Tue 15:00-Tue 18:00');
SELECT day, busy, setup FROM dfjsp.machine_load WHERE machine_id = 'lathe';
TABLE lists;

-- The person who is reported has the work, and finished work is on no list.
DELETE FROM dfjsp.absences;
UPDATE dfjsp.operations SET operator = 'turner-2' WHERE operation_id = 'b/1';
CALL run($$dfjsp_finish('a/1')$$);
TABLE lists;

-- A tool that is free for too short a time is kept for the work that has it next.
CALL empty_shop();
CALL job('a', 'press 2h', release => '09:00');
CALL job('b', 'twin 2h');
CALL resource('die-1', 'insert', kind => 'tool');
INSERT INTO dfjsp.needs (skill, operation_id) SELECT 'insert', operation_id FROM dfjsp.operations;
CALL absence('die-1', '12:00', '13:00');
CALL put('a/1', 'press', '09:00', '11:00');
CALL book('a/1', 'machining', 'insert', 'die-1', '09:00', '11:00');
CALL put('b/1', 'twin', '14:00', '16:00');
CALL book('b/1', 'machining', 'insert', 'die-1', '14:00', '16:00');
SELECT * FROM why('b');
RESET dfjsp.on_event;

-- What must hold of any plan that the solver makes.
CREATE VIEW mismatches AS
WITH parts AS MATERIALIZED (
    SELECT j.job_id, j.planned_end, e.* FROM dfjsp.job_status j, dfjsp_explain(j.job_id) e
    WHERE j.planned_end IS NOT NULL AND j.status <> 'finished'
), blocks AS MATERIALIZED (
    SELECT operation_id, activity, sum(length) AS length FROM dfjsp.work_blocks GROUP BY 1, 2)
SELECT job_id || ' does not add up' AS fault FROM parts GROUP BY job_id, planned_end
HAVING dfjsp_now() + sum(length) <> planned_end
UNION ALL
SELECT operation_id || ' is explained with the wrong machining'
FROM parts p JOIN dfjsp.planning_screen s USING (operation_id)
WHERE s.status = 'scheduled' AND p.cause = 'machining' AND p.length <> s.duration
UNION ALL
SELECT operation_id || ' waits for a stranger' FROM parts p
WHERE cause = 'operator' AND waits_for NOT IN (SELECT operation_id FROM dfjsp.bookings)
UNION ALL
SELECT operation_id || ' has the wrong blocks'
FROM blocks b JOIN dfjsp.planning_screen s USING (operation_id)
WHERE b.activity = 'machining' AND b.length <> s.duration
UNION ALL
SELECT operation_id || ' is set up without its setter'
FROM blocks b JOIN (SELECT operation_id, activity, sum(length) AS length FROM dfjsp.resource_queue
                    GROUP BY 1, 2) q USING (operation_id, activity)
WHERE activity = 'setup' AND b.length <> q.length
UNION ALL
SELECT resource_id || ' is overbooked' FROM dfjsp.resource_load WHERE load > 1
UNION ALL
SELECT 'the load is not that of the bookings' FROM dfjsp.resource_load
HAVING sum(booked) <> (SELECT sum((ends_at - starts_at) * amount) FROM dfjsp.bookings);

CALL empty_shop();
\set ECHO none
\set operations 200
\set people on
\i examples/mould_shop.sql
\set ECHO all
CALL run('dfjsp_reschedule()');
CALL answer('TABLE mismatches', '');
CALL answer($$SELECT count(*) > 0 FROM dfjsp.jobs, dfjsp_explain(job_id)
              WHERE detail LIKE '% is waiting for a%'$$, 'true');

-- Until something is reported, the stored plan is drawn with the same bookings and pauses.
CREATE FUNCTION marks(chart text) RETURNS text[] LANGUAGE sql RETURN
    ARRAY(SELECT m[1]
          FROM regexp_matches(chart, '<rect class="(?:kept|bar|setup)[^>]* x=[^>]*', 'g') m);
CALL answer($$SELECT marks(dfjsp_gantt()) = marks(dfjsp_gantt(plan_id))
              FROM dfjsp.pareto WHERE applied$$, 'true');

CALL clock('Wed 03:00');
UPDATE dfjsp.operations
SET actual_start = proposed_start,
    actual_machine_end = CASE WHEN proposed_machine_end < dfjsp_now() THEN proposed_machine_end END
WHERE proposed_start < dfjsp_now();
CALL run('dfjsp_reschedule()');
CALL answer('TABLE mismatches', '');

\i sql/include/end.sql
