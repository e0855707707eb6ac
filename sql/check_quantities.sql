\i sql/include/begin.sql
\i sql/include/by_hand.sql
\i sql/include/corrupt.sql
\i sql/include/lots.sql

CREATE FUNCTION edit_job(id text, assignments text) RETURNS text LANGUAGE sql
RETURN format('UPDATE dfjsp.jobs SET %s WHERE job_id = %L;', assignments, id);
CREATE FUNCTION go_on(id text, machine text, since text, until text) RETURNS text LANGUAGE sql
RETURN edit(id, format('proposed_machine_id = %L, proposed_resume = %L, proposed_machine_end = %3$L,
                        proposed_end = %3$L', machine, t(since), t(until)));

-- Lengths go by the quantity.
CALL new_shop();
CALL lot('a', 'cnc 6min | spare 12min > edm 3min', 100);
CALL plan();
CALL finds('SELECT', '');
CALL finds(lay('a/2', 'edm', '18:00', '22:59:59'), 'error wrong_duration a/2');
CALL finds(edit_job('a', 'quantity = 101'), 'error wrong_duration a/1, error wrong_duration a/2');
CALL finds(edit('a/2', $$release_at = t('18:00')$$), '');
CALL finds(edit('a/2', $$release_at = t('18:00:01')$$), 'error before_release a/2');
CALL finds($$UPDATE dfjsp.operation_machines SET per_piece = '40 days' WHERE machine_id <> 'edm'$$,
           '%error wrong_machine a/1, warning too_long a/1, warning too_long a/1');

-- They go by the count too, and by the scrap of earlier steps. A later count is news.
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL finds($$SELECT dfjsp_progress('a/1', 10, 20)$$, 'warning reported_since a/2');
CALL run($$dfjsp_progress('a/1', 10, 20, t('09:30'))$$);
CALL plan();
CALL expect('a/1', 'cnc 08:00-16:30');
CALL expect('a/2', 'edm 16:30-20:30');
CALL finds('SELECT', '');
CALL finds(lay('a/1', 'cnc', '08:00', '16:29:59'), 'error against_report a/1');
CALL finds(lay('a/1', 'cnc', '08:00', '16:30:01'),
           'error against_report a/1, error step_order a/2');
CALL finds(lay('a/2', 'edm', '16:30', '21:30'), 'error wrong_duration a/2');
CALL finds($$SELECT dfjsp_progress('a/1', 15, 20)$$, '');
CALL finds($$SELECT dfjsp_progress('a/1', 150, 0)$$,
           'warning reported_since a/1, warning reported_since a/2');
CALL finds($$DELETE FROM dfjsp.reports WHERE kind = 'progress'$$,
           'warning reported_since a/1, warning reported_since a/2');

-- The rest of paused work.
CALL new_shop();
CALL job('a', 'cnc 10h | spare 20h > edm 1h');
CALL job('b', 'cnc 4h', release => '10:00');
UPDATE dfjsp.operation_machines SET setup = '30 minutes' WHERE operation_id = 'a/1';
CALL run($$dfjsp_start('a/1', 'cnc')$$);
CALL plan();
CALL clock('10:00');
CALL finds($$SELECT dfjsp_pause('a/1')$$, 'warning reported_since a/1');
CALL run($$dfjsp_pause('a/1'), dfjsp_start('b/1')$$);
CALL plan();
CALL expect('a/1', 'setup 14:00, cnc 08:00-22:30');
CALL finds('SELECT', '');
CALL finds(go_on('a/1', 'cnc', '14:30', '22:29:59'), 'error wrong_duration a/1');
CALL finds(edit('a/1', 'proposed_setup_start = NULL'), 'error wrong_setup a/1');
CALL finds(edit('a/1', $$proposed_start = t('14:30')$$), 'error against_report a/1');
CALL finds(edit('a/1', 'proposed_resume = NULL'), 'error against_report a/1, %');
CALL finds(edit('a/2', 'proposed_resume = proposed_start'), 'error against_report a/2');
CALL finds(edit('b/1', $$proposed_resume = t('11:00')$$), 'error against_report b/1');
CALL finds(go_on('a/1', 'cnc', '14:00', '22:00') ||
           edit('a/1', $$proposed_setup_start = t('13:30')$$), 'error overlap a/1');
CALL finds(go_on('a/1', 'spare', '14:30', 'Tue 06:30') || shift('a/2', '8 hours'),
           'error against_report a/1');
CALL finds(shift('a/2', '-1 second'), 'error step_order a/2');
CALL finds(edit('a/1', $$release_at = t('15:00')$$), 'error before_release a/1');
CALL finds(edit_job('a', 'on_hold = true'), 'error on_hold a/1, error on_hold a/2');
CALL finds(lay('a/1', NULL, NULL, NULL) ||
           edit('a/1', 'proposed_setup_start = NULL, proposed_resume = NULL'),
           'error dropped a/1, error follows_unplanned a/2');

-- A pin is for the resumption only if it is for a time after the pause.
CALL finds(edit('a/1', $$pinned_start = t('08:30'), pinned_machine_id = 'spare'$$), '');
CALL finds(edit('a/1', $$pinned_start = t('14:30')$$) || go_on('a/1', 'cnc', '15:30', '23:30') ||
           edit('a/1', $$proposed_setup_start = t('15:00')$$) || shift('a/2', '1 hour'),
           'error pin_not_kept a/1');

-- Whatever is reported of it afterwards is news.
CALL finds($$SELECT dfjsp_resume('a/1', 'spare')$$, 'warning reported_since a/1');
CALL finds($$SELECT dfjsp_progress('a/1', 0.5)$$, 'warning reported_since a/1');
CALL finds($$SELECT dfjsp_pause('a/1', t('09:00'))$$, 'warning reported_since a/1');

-- Work that is still on its machine needs no setup. Where that machine is down it may move.
CALL new_shop();
CALL job('a', 'cnc 10h | spare 15h');
UPDATE dfjsp.operation_machines SET setup = '30 minutes';
CALL run($$dfjsp_start('a/1', 'cnc')$$);
CALL clock('10:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL plan();
CALL expect('a/1', 'cnc 08:00-18:00');
CALL finds(go_on('a/1', 'cnc', '10:30', '18:30') ||
           edit('a/1', $$proposed_setup_start = t('10:00')$$), 'error wrong_setup a/1');
CALL breakdown('cnc', '10:00');
CALL expect('a/1', 'setup 10:00, spare 08:00-22:30');
CALL finds('SELECT', '');
CALL finds(go_on('a/1', 'spare', '10:30', '22:29'), 'error wrong_duration a/1');

-- The plan goes on with a setup that has begun. A further pause and setup are news to it.
CALL run($$dfjsp_start_setup('a/1', 'spare')$$);
CALL clock('10:15');
CALL plan();
CALL finds($$SELECT dfjsp_resume('a/1', 'spare'), dfjsp_pause('a/1')$$,
           'warning reported_since a/1');

-- Work that was finished while it was paused had left its machine before.
CALL new_shop('12:00');
CALL job('a', 'cnc 5h (steel)');
CALL job('b', 'cnc 1h (brass) > cnc 1h (brass)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'steel', 'brass', '2 hours');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00')),
           dfjsp_start('b/1', at => t('10:00')), dfjsp_finish('b/1', t('11:00')),
           dfjsp_finish('a/1'), dfjsp_reschedule()$$);
CALL plan();
CALL expect('b/2', 'cnc 12:00-13:00');

-- An operator is booked for the rest of paused work. The hours without one were not worked.
CALL empty_shop();
CALL resource('op-1', 'minder', '09:00-17:00');
CALL job('a', 'cnc 4h');
CALL need('minder', 'a/1');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL plan();
CALL booked('a/1', 'machining op-1 10:00-13:00');
CALL finds('DELETE FROM dfjsp_internal.booked', 'error need_not_met a/1');
CALL finds(go_on('a/1', 'cnc', '10:00', '12:00') ||
           $$UPDATE dfjsp_internal.booked SET ends_at = t('12:00')$$, 'error wrong_duration a/1');
CALL finds($$SELECT dfjsp_progress('a/1', 1)$$, 'warning reported_since a/1');

-- Overlap with a slower step is bound by the first pieces, and with a faster by the last.
CALL empty_shop();
CALL lot('a', 'saw 3min > cnc 6min > edm 3min', 100);
UPDATE dfjsp.operations SET send_ahead = 10, transfer = '15 minutes';
CALL plan();
CALL expect('a/2', 'cnc 08:45-18:45');
CALL expect('a/3', 'edm 14:30-19:30');
CALL finds('SELECT', '');
CALL finds(shift('a/2', '-1 second'), 'error before_first_pieces a/2');
CALL finds(shift('a/3', '-1 second'), 'error before_last_pieces a/3');
CALL finds(edit('a/1', 'send_ahead = 11'), 'error before_first_pieces a/2');
CALL finds(edit('a/1', 'send_ahead = 100'), 'error step_order a/2');
CALL finds(edit('a/1', 'send_ahead = NULL'), 'error step_order a/2');

-- It holds behind running work, and a step that overlaps is no sign of a missed finish.
CALL run($$dfjsp_start('a/1')$$);
CALL clock('08:30');
CALL run($$dfjsp_progress('a/1', 5)$$);
CALL plan();
CALL expect('a/2', 'cnc 09:00-19:00');
CALL finds(shift('a/2', '-1 second'), 'error before_first_pieces a/2');
CALL clock('09:00');
CALL run($$dfjsp_start('a/2')$$);
CALL plan();
CALL finds('SELECT', '');
CALL finds(shift('a/3', '-1 second'), 'error before_last_pieces a/3');
CALL finds($$SELECT dfjsp_progress('a/2', 0, 95)$$,
           'warning reported_since a/3, warning reported_since a/3');
CALL run($$dfjsp_delay('a/1', '10 hours')$$);
CALL plan();
CALL expect('a/2', 'cnc 09:00-Tue 00:30');
CALL finds(lay('a/2', 'cnc', '09:00', 'Tue 00:29'), 'error before_last_pieces a/2');

-- Once the next step is finished, a breakdown finds nothing left of the sender to interrupt.
CALL run($$dfjsp_finish('a/2')$$);
CALL breakdown('saw', '09:00');
CALL valid();

-- Each side counts on its own calendar.
CALL new_shop('16:00');
CALL machine('saw', '08:00-17:00');
CALL machine('cnc', '06:00-12:00');
CALL lot('a', 'saw 6min > cnc 3min', 100);
UPDATE dfjsp.operations SET send_ahead = 20;
CALL plan();
CALL expect('a/1', 'saw 16:00-Tue 17:00');
CALL finds(lay('a/2', 'cnc', 'Tue 09:00', 'Wed 08:00'), '');
CALL finds(lay('a/2', 'cnc', 'Tue 08:30', 'Wed 07:30'), 'error before_first_pieces a/2');
CALL finds(edit('a/1', 'send_ahead = 10') || lay('a/2', 'cnc', 'Tue 07:30', 'Wed 06:30'), '');
CALL finds(edit('a/1', 'send_ahead = 10') || lay('a/2', 'cnc', 'Tue 07:29', 'Wed 06:29'),
           'error before_last_pieces a/2');

-- Work that may not pause stops neither for its machine nor for its operator.
CALL empty_shop();
CALL machine('oven', '08:00-17:00');
CALL resource('op-1', 'minder', '08:00-12:00 13:00-17:00');
CALL job('a', 'oven 3h');
CALL job('b', 'cnc 3h');
CALL need('minder', 'b/1');
UPDATE dfjsp.operations SET may_pause = false;
CALL plan();
CALL finds(lay('a/1', 'oven', '14:00', '17:00'), '');
CALL finds(lay('a/1', 'oven', '15:00', 'Tue 09:00'), 'error not_in_one_stretch a/1');
CALL finds(lay('b/1', 'cnc', '10:00', '14:00') || $$DELETE FROM dfjsp_internal.booked;
           CALL book('b/1', 'machining', 'minder', 'op-1', '10:00', '12:00');
           CALL book('b/1', 'machining', 'minder', 'op-1', '13:00', '14:00')$$,
           'error not_in_one_stretch b/1');

-- An assembly waits for all of a part and its transfer, also when the part is finished.
CALL empty_shop();
CALL job('part', 'saw 1h > cnc 2h');
CALL job('whole', 'bench 1h > press 1h');
UPDATE dfjsp.operations SET transfer = '1 hour', send_ahead = 0.5 WHERE operation_id = 'part/2';
UPDATE dfjsp.jobs SET part_of = 'whole', part_of_step = 2 WHERE job_id = 'part';
CALL plan();
CALL expect('whole/2', 'press 12:00-13:00');
CALL finds(shift('whole/2', '-1 second'), 'error before_part whole/2');
CALL finds(edit_job('part', 'part_of_step = NULL'), 'error before_part whole/1');
CALL finds(edit_job('part', 'part_of_step = 3'), 'warning no_assembly_step part');
CALL finds(lay('part/2', NULL, NULL, NULL),
           'error dropped part/2, error follows_unplanned whole/2');
CALL finds($$INSERT INTO dfjsp.precedences VALUES ('whole/2', 'part/2'); CALL plan()$$,
           '%warning cycle part/2, warning cycle whole/2');
CALL clock('11:00');
CALL run($$dfjsp_finish('part/2'), dfjsp_finish('whole/1')$$);
CALL plan();
CALL plan();
CALL finds(shift('whole/2', '-1 second'), 'error before_part whole/2');

-- Nothing waits for a cancelled job, and only its running work has a place.
CALL new_shop();
CALL job('a', 'saw 2h > cnc 1h');
CALL job('b', 'edm 1h');
CALL job('c', 'bench 1h');
INSERT INTO dfjsp.precedences VALUES ('a/1', 'b/1'), ('a/2', 'b/1');
CALL run($$dfjsp_start('a/1')$$);
CALL plan();
CALL finds(edit_job('a', 'cancelled = true'), 'error cancelled a/2');
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id <> 'b';
CALL plan();
CALL expect('b/1', 'edm 08:00-09:00');
CALL finds('SELECT', '');
CALL finds(lay('a/2', 'cnc', '10:00', '11:00'), 'error cancelled a/2');
CALL finds(lay('c/1', 'bench', '10:00', '11:00'), 'error cancelled c/1');
CALL finds(lay('b/1', 'saw', '08:00', '09:00'), 'error overlap b/1, error wrong_machine b/1');
CALL finds(edit_job('a', 'cancelled = false'), 'warning not_planned_yet a/2');

-- Only a load without triggers leaves rows without their operation.
CALL finds($$INSERT INTO dfjsp_internal.stints VALUES ('gone', 1, 'saw', t('07:00'), t('07:30'))$$,
           'error orphan gone');

\i sql/include/end.sql
