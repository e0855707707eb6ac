\set story sql/reports.sql
\i sql/include/begin.sql

-- A handheld retries. Where a report names no time, the first one stands.
CALL new_shop();
CALL job('a', 'cnc 2h > bench 1h + 1h');
CALL plan();
CALL run($$dfjsp_start('a/1', operator => 'badge 7')$$);
CALL clock('08:05');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:30');
CALL run($$dfjsp_finish('a/1')$$);
CALL clock('10:35');
CALL run($$dfjsp_finish('a/1'), dfjsp_start('a/1')$$);
CALL answer($$SELECT concat_ws(' ', actual_machine_id, said(actual_start), said(actual_machine_end),
                               said(actual_end), operator)
              FROM dfjsp.operations WHERE step = 1$$, 'cnc 08:00 10:30 10:30 badge 7');

-- Reports start no run, and leave the plan as it is until the next one.
CALL expect_runs('manual');
CALL expect('a/1', 'cnc 08:00-10:00');
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');
CALL plan();
CALL expect('a/1', 'cnc 08:00-10:30');
CALL expect('a/2', 'bench 10:35-11:35, wait 11:35-12:35');

-- What cannot be true is refused with its cause.
CALL refused($$SELECT dfjsp_start('nothing')$$, 'P0002', '"nothing"');
CALL refused($$SELECT dfjsp_finish(NULL)$$, 'P0002', 'no operation');
CALL refused($$SELECT dfjsp_start('a/2', 'nowhere')$$, '23503', '"nowhere"');
CALL refused($$SELECT dfjsp_finish('a/1', t('07:00'))$$, '23514', '"a/1"%before its start');
CALL refused($$UPDATE dfjsp.operations SET actual_start = t('11:00') WHERE step = 1$$,
             '23514', '"a/1"%before its start');
CALL refused($$SELECT dfjsp_finish('a/2'), dfjsp_finish_fitting('a/2', t('09:00'))$$,
             '23514', '"a/2"%before its machining');
CALL refused($$SELECT dfjsp_delay('a/2', '1 hour')$$, '23514', '"a/2"');
CALL refused($$SELECT dfjsp_rework('a/2')$$, '23514', '"a/2"%not finished');

-- A plain UPDATE does the same as the functions, and can take a report back.
CALL new_shop();
CALL job('a', 'cnc 2h > bench 1h');
CALL plan();
UPDATE dfjsp.operations SET actual_start = t('08:00') WHERE step = 1;
CALL clock('09:00');
UPDATE dfjsp.operations SET actual_end = t('09:00') WHERE step = 1;
CALL plan();
CALL expect_screen('status', 'finished, scheduled');
CALL expect('a/1', 'cnc 08:00-09:00');
CALL expect('a/2', 'bench 09:00-10:00');
UPDATE dfjsp.operations SET actual_end = NULL WHERE step = 1;
CALL plan();
CALL expect('a/1', 'cnc 08:00-10:00');
UPDATE dfjsp.operations SET actual_start = NULL WHERE step = 1;
CALL plan();
CALL expect('a/1', 'cnc 09:00-11:00');

-- Work runs past its estimate. It ends no sooner than now, and what follows is not in the past.
CALL new_shop();
CALL job('a', 'cnc 2h > bench 1h');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('13:00');
CALL plan('periodic');
CALL expect('a/1', 'cnc 08:00-13:00');
CALL expect('a/2', 'bench 13:00-14:00');

-- A delay counts from the estimate in working time, and a second one replaces the first.
CALL new_shop('14:00');
CALL machine('cnc', '08:00-17:00');
CALL job('a', 'cnc 2h');
CALL plan();
CALL run($$dfjsp_start('a/1'), dfjsp_delay('a/1', '3 hours')$$);
CALL plan();
CALL expect('a/1', 'cnc 14:00-Tue 10:00');
CALL run($$dfjsp_delay('a/1', '30 minutes'), dfjsp_delay('a/1', '30 minutes')$$);
CALL plan();
CALL expect('a/1', 'cnc 14:00-16:30');
CALL refused($$SELECT dfjsp_delay('a/1', '-1 hour')$$, '23514', 'cannot be delayed');
CALL refused($$SELECT dfjsp_delay('a/1', '1 month')$$, '23514', 'cannot be delayed');
UPDATE dfjsp.operations SET expected_machine_end = t('15:00');
CALL plan();
CALL expect('a/1', 'cnc 14:00-15:00');

