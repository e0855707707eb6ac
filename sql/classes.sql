\set story sql/classes.sql
\i sql/include/begin.sql

-- Four jobs want one machine. They get it by class, although their due dates say the opposite.
CALL new_shop('06:00');
CALL job('delayed', 'saw 30min > cnc 1h', due => '10:00');
CALL job('normal', 'cnc 1h', due => '09:00');
CALL job('rework', 'cnc 1h', due => '11:00');
CALL run($$dfjsp_finish('rework/1')$$);
CALL plan('initial');
CALL run($$dfjsp_start('delayed/1')$$);
CALL clock('08:00');
CALL run($$dfjsp_finish('delayed/1'), dfjsp_rework('rework/1')$$);
SET dfjsp.on_event = off;
CALL job('urgent', 'cnc 1h', due => '20:00', urgent => true);
RESET dfjsp.on_event;
CALL plan();
CALL answer($$SELECT priority || ' ' || said(proposed_start) FROM dfjsp.planning_screen
              WHERE status = 'scheduled' ORDER BY proposed_start$$,
            'urgent 08:00, rework 09:00, delayed 10:00, normal 11:00');

-- An urgent run knows no delayed class. Otherwise it lasts through the next periodic run.
CREATE VIEW class_of_delayed AS
SELECT priority FROM dfjsp.planning_screen WHERE operation_id = 'delayed/2';
CALL plan('urgent');
CALL answer('TABLE class_of_delayed', 'normal');
CALL plan('breakdown');
CALL answer('TABLE class_of_delayed', 'delayed');
CALL plan('periodic');
CALL answer('TABLE class_of_delayed', 'delayed');
CALL plan('manual');
CALL answer('TABLE class_of_delayed', 'normal');

-- A job is delayed when it is later than the tolerance, and never without one.
CREATE PROCEDURE late_by(extra interval, tolerance interval) LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    UPDATE dfjsp.settings SET delay_tolerance = tolerance;
    CALL job('delayed', 'saw 1h > cnc 1h');
    CALL plan();
    PERFORM dfjsp_start('delayed/1'), dfjsp_delay('delayed/1', extra);
    CALL plan();
END
$$;
CALL late_by('1 hour', '1 hour');
CALL answer('TABLE class_of_delayed', 'normal');
CALL late_by('1 hour 1 second', '1 hour');
CALL answer('TABLE class_of_delayed', 'delayed');
CALL late_by('9 hours', NULL);
CALL answer('TABLE class_of_delayed', 'normal');

-- Lower work fills a gap that it fits, and leaves the machine idle where it does not.
CALL new_shop();
CALL job('rush', 'saw 2h > cnc 1h', urgent => true);
CALL job('fits', 'cnc 2h');
CALL job('long', 'cnc 121min > edm 9h');
CALL plan();
CALL expect('rush/2', 'cnc 10:00-11:00');
CALL expect('fits/1', 'cnc 08:00-10:00');
CALL expect('long/1', 'cnc 11:00-13:01');

-- What an urgent operation waits for is urgent, by route and by precedence. What follows is not.
CALL new_shop();
CALL job('a', 'cnc 1h > edm 1h > bench 1h');
CALL job('electrode', 'saw 1h > cnc 1h');
CALL job('other', 'cnc 3h > wire 20h');
INSERT INTO dfjsp.precedences VALUES ('electrode/2', 'a/2');
UPDATE dfjsp.operations SET urgent = true WHERE operation_id = 'a/2';
CALL plan();
CALL expect_screen('priority', 'urgent, urgent, normal, urgent, urgent, normal, normal');
CALL expect('a/2', 'edm 10:00-11:00');

-- Urgent work does not push aside what is running.
CALL new_shop();
CALL job('a', 'cnc 3h');
CALL run($$dfjsp_start('a/1')$$);
CALL job('rush', 'cnc 1h', urgent => true);
CALL plan();
CALL expect('rush/1', 'cnc 11:00-12:00');

-- The lateness of urgent jobs counts before any objective.
CALL new_shop();
UPDATE dfjsp.settings SET objectives = '{makespan}', selection = 'makespan';
CALL job('due', 'cnc 2h', due => '10:00', urgent => true);
CALL job('long', 'cnc 1h > edm 9h', urgent => true);
CALL plan();
CALL expect('due/1', 'cnc 08:00-10:00');

-- Urgent fitting goes first at the fitter too.
CALL new_shop();
CALL machine('fitter', kind => 'fitter');
CALL job('a', 'cnc 1h + 3h > bench 9h');
CALL job('rush', 'edm 2h + 1h', urgent => true);
CALL plan();
CALL expect('rush/1', '%, fitter 10:00-11:00');

