\set story sql/events.sql
\i sql/include/begin.sql

-- No event runs before the shop's first plan.
CALL new_shop();
CALL job('a', 'cnc-1 2h | cnc-2 3h | cnc-3 4h', urgent => true);
CALL breakdown('cnc-3', 'Fri 08:00', 'Fri 09:00');
CALL expect_runs('');
CALL plan('initial');

-- One statement gives one run, before it returns. A statement that changes no row gives none.
BEGIN;
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('cnc-1'), ('cnc-2');
CALL expect('a/1', 'cnc-3 08:00-12:00');
COMMIT;
UPDATE dfjsp.breakdowns SET ends_at = t('09:00') WHERE false;
DELETE FROM dfjsp.breakdowns WHERE false;
CALL expect_runs('initial, breakdown');
DELETE FROM dfjsp.breakdowns WHERE machine_id = 'cnc-2';
CALL expect('a/1', 'cnc-2 08:00-11:00');
TRUNCATE dfjsp.breakdowns;
CALL expect('a/1', 'cnc-1 08:00-10:00');
CALL expect_runs('initial, breakdown, breakdown, breakdown');
CALL valid();

-- Rush orders give one run at commit, however many statements entered them.
CALL new_shop();
CALL job('a', 'cnc 2h');
CALL plan('initial');
BEGIN;
CALL job('rush', 'cnc 1h > edm 1h', urgent => true);
CALL job('hurry', 'saw 1h', urgent => true);
CALL expect_runs('initial');
COMMIT;
CALL expect_runs('initial, urgent');
CALL expect('rush/2', 'edm 09:00-10:00');
CALL valid();

-- Ordinary work, a rollback, a flag that stays or goes, and reports give none.
CALL job('b', 'cnc 1h');
BEGIN;
UPDATE dfjsp.jobs SET urgent = true;
ROLLBACK;
BEGIN;
SAVEPOINT attempt;
UPDATE dfjsp.jobs SET urgent = true;
ROLLBACK TO attempt;
COMMIT;
UPDATE dfjsp.jobs SET urgent = true, name = 'Rush' WHERE job_id = 'rush';
UPDATE dfjsp.jobs SET urgent = false WHERE job_id = 'hurry';
CALL run($$dfjsp_start('rush/1')$$);
CALL expect_runs('initial, urgent');

-- Flagging a job gives a run, and so does flagging an operation.
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'b';
UPDATE dfjsp.operations SET urgent = true WHERE job_id = 'a';
CALL expect_runs('initial, urgent, urgent, urgent');
CALL valid();

-- A rush order that is entered without a transaction is planned once its routing is complete.
CALL new_shop();
CALL job('a', 'cnc 2h');
CALL plan('initial');
INSERT INTO dfjsp.jobs (job_id, urgent) VALUES ('rush', true);
INSERT INTO dfjsp.operations (operation_id, job_id, step) VALUES ('rush/1', 'rush', 1);
INSERT INTO dfjsp.operation_machines VALUES ('rush/1', 'cnc', '1 hour');
CALL expect('rush/1', 'cnc 08:00-09:00');
CALL valid();

-- Queued events wait for the next tick, and one run answers them all.
CALL new_shop();
UPDATE dfjsp.settings SET on_event = 'queued';
CALL job('a', 'cnc-1 2h | cnc-2 3h');
CALL plan('initial');
CALL breakdown('cnc-1', '08:00');
CALL job('rush', 'saw 1h', urgent => true);
CALL expect_runs('initial');
CALL answer('SELECT DISTINCT severity FROM dfjsp_check()', 'warning');
CALL answer('SELECT dfjsp_tick() IS NOT NULL FROM generate_series(1, 2)', 'true, false');
CALL expect('a/1', 'cnc-2 08:00-11:00');
CALL expect('rush/1', 'saw 08:00-09:00');
CALL valid();

-- So does any run that is applied, but not one that is only stored.
DELETE FROM dfjsp.breakdowns;
CALL plan();
CALL answer('SELECT dfjsp_tick()', 'NULL');
CALL breakdown('cnc-1', '08:00');
CALL run('dfjsp_reschedule(apply => false)');
CALL answer('SELECT dfjsp_tick() IS NOT NULL', 'true');