-- Work whose start passed without a report is planned again from now.
CALL new_shop();
CALL job('a', 'cnc 2h');
CALL plan();
CALL clock('12:00');
CALL plan();
CALL expect('a/1', 'cnc 12:00-14:00');

-- Nobody scanned the saw. Milling has started, so the sawing is not booked again.
CALL new_shop();
CALL job('a', 'saw 2h > cnc 3h > bench 1h');
CALL plan();
CALL clock('09:30');
CALL run($$dfjsp_start('a/2')$$);
CALL plan('periodic');
CALL expect('a/1', 'finished');
CALL expect('a/3', 'bench 12:30-13:30');
CALL expect_warning('a/1');

-- The scan was a mistake. Taking it back brings the sawing back.
UPDATE dfjsp.operations SET actual_start = NULL WHERE step = 2;
CALL plan();
CALL expect('a/1', 'saw 09:30-11:30');
CALL expect_screen('status', 'scheduled, scheduled, scheduled');

-- A finish needs no start.
CALL clock('15:00');
CALL run($$dfjsp_finish('a/2')$$);
CALL plan();
CALL expect('a/2', 'cnc 12:00-15:00');
CALL expect('a/3', 'bench 15:00-16:00');

-- Facts win: two things at once, before the release, and on a machine that is not listed, where
-- the shortest duration counts.
CALL new_shop();
CALL job('a', 'cnc 2h', release => '12:00');
CALL job('b', 'edm 5h | wire 3h');
CALL job('c', 'cnc 1h');
CALL plan();
CALL run($$dfjsp_start('a/1'), dfjsp_start('b/1', 'cnc')$$);
CALL plan();
CALL expect('a/1', 'cnc 08:00-10:00');
CALL expect('b/1', 'cnc 08:00-11:00');
CALL expect('c/1', 'cnc 11:00-12:00');
CALL expect_warning('b/1');

-- Two steps of a job run at once. The third waits for both.
CALL new_shop();
CALL job('a', 'cnc 5h > edm 1h > bench 1h');
CALL run($$dfjsp_start('a/1'), dfjsp_start('a/2')$$);
CALL plan();
CALL expect('a/3', 'bench 13:00-14:00');

-- A start without any machine to put it on stops no run.
CALL new_shop();
CALL job('a', 'cnc 2h | edm 3h > bench 1h');
CALL job('b', 'none > bench 1h');
CALL run($$dfjsp_start('a/1'), dfjsp_start('b/1')$$);
CALL plan();
CALL expect('a/2', 'bench 10:00-11:00');
CALL expect_screen('status', 'running, scheduled, running, scheduled');

-- Rework is a copy that goes before the rest of its job, and later finished steps are not redone.
CALL new_shop('12:00');
CALL job('a', 'cnc 2h | edm 4h + 1h > wire 1h > bench 1h');
CALL job('mould', 'press 1h');
INSERT INTO dfjsp.precedences VALUES ('a/3', 'mould/1');
CALL run($$dfjsp_start('a/1', 'cnc', t('06:00')), dfjsp_finish('a/1', t('08:00')),
           dfjsp_finish('a/2', t('11:00'))$$);
CALL plan();
CALL answer($$SELECT dfjsp_rework('a/1') FROM generate_series(1, 2)$$, 'a/1/rework, a/1/rework');
CALL plan();
CALL expect('a/1/rework', 'cnc 12:00-14:00, wait 14:00-15:00');
CALL expect('a/3', 'bench 15:00-16:00');
CALL expect('mould/1', 'press 16:00-17:00');

-- It waits for what is running, and is not taken for a missed scan. Assembly waits for it too.
CALL run($$dfjsp_start('a/3')$$);
CALL plan();
CALL expect('a/1/rework', 'cnc 13:00-15:00, wait 15:00-16:00');
CALL expect('mould/1', 'press 16:00-17:00');

-- Rework that fails again gets a new copy.
CALL clock('16:00');
CALL run($$dfjsp_finish('a/3', t('13:00')), dfjsp_finish('a/1/rework', t('15:00'))$$);
CALL plan();
CALL answer($$SELECT dfjsp_rework('a/1')$$, 'a/1/rework-2');
CALL plan();
CALL expect('mould/1', 'press 19:00-20:00');

\i sql/include/end.sql
