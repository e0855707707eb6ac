\i sql/include/begin.sql
\i sql/include/reported.sql

-- Work is set aside and goes on. A pause or a resumption that changes nothing is a retry.
CALL one_job();
CALL run($$dfjsp_start('a/1', operator => 'day')$$);
CALL clock('10:00');
CALL report($$dfjsp_pause('a/1', reason => 'rush order')$$, 'cnc 08:00-10:00; paused; by day');
CALL clock('11:00');
CALL report($$dfjsp_pause('a/1'), dfjsp_pause('a/1', t('10:00'))$$, 'cnc 08:00-10:00; paused; %');
CALL answer($$SELECT status FROM dfjsp.planning_screen WHERE step = 1$$, 'paused');
CALL report($$dfjsp_resume('a/1', operator => 'late')$$, 'cnc 08:00-10:00, cnc 11:00-; by late');
CALL clock('12:00');
CALL report($$dfjsp_resume('a/1'), dfjsp_resume('a/1', 'cnc'), dfjsp_start('a/1'),
              dfjsp_start('a/1', 'cnc', t('08:00'), 'day'), dfjsp_start('a/1', at => t('11:00'))$$,
            'cnc 08:00-10:00, cnc 11:00-; by late');
CALL expect_reports('start, pause, resume');

-- Within one second, they count in the order of arrival.
CALL report($$dfjsp_pause('a/1'), dfjsp_resume('a/1'), dfjsp_pause('a/1')$$,
            'cnc 08:00-10:00, cnc 11:00-12:00, cnc 12:00-12:00; paused; by late');

-- A setup of paused work is for going on, and a start is a resumption.
CALL clock('13:00');
CALL report($$dfjsp_start_setup('a/1', 'edm')$$, '%12:00; paused; setup edm 13:00; by late');
CALL clock('14:00');
CALL report($$dfjsp_start_setup('a/1')$$, '%12:00; paused; setup edm 13:00; by late');
CALL report($$dfjsp_start('a/1')$$, '%12:00, edm 14:00-; setup edm 13:00; by late');
CALL expect_reports('%, pause, setup, resume');

-- A finish while it is paused finishes it, and a pause after the finish does nothing.
CALL clock('16:00');
CALL report($$dfjsp_pause('a/1', t('15:00')), dfjsp_finish('a/1')$$, '% 14:00-15:00; finished; %');
CALL report($$dfjsp_resume('a/1', at => t('15:30')), dfjsp_pause('a/1', t('17:00'))$$,
            '% 14:00-15:00, edm 15:30-16:00; finished; %');

-- A resumption comes before its pause, and both before the start.
CALL one_job('12:00');
CALL report($$dfjsp_resume('a/1', 'edm', t('11:00'))$$, 'edm 11:00-');
CALL report($$dfjsp_pause('a/1', t('10:00'))$$, 'cnc 10:00-10:00, edm 11:00-');
CALL report($$dfjsp_start('a/1', at => t('08:00'))$$, 'cnc 08:00-10:00, edm 11:00-');
CALL refused($$SELECT dfjsp_pause('a/1', t('07:00'))$$, '23514', '"a/1"%before its start');
CALL refused($$SELECT dfjsp_resume('a/1', 'nowhere')$$, '23503', '"nowhere"');

-- Plain UPDATEs correct the latest machine, move the start, finish the work and take that back.
UPDATE dfjsp.operations SET actual_machine_id = 'bench', operator = 'late' WHERE step = 1;
UPDATE dfjsp.operations SET actual_start = t('07:00') WHERE step = 1;
CALL report($$dfjsp_pause('a/1')$$, 'cnc 07:00-10:00, bench 11:00-12:00; paused; by late');
UPDATE dfjsp.operations SET actual_end = t('10:30') WHERE step = 1;
CALL stands('cnc 07:00-10:00; finished');
UPDATE dfjsp.operations SET actual_end = NULL WHERE step = 1;
CALL stands('cnc 07:00-10:00, bench 11:00-12:00; paused; by late');

-- The pauses go with a start that is taken back.
UPDATE dfjsp.operations SET actual_start = NULL, operator = NULL WHERE step = 1;
CALL stands('not started');
CALL report($$dfjsp_start('a/1', at => t('09:00'))$$, 'cnc 09:00-');

-- A breakdown under the second stint voids the attempt. Its reports do not bring it back.
CREATE PROCEDURE interrupted() LANGUAGE plpgsql AS $$
BEGIN
    CALL one_job('12:00');
    CALL run($c$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00')),
                dfjsp_resume('a/1', 'edm', t('10:00'))$c$);
    CALL breakdown('edm', '11:00');
