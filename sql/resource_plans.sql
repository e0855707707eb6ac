\i sql/include/begin.sql
\i sql/include/by_hand.sql

-- Two jobs that are held back for one due date share their operator, and neither is late.
CALL empty_shop();
UPDATE dfjsp.settings SET just_in_time = true, selection = 'due_deviation',
                          objectives = '{due_deviation,tardiness}';
CALL job('a', 'm1 2h', due => '20:00');
CALL job('b', 'm2 2h', due => '20:00');
CALL resource('op-1', hours => '08:00-18:00');
CALL need('op-1', machine => 'm1');
CALL need('op-1', machine => 'm2');
CALL plan('initial');
CALL answer('SELECT said(ends_at) FROM dfjsp.bookings ORDER BY ends_at', '16:00, 18:00');

-- A stored plan has its bookings, and applying it books them.
CREATE PROCEDURE await_approval() LANGUAGE plpgsql AS $$
BEGIN
    CALL empty_shop();
    UPDATE dfjsp.settings SET auto_apply = false, on_event = 'off';
    CALL job('a', 'm1 3h', due => '12:00');
    CALL job('b', 'm2 7h');
    UPDATE dfjsp.operation_machines SET setup = '1 hour';
    CALL resource('op-1', 'milling', '08:00-16:00');
    CALL resource('die-7', kind => 'tool');
    CALL need('milling', machine => 'm1');
    CALL need('milling', machine => 'm2');
    CALL need('die-7', operation => 'b/1');
    PERFORM dfjsp_reschedule('initial');
END
$$;
CREATE PROCEDURE stale(naming text) LANGUAGE plpgsql AS $$
BEGIN
    CALL refused('SELECT dfjsp_apply(max(run_id)) FROM dfjsp.runs', '55000', naming);
END
$$;

CALL await_approval();
CALL answer('SELECT count(*) FROM dfjsp.bookings', '0');
CALL run($$dfjsp_apply(max(run_id)) FROM dfjsp.runs$$);
CALL valid();
CALL booked('b/1', 'setup die-7 12:00-13:00, setup op-1 12:00-13:00, '
                   'machining die-7 13:00-Tue 12:00, machining op-1 13:00-16:00, '
                   'machining op-1 Tue 08:00-Tue 12:00');
CALL answer($$SELECT count(*) FROM (
    SELECT plan_id, b.* FROM dfjsp.bookings b, dfjsp.pareto WHERE applied
    INTERSECT TABLE dfjsp.plan_bookings) s$$, '7');

-- It still fits once its first setup has begun as planned, and after a resource is renamed.
CALL await_approval();
CALL run($$dfjsp_start_setup('a/1', 'm1', operator => 'op-1')$$);
UPDATE dfjsp.resources SET resource_id = 'die-8' WHERE resource_id = 'die-7';
CALL run($$dfjsp_apply(max(run_id)) FROM dfjsp.runs$$);
CALL valid();
CALL booked('a/1', 'setup op-1 08:00-09:00, machining op-1 09:00-12:00');
CALL answer($$SELECT DISTINCT skill FROM dfjsp.bookings WHERE resource_id = 'die-8'$$, 'die-8');

-- It is stale after each change that its bookings do not survive.
CALL await_approval();
CALL absence('op-1', 'Tue 09:00', 'Tue 10:00');
CALL stale('"op-1" work on operation "b/1" during an absence');
CALL await_approval();
CALL absence('die-7', '20:00', '21:00');
CALL stale('books "die-7" for operation "b/1"');
CALL await_approval();
DELETE FROM dfjsp.skills;
CALL resource('op-2', 'milling');
CALL stale('no longer meet the needs of operation "a/1"');
CALL await_approval();
CALL need('die-7', operation => 'a/1');
CALL stale('no longer meet the needs of operation "a/1"');
CALL await_approval();
UPDATE dfjsp.operation_machines SET duration = '8 hours' WHERE operation_id = 'b/1';
CALL stale('no longer meet the needs of operation "b/1"');
CALL await_approval();
CALL job('c', 'm3 1h');
CALL need('milling', machine => 'm3');
CALL run($$dfjsp_start('c/1')$$);
CALL stale('books "op-1" for operation "a/1"');

-- Nonsense is refused by name.
CALL refused($$INSERT INTO dfjsp.needs (skill) VALUES ('milling')$$,
             '23514', 'need_names_an_operation_or_a_machine');
CALL refused($$CALL need('milling', machine => 'm1', during => 'setup', amount => 0)$$,
             '23514', 'amount_is_a_millionth_to_a_million');
CALL refused($$CALL need('milling', machine => 'm1')$$, '23505', 'one_need_for_each_skill_and_phase');
CALL refused($$CALL need('milling', machine => 'm9')$$, '23503', 'machine_id "m9"');
CALL refused($$CALL need('milling', operation => 'z/1')$$, '23503', 'operation_id "z/1"');
CALL refused($$UPDATE dfjsp.resources SET calendar_id = 'op-1' WHERE kind = 'tool'$$,
             '23514', 'tool_has_no_calendar');
CALL refused($$UPDATE dfjsp.resources SET calendar_id = 'x' WHERE kind = 'operator'$$,
             '23503', 'calendar_id "x"');
CALL refused($$INSERT INTO dfjsp.skills VALUES ('die-7', 'milling')$$,
             '23514', 'skill "milling" would be of two kinds');
CALL refused($$CALL resource('milling', kind => 'tool')$$, '23514', 'skill "milling" would be of two kinds');
CALL refused($$DELETE FROM dfjsp.calendars$$, '23503', 'resource "op-1"');

-- Needs follow their operation and their machine, and a resource its calendar.
UPDATE dfjsp.operations SET operation_id = 'b/one' WHERE operation_id = 'b/1';
UPDATE dfjsp.machines SET machine_id = 'mill' WHERE machine_id = 'm1';
UPDATE dfjsp.calendars SET calendar_id = 'days';
CREATE VIEW needing AS SELECT coalesce(operation_id, machine_id) FROM dfjsp.needs ORDER BY 1;
CALL answer('TABLE needing', 'b/one, m2, m3, mill');
CALL answer('SELECT max(calendar_id) FROM dfjsp.resources', 'days');
CALL run($$dfjsp_reschedule(apply => true)$$);
DELETE FROM dfjsp.jobs WHERE job_id = 'b';
DELETE FROM dfjsp.machines WHERE machine_id = 'm2';
CALL answer('TABLE needing', 'm3, mill');
CALL answer('SELECT DISTINCT operation_id FROM dfjsp.bookings ORDER BY 1', 'a/1, c/1');

-- A TRUNCATE that names only the tables of 0.1.0 still works.
TRUNCATE dfjsp.operations, dfjsp.operation_machines, dfjsp.precedences, dfjsp.interruptions;
CALL answer('SELECT count(*) FROM dfjsp.bookings', '0');
TRUNCATE dfjsp.calendars CASCADE;
CALL answer('TABLE needing', '');
CALL answer('SELECT resource_id FROM dfjsp.resources', 'die-7');

\i sql/include/end.sql
