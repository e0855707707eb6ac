\i sql/include/begin.sql
\i sql/include/corrupt.sql

-- Machines, routes and precedences.
CALL new_shop();
CALL job('a', 'cnc 2h | spare 9h > edm 1h');
CALL job('b', 'cnc 1h', release => '10:00');
CALL job('c', 'bench 1h');
CALL job('d', 'cnc 0', release => '11:00');
UPDATE dfjsp.operations SET transfer = '30 minutes' WHERE operation_id = 'a/1';
INSERT INTO dfjsp.precedences VALUES ('b/1', 'c/1', '1 hour');
CALL finds('SELECT', '');
CALL plan();
CALL finds('SELECT', '');
CALL finds(shift('a/2', '1 hour'), '');
CALL finds(edit('a/2', $$proposed_machine_id = 'spare'$$), 'error wrong_machine a/2');
CALL finds(edit('a/2', $$proposed_machine_id = 'nowhere'$$), 'error wrong_machine a/2');
CALL finds(edit('a/1', $$proposed_machine_id = 'spare'$$), 'error wrong_duration a/1');
CALL finds(lay('a/2', 'edm', '10:30', '11:29:59'), 'error wrong_duration a/2');
CALL finds(lay('a/2', 'edm', '11:30', '10:30'), 'error times_out_of_order a/2');
CALL finds(edit('a/2', 'proposed_end = NULL'), 'error incomplete a/2');
CALL finds(edit('a/2', $$proposed_end = t('12:00')$$), 'error wrong_fitting a/2');
CALL finds(shift('a/1', '-1 second'), 'error in_the_past a/1');
CALL finds(shift('b/1', '-1 second'), 'error before_release b/1, error overlap b/1');
CALL finds(shift('a/1', '1 second'), 'error overlap b/1, error step_order a/2');
CALL finds(shift('d/1', '-30 minutes'), 'error before_release d/1, error overlap d/1');
CALL finds(shift('c/1', '-1 second'), 'error precedence c/1');
CALL finds(lay('a/1', NULL, NULL, NULL), 'error dropped a/1, error follows_unplanned a/2');
CALL finds($$UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'c'$$, 'error on_hold c/1');
CALL finds(edit('a/1', $$pinned_machine_id = 'spare'$$), 'error pin_not_kept a/1');
CALL finds(edit('a/2', $$pinned_start = t('12:00')$$), 'error pin_not_kept a/2');
CALL finds(edit('a/2', $$pinned_start = t('07:00')$$), 'warning pin_not_kept a/2');

-- One long operation hides no overlap with those that start after its neighbour.
CALL finds($$UPDATE dfjsp.operation_machines SET duration = '4h' WHERE operation_id = 'a/1';$$ ||
           lay('a/1', 'cnc', '08:00', '12:00') || shift('a/2', '2 hours'),
           'error overlap b/1, error overlap d/1');

-- What happens after the plan was made is news, and no fault of it.
CALL finds($$CALL clock('09:30')$$, 'warning overdue a/1');
CALL finds($$SELECT dfjsp_start('a/1')$$, '');
CALL finds($$SELECT dfjsp_start('a/1', 'edm')$$,
           'warning reported_since a/1, warning unlisted_machine a/1');
CALL finds($$SELECT dfjsp_start('a/2')$$, 'warning reported_since a/1, warning reported_since a/2');
CALL finds($$CALL job('e', 'saw 1h'); INSERT INTO dfjsp.precedences VALUES ('e/1', 'c/1')$$,
           'warning follows_unplanned c/1, warning not_planned_yet e/1');
SET dfjsp.on_event = queued;
CALL finds($$CALL breakdown('edm', '11:00')$$, 'warning across_breakdown a/2');

-- A breakdown that no run is going to answer is an error.
SET dfjsp.on_event = off;
CALL finds($$CALL breakdown('edm', '11:00')$$, 'error across_breakdown a/2');
CALL finds($$CALL breakdown('edm', '09:00', '10:30'); CALL breakdown('edm', '11:30')$$, '');

