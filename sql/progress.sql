\i sql/include/begin.sql
\i sql/include/reported.sql

-- A count starts the operation where it is planned. The same totals again keep their first time.
CALL one_job('09:00');
CALL report($$dfjsp_progress('a/1', 10)$$, 'cnc 09:00-; 10+0 at 09:00');
CALL clock('10:00');
CALL report($$dfjsp_progress('a/1', 10), dfjsp_progress('a/1', 10, 0)$$,
            'cnc 09:00-; 10+0 at 09:00');
CALL report($$dfjsp_progress('a/1', 10, at => t('09:00'))$$, 'cnc 09:00-; 10+0 at 09:00');
CALL expect_reports('progress');

-- An older count replaces no newer one, but its scrap holds for those that name none.
CALL report($$dfjsp_progress('a/1', 30)$$, 'cnc 09:00-; 30+0 at 10:00');
CALL report($$dfjsp_progress('a/1', 20, 2, t('09:30'))$$, 'cnc 09:00-; 30+2 at 10:00');

-- A later count puts a wrong one right, and more than was ordered is no error.
CALL report($$dfjsp_progress('a/1', 3000), dfjsp_progress('a/1', 25.5)$$, '%; 25.5+2 at 10:00');

-- The implied start is the earliest report's time, until the real one comes.
CALL report($$dfjsp_progress('a/1', 1, at => t('08:30'))$$, 'cnc 08:30-; 25.5+2 at 10:00');
CALL report($$dfjsp_start('a/1', 'edm', t('08:45'))$$, 'edm 08:45-; %');
CALL report($$dfjsp_progress('a/1', 0, at => t('08:00'))$$, 'edm 08:45-; %');

-- A start that names no time keeps the implied one.
CALL one_job('10:00');
CALL report($$dfjsp_progress('a/1', 5, at => t('09:00')), dfjsp_start('a/1')$$, 'cnc 09:00-; %');

-- A setup that arrives late tells where the work began.
CALL one_job('10:00');
CALL report($$dfjsp_progress('a/1', 5), dfjsp_start_setup('a/1', 'edm', t('09:00'))$$,
            'edm 10:00-; setup edm 09:00; 5+0 at 10:00');

-- A count after the finish counts, but implies no start, whichever of the two comes first.
CALL one_job('12:00');
CALL report($$dfjsp_progress('a/1', 9), dfjsp_finish('a/1', t('11:00'))$$,
            'not started; finished; 9+0 at 12:00');
CALL report($$dfjsp_progress('a/1', 4, 1, t('10:00'))$$, 'cnc 10:00-11:00; finished; 9+1 at 12:00');

-- What cannot be true is refused with its cause.
CALL refused($$SELECT dfjsp_progress('a/1', -1)$$, '23514', '"a/1" cannot have -1 good%negative');
CALL refused($$SELECT dfjsp_progress('a/1', 1, -2)$$, '23514', '-2 scrapped pieces');
CALL refused($$SELECT dfjsp_progress('a/1', 'NaN')$$, '23514', 'NaN good pieces');
CALL refused($$SELECT dfjsp_progress('a/1', NULL, 1)$$, '23514', 'NULL good pieces');
CALL refused($$SELECT dfjsp_progress('a/1', 2e9)$$, '23514', '2000000000 good pieces');
CALL refused($$SELECT dfjsp_progress('a/1', 1, at => 'infinity')$$, '23514', 'dated infinity');
CALL refused($$SELECT dfjsp_progress('nothing', 1)$$, 'P0002', '"nothing"');
CALL refused($$UPDATE dfjsp.operations SET good = -1 WHERE step = 1$$, '23514', '"a/1"%negative');

-- A plain UPDATE is a count too, and NULL takes all of them back.
CALL one_job('09:00');
UPDATE dfjsp.operations SET good = 10 WHERE step = 1;
CALL stands('cnc 09:00-; 10+0 at 09:00');
CALL clock('10:00');
UPDATE dfjsp.operations SET scrap = 1 WHERE step = 1;
CALL report($$dfjsp_progress('a/1', 11, 5, t('09:30'))$$, 'cnc 09:00-; 10+1 at 10:00');
UPDATE dfjsp.operations SET good = NULL WHERE step = 1;
CALL report($$dfjsp_progress('a/1', 2, at => t('09:15'))$$, 'cnc 09:00-; 2+0 at 09:15');

-- Taking the start back keeps the pieces. Only a new count starts the work again.
UPDATE dfjsp.operations SET actual_start = NULL WHERE step = 1;
CALL stands('not started; 2+0 at 09:15');
CALL report($$dfjsp_progress('a/1', 3)$$, 'cnc 10:00-; 3+0 at 10:00');

-- Work may be entered with its count.
INSERT INTO dfjsp.operations (operation_id, job_id, step, actual_machine_id, actual_start, good)
VALUES ('a/3', 'a', 3, 'bench', t('07:00'), 6);
CALL run($$dfjsp_progress('a/3', 4, at => t('09:00'))$$);
CALL answer($$SELECT reported('a/3')$$, 'bench 07:00-; 6+0 at 10:00');

-- A delay holds until a count comes that is no older. A retry is no such count.
CALL one_job();
CREATE VIEW expected AS SELECT said(expected_machine_end) FROM dfjsp.operations WHERE step = 1;
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_progress('a/1', 0), dfjsp_delay('a/1', '1 hour')$$);
CALL run($$dfjsp_progress('a/1', 0), dfjsp_progress('a/1', 0, at => t('09:00'))$$);
CALL answer('TABLE expected', '__:00');
CALL run($$dfjsp_progress('a/1', 0.5)$$);
CALL answer('TABLE expected', 'NULL');
DELETE FROM dfjsp.reports WHERE good = 0.5;
CALL answer('TABLE expected', '__:00');

-- A breakdown voids no piece. A count from before it, or while the machine is down, starts nothing.
CALL new_shop();
CALL job('a', 'cnc 10h');
CALL plan();
CALL run($$dfjsp_progress('a/1', 0.2, 0.1)$$);
CALL clock('11:00');
CALL breakdown('cnc', '10:00', 'Tue 10:00');
CALL stands('not started; 0.2+0.1 at 08:00');
CALL report($$dfjsp_progress('a/1', 0.3, at => t('09:00'))$$, 'not started; 0.3+0.1 at 09:00');
CALL report($$dfjsp_progress('a/1', 0.4)$$, 'not started; 0.4+0.1 at 11:00');

-- The lost attempt's real start only takes the place of the implied one.
CALL report($$dfjsp_start('a/1', at => t('07:30'))$$, 'not started; %');
CALL answer('SELECT said(started_at) FROM dfjsp.interruptions', '07:30');
CALL clock('Tue 11:00');
CALL report($$dfjsp_progress('a/1', 0.5)$$, 'cnc Tue 11:00-; 0.5+0.1 at Tue 11:00');

-- Rework takes the way of working, but no date and no count.
CALL one_job('12:00');
UPDATE dfjsp.operations SET send_ahead = 5, may_pause = false, release_at = t('07:00');
UPDATE dfjsp.operation_machines SET per_piece = '1 minute';
CALL run($$dfjsp_progress('a/1', 1), dfjsp_finish('a/1'), dfjsp_rework('a/1')$$);
CALL answer($$SELECT concat_ws(' ', send_ahead, may_pause, release_at, good, scrap, per_piece)
              FROM dfjsp.operations JOIN dfjsp.operation_machines USING (operation_id)
              WHERE rework_of = 'a/1'$$, '5 f 00:01:00, 5 f 00:01:00');

\i sql/include/end.sql
