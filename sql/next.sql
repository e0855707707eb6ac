\i sql/include/begin.sql

CREATE PROCEDURE offers(machine text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT operation_id || ' ' || reason FROM dfjsp_next(%L)
                          ORDER BY position$q$, machine), wanted);
END
$$;
CREATE VIEW readiness AS
SELECT operation_id || ' ' || ready FROM dfjsp.machine_queue
ORDER BY operation_id COLLATE "C", activity DESC;

-- A machine is offered only what is there.
CALL new_shop();
CALL job('a', 'saw 1h > mill 2h', due => '11:00');
CALL job('b', 'mill 2h', due => '18:00');
CALL job('c', 'mill 1h', release => '15:00');
CALL offers('mill', '');
CALL plan('initial');
CALL offers('saw', 'a/1 planned');
CALL offers('mill', 'b/1 out of order');
CALL answer('TABLE readiness', 'a/1 true, a/2 false, b/1 true, c/1 false');

-- The part is there once the saw has reported its end and the transfer is over, whatever the plan.
UPDATE dfjsp.operations SET transfer = '30 minutes' WHERE operation_id = 'a/1';
CALL run($$dfjsp_start('a/1')$$);
CALL clock('11:00');
CALL offers('saw', '');
CALL offers('mill', 'b/1 out of order');
CALL run($$dfjsp_finish('a/1')$$);
CALL offers('mill', 'b/1 out of order');
CALL clock('11:30');
CALL offers('mill', 'a/2 planned, b/1 planned');
CALL answer('TABLE readiness', 'a/2 true, b/1 true, c/1 false');

-- A hold counts at once, and a machine that is down takes nothing.
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'b';
CALL offers('mill', 'a/2 planned');
SET dfjsp.on_event = off;
CALL breakdown('mill', '11:30', '12:00');
CALL offers('mill', '');
CALL clock('12:00');
CALL offers('mill', 'a/2 planned');

-- Work that would run into maintenance waits.
CALL breakdown('mill', '13:00', '14:00');
CALL offers('mill', '');
RESET dfjsp.on_event;

-- A machine stands for a moment rather than make pressing work late, but takes what fits.
CALL new_shop();
CALL job('pressing', 'saw 30min > lathe 2h', due => '11:00');
CALL job('long', 'lathe 12h', due => 'Fri 08:00');
CALL plan('initial');
CALL offers('lathe', '');
CALL run($$dfjsp_start('pressing/1')$$);
CALL offers('lathe', '');
UPDATE dfjsp.operation_machines SET duration = '3 hours' WHERE operation_id = 'long/1';
CALL offers('lathe', 'long/1 out of order');
UPDATE dfjsp.operation_machines SET duration = '12 hours' WHERE operation_id = 'long/1';

-- It does not wait for work that has time, or that nobody wants any more.
UPDATE dfjsp.jobs SET due_at = t('Tue 08:00') WHERE job_id = 'pressing';
CALL offers('lathe', 'long/1 out of order');
UPDATE dfjsp.jobs SET due_at = t('11:00'), cancelled = true WHERE job_id = 'pressing';
CALL offers('lathe', 'long/1 planned');
UPDATE dfjsp.jobs SET cancelled = false;
CALL offers('lathe', '');

-- Nor for a step whose machine is down, even before a run has seen that.
BEGIN;
SET LOCAL dfjsp.on_event = off;
CALL breakdown('saw', '08:00');
CALL offers('lathe', 'long/1 out of order');
ROLLBACK;

-- Nor for a step that has overrun by a quarter, unless it is said to end soon.
CALL clock('08:37');
CALL offers('lathe', '');
CALL clock('08:38');
CALL offers('lathe', 'long/1 out of order');
CALL run($$dfjsp_delay('pressing/1', '20 minutes')$$);
CALL offers('lathe', '');
CALL run($$dfjsp_delay('pressing/1', '5 hours')$$);
CALL offers('lathe', 'long/1 out of order');

