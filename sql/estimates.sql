\i sql/include/begin.sql
\i sql/include/history.sql

-- History counts without any run. The ratio is of the sums, so long work weighs more.
CALL new_shop();
CALL expect_estimates('');
CALL history('edm', 20, 1.4);
CALL done('short', 'cnc', '1h', t('01:00'), t('03:00'));
UPDATE dfjsp.machines SET work_center = 'eroding' WHERE machine_id = 'edm';
SELECT * FROM dfjsp.estimates ORDER BY machine_id;
CALL done('long', 'cnc', '4h', t('03:00'), t('07:00'));
SELECT * FROM dfjsp.estimates ORDER BY machine_id;

-- A corrected report counts at once. The view goes by the scheduler's clock, and back a year.
UPDATE dfjsp.operations SET actual_start = t('02:00') WHERE job_id = 'short';
CALL expect_estimates('cnc 2 x 1, edm 20 x 1.4');
CALL clock('04:00');
CALL expect_estimates('cnc 1 x 1, edm 20 x 1.4');
CALL clock('2027-03-01 12:00');
CALL expect_estimates('cnc 2 x 1');

-- History that names no machine was on the only one that its routing has.
CALL new_shop();
CALL job('a', 'saw 1h');
INSERT INTO dfjsp.operations (operation_id, job_id, step, actual_start, actual_end)
VALUES ('sawn', 'a', -1, t('01:00'), t('03:00')), ('either', 'a', 0, t('03:00'), t('04:00'));
CALL machine('cnc');
INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
VALUES ('sawn', 'saw', '1h'), ('either', 'saw', '1h'), ('either', 'cnc', '1h');
CALL expect_estimates('saw 1 x 2');
DELETE FROM dfjsp.jobs;
CALL expect_estimates('saw 1 x 2');

-- Only the last hundred count, so a routing that was put right shows.
CALL new_shop();
CALL history('cnc', 100, 1);
CALL history('cnc', 30, 2, days_ago => 101);
CALL expect_estimates('cnc 100 x 1');

-- Real time is working time: no nights, no breaks, no breakdowns and no setup.
CALL new_shop('Fri 08:00');
CALL machine('cnc', '08:00-12:00 13:00-17:00');
CALL done('a', 'cnc', '4h', t('11:00'), t('Tue 11:00'));
CALL expect_estimates('cnc 1 x 2');
CALL breakdown('cnc', '16:00', 'Tue 09:00');
CALL expect_estimates('cnc 1 x 1.5');
UPDATE dfjsp.operations SET actual_setup_start = t('08:00'), actual_start = t('12:30');
UPDATE dfjsp.operation_machines SET setup = '1h';
CALL expect_estimates('cnc 1 x 1.25');

-- Work that needs an operator goes on only while one is there. A setter is not waited for.
CALL new_shop('Fri 08:00');
CALL machine('days', '08:00-16:00');
CALL done('a', 'cnc', '4h', t('12:00'), t('Tue 12:00'));
CALL done('b', 'edm', '12h', t('12:00'), t('Tue 12:00'));
INSERT INTO dfjsp.resources (resource_id, calendar_id)
VALUES ('miller', 'days'), ('setter', 'days');
INSERT INTO dfjsp.needs (skill, machine_id, during)
VALUES ('miller', 'cnc', 'both'), ('setter', 'edm', 'setup');
CALL expect_estimates('cnc 1 x 2, edm 1 x 2');
INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
VALUES ('miller', t('14:00'), t('18:00'));
INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('miller', 'b/1');
CALL expect_estimates('cnc 1 x 1.5, edm 1 x 0.5');
DELETE FROM dfjsp.jobs;
CALL expect_estimates('cnc 1 x 1.5, edm 1 x 0.5');
DELETE FROM dfjsp.resources;

-- The estimate is for the pieces that were left to make.
CALL new_shop();
INSERT INTO dfjsp.routing (job_id, quantity, step, machine_id, per_piece)
VALUES ('a', 60, 1, 'saw', '1min'), ('a', 60, 2, 'cnc', '2min');
CALL clock('18:00');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_progress('a/1', 30, 30, t('09:00')),
           dfjsp_finish('a/1', t('09:00')),
           dfjsp_start('a/2', at => t('09:00')), dfjsp_finish('a/2', t('10:30'))$$);
CALL expect_estimates('cnc 1 x 1.5, saw 1 x 1');
DELETE FROM dfjsp.jobs;
CALL expect_estimates('cnc 1 x 1.5, saw 1 x 1');

-- A pause is no work. Work that moved, or was never seen to go on, tells nothing.
CALL new_shop();
CALL job('paused', 'cnc 2h');
CALL job('moved', 'cnc 2h | edm 2h');
CALL job('not resumed', 'cnc 2h');
CALL clock('Tue 08:00');
CALL run($$dfjsp_start('paused/1', at => t('08:00')), dfjsp_pause('paused/1', t('09:00')),
           dfjsp_resume('paused/1', at => t('12:00')), dfjsp_finish('paused/1', t('14:00')),
           dfjsp_start('moved/1', 'cnc', t('14:00')), dfjsp_pause('moved/1', t('15:00')),
           dfjsp_resume('moved/1', 'edm', t('15:00')), dfjsp_finish('moved/1', t('16:00')),
           dfjsp_start('not resumed/1', at => t('16:00')), dfjsp_pause('not resumed/1', t('17:00')),
           dfjsp_finish('not resumed/1', t('20:00'))$$);