-- With events off, nothing runs and nothing is queued. A session can override the policy.
CALL new_shop();
UPDATE dfjsp.settings SET on_event = 'off';
CALL job('a', 'cnc-1 2h | cnc-2 3h');
CALL plan('initial');
CALL breakdown('cnc-1', '08:00');
CALL job('rush', 'saw 1h', urgent => true);
CALL answer('SELECT dfjsp_tick()', 'NULL');
SET dfjsp.on_event = immediate;
UPDATE dfjsp.breakdowns SET ends_at = t('20:00');
CALL expect_runs('initial, breakdown');
RESET dfjsp.on_event;

-- An event's run that fails does not cost the row. It stays queued, with a warning.
CALL new_shop();
CALL job('a', 'cnc-1 2h | cnc-2 3h');
CALL plan('initial');
SET dfjsp.debug_failing_allocation = 1;
SET client_min_messages = error;
CALL breakdown('cnc-1', '08:00');
SET client_min_messages = warning;
RESET dfjsp.debug_failing_allocation;
CALL answer('SELECT machine_id FROM dfjsp.breakdowns', 'cnc-1');
CALL expect_warning('queued');
CALL run('dfjsp_tick()');
CALL expect_runs('initial, breakdown');
CALL expect('a/1', 'cnc-2 08:00-11:00');
CALL answer($$SELECT message FROM dfjsp.warnings WHERE message ~ 'queued'$$, '');

-- The tick plans once a period. Events in between do not put it off.
CALL new_shop();
UPDATE dfjsp.settings SET period = '8 hours';
CALL job('a', 'cnc 2h');
CALL plan('initial');
CALL clock('15:59:59');
CALL answer('SELECT dfjsp_tick()', 'NULL');
CALL breakdown('cnc', 'Fri 08:00', 'Fri 09:00');
CALL clock('16:00');
CALL answer('SELECT dfjsp_tick() IS NOT NULL FROM generate_series(1, 2)', 'true, false');
CALL expect_runs('initial, breakdown, periodic');
CALL valid();

-- Missed periods are not made up for, and a plan that awaits approval is not made again.
UPDATE dfjsp.settings SET auto_apply = false;
CALL clock('Thu 08:00');
CALL answer('SELECT dfjsp_tick() IS NOT NULL FROM generate_series(1, 2)', 'true, false');
UPDATE dfjsp.settings SET on_event = 'queued';
CALL breakdown('cnc', 'Sat 08:00', 'Sat 09:00');
CALL answer('SELECT dfjsp_tick() IS NOT NULL FROM generate_series(1, 2)', 'true, false');

-- Pruning does not make the tick forget when the last period began.
CALL new_shop();
UPDATE dfjsp.settings SET keep_runs = 1;
CALL job('a', 'cnc 2h');
CALL plan('periodic');
CALL clock('20:00');
CALL plan();
CALL plan();
CALL answer('SELECT dfjsp_tick()', 'NULL');
CALL clock('Tue 08:00');
CALL answer('SELECT dfjsp_tick() IS NOT NULL', 'true');

-- A row is an event whatever its entered_at says, which a COPY without columns has to give.
CALL new_shop();
CALL job('a', 'mill 2h');
CALL plan('initial');
COPY dfjsp.breakdowns FROM STDIN (FORMAT csv);
901,mill,2026-03-02 08:00+00,2026-03-02 14:00+00,belt,2026-03-02 08:00+00
\.
CALL expect('a/1', 'mill 14:00-16:00');
INSERT INTO dfjsp.breakdowns VALUES (902, 'mill', t('14:00'), t('15:00'), 'belt', '2999-01-01');
CALL expect('a/1', 'mill 15:00-17:00');
CALL job('rush', 'none', urgent => true);
INSERT INTO dfjsp.operation_machines VALUES ('rush/1', 'mill', '1 hour', '2020-01-01');
CALL expect_runs('initial, breakdown, breakdown, urgent');

-- Only a restore brings rows that are no news.
SET row_security = off;
SET check_function_bodies = off;
INSERT INTO dfjsp.breakdowns VALUES (903, 'mill', t('Fri 14:00'), NULL, 'belt', '2020-01-01');
CALL expect_runs('initial, breakdown, breakdown, urgent');
CALL breakdown('mill', 'Thu 14:00', 'Thu 15:00');
CALL expect_runs('initial, breakdown, breakdown, urgent, breakdown');
RESET row_security;
RESET check_function_bodies;

\i sql/include/end.sql