-- Material that is about to come is waited for too, and a part is as pressing as its assembly.
CALL new_shop();
CALL job('part', 'lathe 2h', release => '08:30');
CALL job('mould', 'bench 1h', due => '11:30');
CALL job('long', 'lathe 12h', due => 'Fri 08:00');
UPDATE dfjsp.jobs SET part_of = 'mould' WHERE job_id = 'part';
CALL plan('initial');
CALL offers('lathe', '');
UPDATE dfjsp.jobs SET part_of = NULL;
CALL offers('lathe', 'long/1 out of order');
INSERT INTO dfjsp.precedences (before_id, after_id) VALUES ('part/1', 'mould/1');
CALL offers('lathe', '');
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'part';
CALL offers('lathe', 'long/1 out of order');

-- A job is not pressing for what hangs on a step that it has behind it.
CALL new_shop();
CALL job('roomy', 'saw 30min > lathe 2h', due => 'Fri 08:00');
CALL job('tight', 'mill 1h', due => '09:30');
CALL job('long', 'lathe 12h', release => '12:00');
INSERT INTO dfjsp.precedences (before_id, after_id) VALUES ('roomy/1', 'tight/1');
UPDATE dfjsp.jobs SET due_at = t('11:00') WHERE job_id = 'roomy';
CALL plan('initial');
UPDATE dfjsp.jobs SET release_at = NULL;
CALL offers('lathe', '');
UPDATE dfjsp.jobs SET due_at = t('Fri 08:00') WHERE job_id = 'roomy';
CALL offers('lathe', 'long/1 out of order');

-- A night is no part of a step's length, so it is not expected to overrun by hours.
CALL new_shop('14:30');
CALL machine('saw', '08:00-16:00');
CALL job('pressing', 'saw 2h > lathe 2h', due => 'Tue 11:00');
CALL job('long', 'lathe 12h', release => 'Tue 08:00');
CALL plan('initial');
CALL run($$dfjsp_start('pressing/1')$$);
CALL clock('Tue 08:00');
CALL offers('lathe', '');

-- A free machine takes work from one that is held up, but not from one that is about to be free.
CALL new_shop();
CALL job('a', 'cnc 1h', due => '09:00');
CALL job('b', 'cnc 2h | twin 4h', due => '11:00');
CALL plan('initial');
CALL run($$dfjsp_start('a/1')$$);
CALL offers('twin', '');
CALL run($$dfjsp_delay('a/1', '10 hours')$$);
CALL offers('twin', 'b/1 other list');
CALL answer($$SELECT concat_ws(' ', job_id, activity, planned_machine_id, setup, duration)
              FROM dfjsp_next('twin')$$, 'b machining cnc 00:00:00 04:00:00');

-- Not against a pin, a freeze or a setup that has begun.
UPDATE dfjsp.operations SET pinned_machine_id = 'cnc' WHERE operation_id = 'b/1';
CALL offers('twin', '');
CALL run($$dfjsp_unpin('b/1')$$);
UPDATE dfjsp.settings SET freeze_time = '4 hours';
CALL offers('twin', '');
UPDATE dfjsp.settings SET freeze_time = '0';
CALL run($$dfjsp_start_setup('b/1', 'twin')$$);
CALL offers('twin', 'b/1 planned');
CALL offers('cnc', '');