-- Started work follows its reports.
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL plan();
CALL finds(shift('a/1', '-1 second'), 'error against_report a/1');
CALL finds(edit('a/1', $$proposed_machine_id = 'edm'$$), 'error against_report a/1');
CALL finds(lay('a/1', 'cnc', '08:00', '09:30'), 'error against_report a/1');
CALL finds(lay('a/1', NULL, NULL, NULL), 'error against_report a/1');
CALL finds(shift('a/2', '-1 second'), 'error step_order a/2');
CALL finds(lay('d/1', 'cnc', '09:30', '09:30'), 'error before_release d/1, error overlap d/1');
CALL finds($$SELECT dfjsp_finish('a/1')$$, 'warning reported_since a/1');
CALL finds($$SELECT dfjsp_delay('a/1', '1 hour')$$, 'warning reported_since a/1');
CALL finds($$CALL breakdown('cnc', '08:30', '09:30')$$, '');
CALL finds($$CALL breakdown('cnc', '08:30')$$, '%, error not_interrupted a/1');

-- Calendars.
CALL new_shop('15:00');
CALL machine('grinder', '08:00-17:00');
CALL job('a', 'grinder 3h');
CALL plan();
CALL finds(lay('a/1', 'grinder', 'Fri 16:00', '2026-03-09 10:00'), '');
CALL finds(lay('a/1', 'grinder', '15:00', '18:00'), 'error wrong_duration a/1');
CALL finds(lay('a/1', 'grinder', '17:00', 'Tue 11:00'), 'error outside_working_time a/1');
CALL finds(lay('a/1', 'grinder', 'Tue 14:00', 'Wed 08:00'), 'error outside_working_time a/1');
CALL finds(lay('a/1', 'grinder', '15:00', '9026-03-03 09:00'), 'error wrong_duration a/1');
CALL finds($$INSERT INTO dfjsp.calendar_exceptions VALUES ('grinder', t('16:00'), t('16:01'))$$,
           'error wrong_duration a/1');
CALL finds($$CALL breakdown('grinder', '17:00', 'Tue 08:00')$$, '');
CALL finds($$CALL breakdown('grinder', '17:00', 'Tue 08:00:01')$$, 'error across_breakdown a/1');

