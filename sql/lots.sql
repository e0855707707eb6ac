\set story sql/lots.sql
\i sql/include/begin.sql
\i sql/include/lots.sql

-- Half an hour, and three minutes for each of 100 pieces. The sum is rounded up once.
CALL new_shop();
CALL lot('a', 'm1 3min', 100);
UPDATE dfjsp.operation_machines SET duration = '30 minutes';
CALL lot('b', 'm2 0.4s', 1001);
UPDATE dfjsp.operation_machines SET duration = '0.6 seconds' WHERE operation_id = 'b/1';
CALL plan('initial');
CALL expect('a/1', 'm1 08:00-13:30');
CALL expect('b/1', 'm2 08:00-08:06:41');

-- A quantity that would take a lifetime blocks its own job, and no other.
UPDATE dfjsp.jobs SET quantity = 1e9 WHERE job_id = 'a';
CALL plan();
CALL expect_screen('status', 'blocked, scheduled');
CALL expect_warning('a/1: % more than 3650 days');

-- After six hours only 40 of 100 pieces are made, so six hours are left. They pass as time does.
CALL new_shop();
CALL lot('a', 'm1 6min > m2 36s', 100);
CALL plan('initial');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('14:00');
CALL run($$dfjsp_progress('a/1', 40)$$);
CALL clock('15:00');
CALL plan();
CALL expect('a/1', 'm1 08:00-20:00');
CALL expect('a/2', 'm2 20:00-21:00');

-- A delay adds to that until the next count. Scrap is done with, and the next step has less to do.
CALL run($$dfjsp_delay('a/1', '2 hours')$$);
CALL plan();
CALL expect('a/1', 'm1 08:00-22:00');
CALL run($$dfjsp_progress('a/1', 60, 10)$$);
CALL plan();
CALL expect('a/1', 'm1 08:00-18:00');
CALL expect('a/2', 'm2 18:00-18:54');
CALL expect_warning('Job "a" will be short');

-- More good pieces make up for it.
CALL clock('19:00');
CALL run($$dfjsp_progress('a/1', 103), dfjsp_finish('a/1')$$);
CALL plan();
CALL expect('a/2', 'm2 19:00-20:00');
CALL answer('SELECT code FROM dfjsp.warnings', '');

-- A short repair adds only what comes after the count. A long one voids no piece that was counted.
CALL new_shop();
CALL lot('a', 'm1 6min | m2 12min', 100);
CALL plan('initial');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL breakdown('m1', '10:00', '12:00');
CALL clock('11:00');
CALL run($$dfjsp_progress('a/1', 20)$$);
CALL plan();
CALL expect('a/1', 'm1 08:00-20:00');
CALL clock('13:00');
CALL breakdown('m1', '13:00');
CALL valid();
CALL expect('a/1', 'm2 13:00-Tue 05:00');

-- Only the second step waits for its material, and its setup need not.
CALL new_shop();
CALL job('a', 'm1 1h > m2 1h');
UPDATE dfjsp.operations SET release_at = t('15:00') WHERE step = 2;
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE machine_id = 'm2';
CALL plan('initial');
CALL expect('a/1', 'm1 08:00-09:00');
CALL expect('a/2', 'setup 14:00, m2 15:00-16:00');

-- Five hours cannot stop for lunch, and other work takes the morning. Six hours never fit.
CALL new_shop();
CALL machine('oven', '08:00-12:00 13:00-18:00');
CALL job('a', 'oven 5h');
CALL job('b', 'oven 4h');
CALL job('c', 'oven 6h');
UPDATE dfjsp.operations SET may_pause = false;
CALL plan('initial');
CALL expect('a/1', 'oven 13:00-18:00');
CALL expect('b/1', 'oven 08:00-12:00');
CALL expect('c/1', 'blocked');
CALL expect_warning('c/1: % must not pause');

-- One long Saturday is enough, however far off.
INSERT INTO dfjsp.calendar_exceptions
VALUES ('oven', t('2027-01-02 06:00'), t('2027-01-02 14:00'), true);
CALL plan();
CALL expect('c/1', 'oven 2027-01-02 06:00-2027-01-02 12:00');

-- A part goes into the second step of a mould, once its last step is done and it has cooled.
CALL new_shop();
CALL job('mould', 'bench 1h > bench 2h');
CALL job('part', 'mill 2h');
UPDATE dfjsp.jobs SET part_of = 'mould', part_of_step = 2 WHERE job_id = 'part';
CALL plan('initial');
CALL expect('mould/2', 'bench 10:00-12:00');
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, transfer)
VALUES ('part', 2, 'coater', 4, 3);
CALL plan();
CALL expect('mould/1', 'bench 08:00-09:00');
CALL expect('mould/2', 'bench 17:00-19:00');

-- It still cools when runs have long stopped reading its job.
CALL clock('14:00');
CALL run($$dfjsp_finish('part/1', t('10:00')), dfjsp_finish('part/2'), dfjsp_finish('mould/1')$$);
CALL plan();
CALL plan();
CALL expect('mould/2', 'bench 17:00-19:00');

-- The mould waits for the part's rework, and is quoted with a part that is on hold too.
CALL run($$dfjsp_rework('part/1')$$);
UPDATE dfjsp.jobs SET on_hold = true;
UPDATE dfjsp.operations SET transfer = '0';
CALL answer($$SELECT said(promised_at) FROM dfjsp_promise('mould')$$, '18:00');

-- Nothing waits for a cancelled job. What is running keeps its machine, and the rest is not planned.
CALL new_shop();
CALL job('a', 'mill 3h > grind 1h', due => '09:00');
CALL job('b', 'mill 1h');
CALL job('mould', 'bench 1h');
UPDATE dfjsp.jobs SET part_of = 'mould' WHERE job_id = 'a';
CALL run($$dfjsp_start('a/1')$$);
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'a';
CALL plan('initial');
CALL expect_screen('status', 'running, cancelled, scheduled, scheduled');
CALL expect('b/1', 'mill 11:00-12:00');
CALL expect('mould/1', 'bench 08:00-09:00');
CALL answer('SELECT late_jobs FROM dfjsp.pareto WHERE selected', '0');

-- Once it is set aside, runs leave the job alone. It comes back with what was left of it.
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL plan();
CALL plan();
CALL expect_screen('status', 'cancelled, cancelled, scheduled, scheduled');
CALL answer($$SELECT count(*) FROM dfjsp.operations WHERE job_id = 'a' AND settled$$, '2');
UPDATE dfjsp.jobs SET cancelled = false;
CALL plan();
CALL expect_rest('a/1', 'mill 09:00-11:00');
CALL expect('mould/1', 'bench 12:00-13:00');

\i sql/include/end.sql