CALL expect_estimates('cnc 1 x 1.5');
DELETE FROM dfjsp.jobs;
CALL expect_estimates('cnc 1 x 1.5');

-- After a breakdown, work that began again counts, unless some of its pieces were made before.
CALL new_shop();
CALL job('again', 'cnc 2h');
CALL job('counted', 'edm 2h');
CALL plan();
CALL run($$dfjsp_start('again/1'), dfjsp_start('counted/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_progress('counted/1', 0.5)$$);
CALL clock('09:30');
CALL breakdown('cnc', '09:30', '16:00');
CALL breakdown('edm', '09:30', '16:00');
CALL answer('SELECT count(*) FROM dfjsp.interruptions', '2');
CALL clock('16:00');
CALL run($$dfjsp_start('again/1'), dfjsp_start('counted/1')$$);
CALL clock('18:00');
CALL run($$dfjsp_finish('again/1'), dfjsp_finish('counted/1', t('17:00'))$$);
CALL expect_estimates('cnc 1 x 1');

-- Untidy reports are left out.
CALL new_shop();
CALL history('cnc', 10, 1.2);
CALL history('edm', 1, 1);
CALL done('no start', 'cnc', '1h', NULL, t('01:00'));
CALL done('scanned together', 'cnc', '1h', t('01:00'), t('01:00:20'));
CALL done('no length', 'cnc', '1h', t('02:00'), t('02:00'));
CALL done('no estimate', 'cnc', '0', t('02:00'), t('03:00'));
CALL done('ten times', 'cnc', '30min', t('03:00'), t('08:00'));
CALL done('closed days later', 'cnc', '1h', t('2026-02-20 08:00'), t('08:00'));
CALL done('alone and ten times', 'saw', '30min', t('03:00'), t('08:00'));
CALL done('unlisted', 'edm', '1h', t('04:00'), t('06:00'));
UPDATE dfjsp.operations SET actual_machine_id = 'cnc' WHERE job_id = 'unlisted';
CALL job('implied', 'cnc 1h');
CALL job('with its fitting', 'cnc 1h + 1h');
CALL run($$dfjsp_progress('implied/1', 0.5, at => t('07:30')), dfjsp_finish('implied/1'),
           dfjsp_start('with its fitting/1', at => t('06:00'))$$);
UPDATE dfjsp.operations SET actual_end = t('08:00') WHERE job_id = 'with its fitting';
CALL expect_estimates('cnc 10 x 1.2, edm 1 x 1');

-- Even where most starts are scanned with the finish. A machine that is always far out is believed.
CALL new_shop();
CALL history('cnc', 30, 0.01);
CALL history('cnc', 5, 1, days_ago => 31);
CALL history('edm', 20, 3);
CALL history('edm', 2, 10, days_ago => 21);
CALL history('saw', 8, 10);
CALL expect_estimates('cnc 5 x 1, edm 20 x 3, saw 8 x 10');

-- What was learned outlasts the jobs, however they are deleted, and is not counted twice.
CALL new_shop();
CALL history('cnc', 10, 2);
DELETE FROM dfjsp.jobs WHERE job_id = 'cnc-1';
DELETE FROM dfjsp.operations WHERE job_id = 'cnc-2';
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'cnc-3/1';
INSERT INTO dfjsp.orders VALUES ('mould');
UPDATE dfjsp.jobs SET order_id = 'mould' WHERE job_id IN ('cnc-4', 'cnc-5');
DELETE FROM dfjsp.orders;
CALL expect_estimates('cnc 10 x 2');
TRUNCATE dfjsp.jobs CASCADE;
CALL expect_estimates('cnc 10 x 2');
CALL history('cnc', 10, 2);
CALL expect_estimates('cnc 10 x 2');
DELETE FROM dfjsp.jobs;
CALL done('cnc-1', 'cnc', '10h', t('08:00') - interval '10h', t('08:00'));
CALL expect_estimates('cnc 11 x 1.5');

-- No more is kept than is used. It follows its machine, and goes with it.
CALL history('cnc', 150, 2, days_ago => 11);
DELETE FROM dfjsp.jobs;
CALL answer('SELECT count(*) FROM dfjsp_internal.deleted_timings', '100');
UPDATE dfjsp.machines SET machine_id = 'mill';
CALL expect_estimates('mill 100 x 1.908');
DELETE FROM dfjsp.machines;
CALL machine('mill');
CALL expect_estimates('');

-- A viewer may read it, in a transaction that cannot write.
CALL history('mill', 3, 1.5);
CREATE ROLE regress_estimator;
CALL run($$dfjsp_grant('regress_estimator', 'viewer')$$);
BEGIN READ ONLY;
SET LOCAL ROLE regress_estimator;
SELECT * FROM dfjsp.estimates;
COMMIT;
DROP OWNED BY regress_estimator;
DROP ROLE regress_estimator;
\i sql/include/end.sql