-- Setups.
CALL new_shop();
CALL job('done', 'cnc 1h (graphite)');
CALL job('a', 'cnc 1h (steel) > cnc 1h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'graphite', 'steel', '1 hour');
CALL run($$dfjsp_finish('done/1', t('07:00'))$$);
CALL plan();
CALL finds(edit('a/1', 'proposed_setup_start = NULL'), 'error wrong_setup a/1');
CALL finds(edit('a/1', $$proposed_setup_start = t('08:30')$$), 'error wrong_setup a/1');
CALL finds(shift('a/1', '-1 minute'), 'error in_the_past a/1');
CALL finds(edit('a/2', $$proposed_setup_start = t('09:30')$$),
           'error overlap a/2, error wrong_setup a/2');
CALL finds($$CALL breakdown('cnc', '08:15', '08:30')$$, 'error across_breakdown a/1');

-- An operation's own setup comes on top, and counts on a subcontractor too.
CALL new_shop();
CALL machine('coater', kind => 'subcontractor');
CALL job('a', 'cnc 1h (steel) > saw 1h > coater 1h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1 hour');
UPDATE dfjsp.operation_machines SET setup = '30 minutes';
CALL plan();
CALL finds(edit('a/1', $$proposed_setup_start = t('08:30')$$), 'error wrong_setup a/1');
CALL finds(edit('a/2', 'proposed_setup_start = NULL'), 'error wrong_setup a/2');
CALL finds(edit('a/3', 'proposed_setup_start = NULL'), 'error wrong_setup a/3');
CALL finds($$UPDATE dfjsp.operation_machines SET setup = '30' WHERE machine_id = 'saw'$$,
           'error wrong_setup a/2, warning very_short a/2');
CALL finds(edit('a/1', $$pinned_start = t('09:29:59')$$), 'warning pin_not_kept a/1');
CALL finds(edit('a/1', $$pinned_start = t('09:30:01')$$), 'error pin_not_kept a/1');

-- Fitting.
CALL new_shop();
CALL machine('day', '08:00-17:00', 'fitter');
CALL machine('night', '22:00-06:00', 'fitter');
CALL job('a', 'cnc 1h + 1h', mould => 'm');
CALL job('b', 'edm 2h + 1h', mould => 'm');
CALL plan();
CALL finds(edit('b/1', $$proposed_end = t('10:30')$$), 'error wrong_duration b/1');
CALL finds(shift('a/1', '1 minute'), 'error overlap b/1');
CALL finds(shift('b/1', '7 hours'), 'error wrong_duration b/1');
CALL finds(edit('a/1', $$proposed_fitting_start = t('08:30'), proposed_end = t('09:30')$$),
           'error wrong_fitting a/1');
CALL finds(edit('a/1', 'proposed_fitter_id = NULL'), 'error wrong_fitter a/1');
CALL finds(edit('a/1', $$proposed_fitter_id = 'cnc'$$), 'error wrong_fitter a/1');
CALL finds($$UPDATE dfjsp.jobs SET fitter_id = 'night' WHERE job_id = 'a'$$,
           'error wrong_fitter a/1');
CALL finds(shift('b/1', '12 hours') || edit('b/1', $$proposed_fitter_id = 'night'$$),
           'error fitter_changes a/1');
CALL finds($$CALL breakdown('day', '10:15', '10:30')$$, 'error across_breakdown b/1');

-- Classes.
CALL new_shop();
CALL job('rush', 'saw 1h > cnc 1h', urgent => true);
CALL job('a', 'cnc 1h');
CALL plan();
CALL finds(shift('a/1', '1 minute') || shift('rush/2', '1 minute'), 'error class_waits rush/2');

-- The run had to break these pins and warned of it. Once the cause is gone without a trace, its
-- plan is that of a solver that breaks a pin for nothing, and its warning is no excuse.
CALL new_shop();
CALL job('a', 'cnc 1h');
CALL job('b', 'old 1h | new 2h');
CALL breakdown('cnc', '09:00', '11:00');
CALL breakdown('old', '08:00');
UPDATE dfjsp.operations SET pinned_start = t('10:00') WHERE job_id = 'a';
UPDATE dfjsp.operations SET pinned_machine_id = 'old' WHERE job_id = 'b';
CALL plan();
CALL answer('SELECT code FROM dfjsp.warnings', 'broken_pin, broken_pin');
CALL finds('SELECT', 'warning pin_not_kept a/1, warning pin_not_kept b/1');
CALL finds('DELETE FROM dfjsp.breakdowns', 'error pin_not_kept a/1, error pin_not_kept b/1');
CALL finds($$UPDATE dfjsp.breakdowns SET starts_at = t('09:00')$$,
           'error pin_not_kept b/1, warning pin_not_kept a/1');
CALL finds($$SET dfjsp.on_event = queued; DELETE FROM dfjsp.breakdowns$$,
           'warning pin_not_kept a/1, warning pin_not_kept b/1');

-- Work that is free to move is no obstacle to a pin. All else is, to the second.
CREATE PROCEDURE pinned(id text, start text, severity text) LANGUAGE plpgsql AS $$
BEGIN
    CALL finds(edit(id, format('pinned_start = t(%L)', start)), severity || ' pin_not_kept ' || id);
END
$$;
CALL new_shop();
CALL machine('cnc', '08:00-20:00');
CALL job('running', 'cnc 1h');
CALL job('free', 'cnc 2h', due => '11:00');
CALL job('other', 'cnc 1h');
CALL job('a', 'cnc 1h');
CALL breakdown('cnc', '16:00', '17:00');
CALL run($$dfjsp_start('running/1'), dfjsp_pin('other/1', 'cnc', t('13:00'))$$);
CALL plan();
CALL pinned('a/1', '08:59:59', 'warning');
CALL pinned('a/1', '09:00', 'error');
CALL pinned('a/1', '12:00', 'error');
CALL pinned('a/1', '12:00:01', 'warning');
CALL pinned('a/1', '15:00', 'error');
CALL pinned('a/1', '15:00:01', 'warning');
CALL pinned('a/1', '19:59', 'error');
CALL pinned('a/1', '20:00', 'warning');

CALL new_shop();
CALL job('a', 'cnc 1h (steel)', release => '08:30');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1 hour');
CALL breakdown('cnc', '12:00', '13:00');
CALL plan();
CALL pinned('a/1', '08:59', 'warning');
CALL pinned('a/1', '13:59', 'warning');
CALL pinned('a/1', '14:00', 'error');

-- What the pin waits for could have gone first.
CALL new_shop();
CALL machine('fitter', kind => 'fitter');
CALL job('rush', 'cnc 5h', urgent => true);
CALL job('part', 'cnc 1h + 1h');
CALL job('a', 'saw 1h > edm 1h');
INSERT INTO dfjsp.precedences VALUES ('part/1', 'a/1', '30 minutes');
CALL plan();
CALL expect('a/2', 'edm 16:30-17:30');
CALL pinned('a/2', '11:29:59', 'warning');
CALL pinned('a/2', '11:30', 'error');

-- A length that lost its unit, and a setup that no subcontractor has.
CALL new_shop();
CALL machine('coater', kind => 'subcontractor');
CALL job('a', 'cnc 3h > coater 2h > bench 0 > saw 1min');
CALL finds('SELECT', '');
CALL finds($$UPDATE dfjsp.operation_machines SET duration = '2' WHERE machine_id = 'saw'$$,
           'warning very_short a/4');
CALL finds(edit('a/1', $$fitting = '1.5'$$), 'warning very_short a/1');
CALL finds($$UPDATE dfjsp.operation_machines SET duration = '20'$$, '');
CALL finds($$INSERT INTO dfjsp.setups VALUES ('coater', NULL, 'tin', '3 hours')$$,
           'warning unused_setup coater');

-- A plan that was loaded by UPDATE is judged without any run.
CALL new_shop();
CALL machine('outside', kind => 'subcontractor');
CALL job('a', 'outside 2h > cnc 1h');
CALL job('b', 'outside 2h');
CALL finds(lay('a/1', 'outside', '08:00', '10:00') || lay('b/1', 'outside', '08:00', '10:00') ||
           lay('a/2', 'cnc', '10:00', '11:00'), '');
CALL finds(lay('a/1', 'outside', '08:00', '10:00') || lay('a/2', 'cnc', '09:00', '10:00'),
           'error step_order a/2');
CALL finds(lay('a/2', 'cnc', '10:00', '11:00'), 'error follows_unplanned a/2');

-- So is the data. The messages are the same in any session.
CALL machine('idle', '');
CALL job('late', 'none', due => '09:00', release => '10:00');
CALL job('twice', 'cnc 1h > cnc 1h');
CALL job('loop', 'cnc 1h > cnc 1h > cnc 1h > cnc 1h');
INSERT INTO dfjsp.precedences VALUES ('loop/3', 'loop/2');
UPDATE dfjsp.jobs SET fitter_id = 'cnc' WHERE job_id = 'a';
CALL run($$dfjsp_start('twice/1'), dfjsp_start('twice/2', at => t('20:00'))$$);
SET TimeZone = 'Asia/Tokyo';
SET DateStyle = 'German';
\pset format unaligned
SELECT * FROM dfjsp_check();

\i sql/include/end.sql