END
$$;
CREATE VIEW lost AS
SELECT concat_ws(' ', machine_id, said(started_at), said(interrupted_at)) FROM dfjsp.interruptions;
CALL interrupted();
CALL answer('TABLE lost', 'edm 08:00 11:00');
CALL report($$dfjsp_start('a/1', 'cnc', t('08:00')), dfjsp_pause('a/1', t('09:00')),
              dfjsp_start('a/1', 'edm', t('10:00')), dfjsp_pause('a/1', t('08:30')),
              dfjsp_start_setup('a/1', 'edm', t('09:30'))$$, 'not started');

-- The breakdown was a mistake. The attempt comes back with its pauses.
DELETE FROM dfjsp.breakdowns;
CALL stands('cnc 08:00-08:30, edm 10:00-; setup edm 09:30');

-- A pause after the breakdown has nothing to set aside, and the next attempt knows of no pause.
CALL interrupted();
CALL report($$dfjsp_pause('a/1')$$, 'not started');
CALL report($$dfjsp_start('a/1')$$, 'cnc 12:00-');
CALL report($$dfjsp_pause('a/1')$$, 'cnc 12:00-12:00; paused');
CALL answer('TABLE lost', 'edm 08:00 11:00');

-- Work that was set aside before the breakdown was not interrupted. A start since resumed it.
CALL interrupted();
CALL report($$dfjsp_pause('a/1', t('11:00'))$$, 'cnc 08:00-09:00, edm 10:00-11:00; paused');
CALL answer('TABLE lost', '');
CALL interrupted();
CALL report($$dfjsp_start('a/1'), dfjsp_pause('a/1', t('10:30'))$$,
            'cnc 08:00-09:00, edm 10:00-10:30, cnc 12:00-');

-- Nor was work that was finished by then, even if it has been started again.
CALL interrupted();
CALL report($$dfjsp_start('a/1'), dfjsp_finish('a/1', t('10:30'))$$,
            'cnc 08:00-09:00, edm 10:00-10:30; finished');
CALL answer('TABLE lost', '');

-- A pin of paused work is for its resumption, and never has the real start.
CALL one_job();
CALL run($$dfjsp_start('a/1', 'edm'), dfjsp_pause('a/1', t('09:00')), dfjsp_pin('a/1')$$);
CREATE VIEW pin AS
SELECT concat_ws(' ', pinned_machine_id, said(pinned_start)) FROM dfjsp.operations WHERE step = 1;
CALL answer('TABLE pin', 'edm');
CALL clock('10:00');
CALL plan();
CALL run($$dfjsp_pin('a/1')$$);
CALL answer('TABLE pin', 'edm 10:00');

-- Its machine is down, so the plan moves it. It goes on there, unless it did so before that plan.
CALL one_job('10:00');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00'))$$);
CALL breakdown('cnc', '10:00');
BEGIN;
CALL report($$dfjsp_resume('a/1', at => t('09:30'))$$, 'cnc 08:00-09:00, cnc 09:30-');
ROLLBACK;
CALL report($$dfjsp_resume('a/1')$$, 'cnc 08:00-09:00, edm 10:00-');

-- It needs its own setup again once other work has been there, also where families do not matter.
CALL new_shop('12:00');
CALL job('a', 'cnc 5h');
CALL job('b', 'cnc 1h');
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'a/1';
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00')),
           dfjsp_start('b/1', at => t('10:00')), dfjsp_finish('b/1', t('11:00'))$$);
CALL plan();
CALL plan();
CALL expect('a/1', 'setup 12:00, cnc 08:00-17:00');
DELETE FROM dfjsp.jobs WHERE job_id = 'b';
CALL plan();
CALL expect('a/1', 'setup 12:00, cnc 08:00-17:00');

-- A machine stays set up for paused work that has gone on elsewhere, and also once that is deleted.
CALL new_shop('12:00');
CALL job('a', 'cnc 5h | edm 5h (steel)');
CALL job('b', 'cnc 1h (brass)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'steel', 'brass', '2 hours');
CALL run($$dfjsp_start('a/1', 'cnc', t('08:00')), dfjsp_pause('a/1', t('09:00')),
           dfjsp_resume('a/1', 'edm', t('10:00')), dfjsp_finish('a/1')$$);
CALL plan();
CALL expect('b/1', 'setup 12:00, cnc 14:00-15:00');
DELETE FROM dfjsp.jobs WHERE job_id = 'a';
CALL plan();
CALL expect('b/1', 'setup 12:00, cnc 14:00-15:00');

\i sql/include/end.sql