-- Work that starts within the freeze keeps its machine and its order, whatever would be gained.
CALL new_shop();
UPDATE dfjsp.settings SET freeze_time = '3 hours';
CALL job('a', 'cnc 2h', due => '10:00');
CALL job('b', 'cnc 2h', due => '12:00');
CALL job('c', 'cnc 2h', due => '14:00');
CALL plan();
INSERT INTO dfjsp.machines VALUES ('spare');
INSERT INTO dfjsp.operation_machines VALUES ('b/1', 'spare', '1h'), ('c/1', 'spare', '1h');
UPDATE dfjsp.jobs SET due_at = CASE job_id WHEN 'a' THEN t('20:00') ELSE t('09:00') END;
CALL plan();
CALL expect('a/1', 'cnc 08:00-10:00');
CALL expect('b/1', 'cnc 10:00-12:00');
CALL expect('c/1', 'spare 08:00-09:00');

-- Rework goes after frozen work, and urgent work before it.
CALL job('failed', 'cnc 1h');
CALL run($$dfjsp_finish('failed/1'), dfjsp_rework('failed/1')$$);
CALL job('rush', 'cnc 30min', urgent => true);
CALL valid();
CALL answer($$SELECT job_id FROM dfjsp.planning_screen
              WHERE machine_id = 'cnc' AND status = 'scheduled' ORDER BY proposed_start$$,
            'rush, a, b, failed');

-- A breakdown beats the freeze.
CALL breakdown('cnc', '08:00');
CALL valid();
CALL expect('b/1', 'spare %');

-- A corrected report is held against the plan that it missed, not the one that took it in.
CALL late_by('20 hours', '1 hour');
CALL run($$dfjsp_delay('delayed/1', '5 hours')$$);
CALL plan();
CALL answer('TABLE class_of_delayed', 'delayed');
UPDATE dfjsp.operations SET operation_id = 'sawing' WHERE step = 1;
CALL run($$dfjsp_delay('sawing', '20 minutes')$$);
CALL plan();
CALL answer('TABLE class_of_delayed', 'normal');
CALL answer('SELECT count(*) FROM dfjsp_internal.missed_ends', '0');

CREATE PROCEDURE reported(report text, class text) LANGUAGE plpgsql AS $$
BEGIN
    CALL run(report);
    CALL plan();
    CALL answer('TABLE class_of_delayed', class);
END
$$;
CALL late_by('0', '1 hour');
CALL reported($$dfjsp_finish('delayed/1', t('19:00'))$$, 'delayed');
CALL reported($$dfjsp_finish('delayed/1', t('10:01'))$$, 'delayed');
CALL reported($$dfjsp_finish('delayed/1', t('10:00'))$$, 'normal');
CALL new_shop();
CALL job('delayed', 'saw 1h > cnc 1h');
CALL plan();
CALL reported($$dfjsp_start('delayed/1', at => t('18:00'))$$, 'delayed');
CALL reported($$dfjsp_start('delayed/1', at => t('12:00'))$$, 'delayed');
CALL reported($$dfjsp_start('delayed/1', at => t('08:00'))$$, 'normal');

-- A shop from an older dump does not know which plan that was, and goes by the duration.
CALL late_by('20 hours', '1 hour');
DELETE FROM dfjsp_internal.missed_ends;
CALL reported('1', 'delayed');
CALL reported($$dfjsp_delay('delayed/1', '5 hours')$$, 'delayed');
CALL reported($$dfjsp_delay('delayed/1', '20 minutes')$$, 'normal');

-- A freeze moves nothing: fitting keeps its order, and the next work does not slip into a gap.
CREATE PROCEDURE stays_when_frozen(freeze_for interval) LANGUAGE plpgsql AS $$
BEGIN
    CALL valid();
    CALL plan();
    CALL answer('SELECT operation_id FROM dfjsp.plan_changes', '');
    UPDATE dfjsp.settings SET freeze_time = freeze_for;
    CALL plan();
    CALL answer('SELECT operation_id FROM dfjsp.plan_changes', '');
END
$$;
CALL new_shop();
CALL machine('bench', kind => 'fitter');
CALL job('a', 'cnc 4h + 1h');
CALL job('b', 'edm 1h + 1h > edm 1h');
CALL job('long', 'wire 20h > wire 20h');
CALL plan('initial');
UPDATE dfjsp.operations SET proposed_fitting_start = t('13:00'), proposed_end = t('14:00')
WHERE operation_id = 'b/1';
UPDATE dfjsp.operations
SET proposed_start = t('14:00'), proposed_machine_end = t('15:00'), proposed_end = t('15:00')
WHERE operation_id = 'b/2';
CALL stays_when_frozen('8 hours');
CALL expect('b/1', '%bench 13:00-14:00');

CALL new_shop();
CALL job('a', 'saw 4h > cnc 2h');
CALL job('b', 'cnc 1h');
CALL job('long', 'wire 40h');
CALL plan('initial');
UPDATE dfjsp.operations
SET proposed_start = t('14:00'), proposed_machine_end = t('15:00'), proposed_end = t('15:00')
WHERE operation_id = 'b/1';
CALL stays_when_frozen('5 hours');

-- New work may still fill the gap.
CALL job('new', 'cnc 1h', due => '09:00');
CALL plan();
CALL expect('new/1', 'cnc 08:00-09:00');

\i sql/include/end.sql