-- Work of the family that is on the machine goes ahead of work that is planned a little sooner.
CALL new_shop();
CALL job('first', 'cnc 1h (red)');
CALL job('blue', 'cnc 1h (blue)', due => '11:00');
CALL job('red', 'cnc 1h (red)', due => '14:00');
INSERT INTO dfjsp.setups (machine_id, to_family, duration) VALUES ('cnc', 'blue', '1 hour');
UPDATE dfjsp.jobs SET due_at = t('09:00') WHERE job_id = 'first';
CALL plan('initial');
CALL run($$dfjsp_start('first/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_finish('first/1')$$);
CALL offers('cnc', 'red/1 out of order, blue/1 planned');

-- Urgent work goes first all the same.
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'blue';
CALL offers('cnc', 'blue/1 planned, red/1 planned');

-- An assembly waits for its parts, and a fitter gets what has left its machine.
CALL new_shop();
CALL machine('bench', kind => 'fitter');
CALL job('part', 'cnc 1h + 2h');
CALL job('mould', 'press 1h');
INSERT INTO dfjsp.precedences (before_id, after_id) VALUES ('part/1', 'mould/1');
CALL plan('initial');
CALL offers('bench', '');
CALL clock('09:00');
CALL run($$dfjsp_finish('part/1')$$);
CALL offers('bench', 'part/1 planned');
CALL offers('press', '');
CALL answer('TABLE readiness', 'mould/1 false, part/1 true');
CALL clock('10:00');
CALL run($$dfjsp_finish_fitting('part/1')$$);
CALL offers('bench', '');
CALL offers('press', 'mould/1 planned');

-- A step that was never scanned is not offered again. Its rework is, before the rest of the job.
CALL new_shop();
CALL job('a', 'saw 1h > mill 1h > saw 1h');
CALL plan('initial');
CALL clock('10:00');
CALL run($$dfjsp_finish('a/2')$$);
CALL offers('saw', 'a/3 planned');
SELECT dfjsp_rework('a/2') AS again \gset
CALL offers('saw', '');
CALL plan();
CALL offers('mill', :'again' || ' planned');

-- Asking changes nothing.
BEGIN READ ONLY;
CALL offers('mill', :'again' || ' planned');
COMMIT;
CALL refused($$SELECT dfjsp_next('mil')$$, '23503', '"mil"');
CALL refused('SELECT dfjsp_next(NULL)', '22004', 'machine_id');

-- One setter. The plans from here on are written by hand, so that no search decides the story.
\i sql/include/by_hand.sql
CALL empty_shop();
SET dfjsp.on_event = off;
CALL job('a', 'cnc 2h');
CALL job('b', 'edm 2h');
UPDATE dfjsp.operation_machines SET setup = '1 hour';
CALL resource('setter-1', 'setter', hours => '08:00-12:00 13:00-16:00');
INSERT INTO dfjsp.needs (skill, machine_id, during)
VALUES ('setter', 'cnc', 'setup'), ('setter', 'edm', 'setup');
CALL put('a/1', 'cnc', '09:00', '11:00', setup => '08:00');
CALL put('b/1', 'edm', '10:00', '12:00', setup => '09:00');
CALL answer($$SELECT operation_id || ' ' || setup FROM dfjsp_next('cnc')$$, 'a/1 01:00:00');

-- The setter is kept for the setup that the plan has first, but only while that can begin.
CALL offers('edm', '');
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'a';
CALL offers('edm', 'b/1 planned');
UPDATE dfjsp.jobs SET on_hold = false;
CALL breakdown('cnc', '10:00', '11:00');
CALL offers('edm', 'b/1 planned');
DELETE FROM dfjsp.breakdowns;

-- A setup has its setter until its length has been worked. The lunch break does not count.
CALL clock('11:30');
CALL run($$dfjsp_start_setup('a/1')$$);
CALL offers('edm', '');
CALL clock('13:29');
CALL offers('edm', '');
CALL clock('13:30');
CALL offers('edm', 'b/1 planned');

-- Nobody sets up when absent or after the shift. What is set up needs no setter.
CALL absence('setter-1', '13:30', '14:00');
CALL offers('edm', '');
CALL clock('16:00');
CALL offers('edm', '');
CALL answer($$SELECT operation_id || ' ' || setup FROM dfjsp_next('cnc')$$, 'a/1 00:00:00');

-- Where the setter is busy all day, work that has time to spare lets pressing work go first.
CALL empty_shop();
CALL resource('setter-1');
CALL job('calm', 'cnc 1h', due => 'Fri 08:00');
CALL job('pressing', 'cnc 1h', due => '18:00');
CALL job('other', 'edm 1h > edm 1h');
UPDATE dfjsp.operation_machines SET setup = '2 hours';
INSERT INTO dfjsp.needs (skill, machine_id, during)
VALUES ('setter-1', 'cnc', 'setup'), ('setter-1', 'edm', 'setup');
UPDATE dfjsp.jobs SET release_at = t('14:00') WHERE job_id = 'other';
CALL put('calm/1', 'cnc', '10:00', '11:00', setup => '08:00');
CALL put('pressing/1', 'cnc', '13:00', '14:00', setup => '11:00');
CALL run($$dfjsp_reschedule('refresh')$$);
CALL offers('cnc', 'pressing/1 out of order, calm/1 planned');
DELETE FROM dfjsp.jobs WHERE job_id = 'other';
CALL run($$dfjsp_reschedule('refresh')$$);
CALL offers('cnc', 'calm/1 planned, pressing/1 planned');

-- One person minds two machines, but not three. Work whose machine is down needs nobody.
CALL empty_shop();
CALL job('a', 'm1 2h');
CALL job('b', 'm2 2h');
CALL job('c', 'm3 2h');
CALL put('a/1', 'm1', '08:00', '10:00');
CALL put('b/1', 'm2', '08:00', '10:00');
CALL put('c/1', 'm3', '10:00', '12:00');
CALL resource('op-1', 'turner');
INSERT INTO dfjsp.needs (skill, machine_id, amount)
SELECT 'turner', machine_id, 0.5 FROM dfjsp.machines;
CALL run($$dfjsp_start('a/1')$$);
CALL offers('m3', 'c/1 planned');
CALL run($$dfjsp_start('b/1')$$);
CALL offers('m3', '');
CALL breakdown('m1', '08:00', '08:10');
CALL offers('m3', 'c/1 planned');
DELETE FROM dfjsp.breakdowns;

-- Two halves of two people are not one person, and the reports say who is where.
CALL resource('op-2', 'turner');
UPDATE dfjsp.needs SET amount = 1 WHERE machine_id = 'm3';
CALL offers('m3', 'c/1 planned');
UPDATE dfjsp.operations SET operator = CASE job_id WHEN 'a' THEN 'op-1' WHEN 'b' THEN 'op-2' END;
CALL offers('m3', '');
CALL resource('op-3', 'turner');
UPDATE dfjsp.needs SET amount = 2 WHERE machine_id = 'm3';
CALL offers('m3', 'c/1 planned');

-- Nor does one person serve two skills at once.
DELETE FROM dfjsp.needs WHERE machine_id = 'm3';
INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('turner', 'c/1'), ('op-3', 'c/1');
CALL offers('m3', '');
CALL run($$dfjsp_finish('a/1')$$);
CALL offers('m3', 'c/1 planned');

-- No setup begins while the tool for its machining is in use or away.
CALL empty_shop();
CALL job('a', 'press 2h');
CALL job('b', 'twin 2h');
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'b/1';
CALL resource('die', kind => 'tool');
INSERT INTO dfjsp.needs (skill, operation_id, during)
VALUES ('die', 'a/1', 'both'), ('die', 'b/1', 'machining');
CALL put('a/1', 'press', '08:00', '10:00');
CALL put('b/1', 'twin', '10:00', '12:00', setup => '09:00');
CALL run($$dfjsp_start('a/1')$$);
CALL offers('twin', '');
UPDATE dfjsp.resources SET capacity = 2;
CALL offers('twin', 'b/1 planned');
CALL absence('die', '08:00');
CALL offers('twin', '');
RESET dfjsp.on_event;

\i sql/include/end.sql
