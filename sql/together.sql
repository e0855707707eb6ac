\set story sql/together.sql
\i sql/include/begin.sql
\i sql/include/by_hand.sql
\i sql/include/lots.sql
SET dfjsp.on_event = off;
SET dfjsp.generations = 1;

-- The plan waits for approval and is applied. A refresh then finds nothing to change.
CREATE VIEW places AS
SELECT string_agg(concat(place(operation_id), said(proposed_resume)), ', ' ORDER BY operation_id)
FROM dfjsp.operations;
CREATE PROCEDURE replan() LANGUAGE plpgsql AS $$
DECLARE
    applied text;
BEGIN
    PERFORM dfjsp_apply(dfjsp_reschedule(apply => false));
    applied := (TABLE places);
    CALL plan('refresh');
    CALL answer('TABLE places', applied);
END
$$;
CREATE PROCEDURE offers(machine text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format('SELECT operation_id FROM dfjsp_next(%L) ORDER BY position', machine),
                wanted);
END
$$;
CREATE PROCEDURE causes(job text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT cause || ' ' || to_char(length, 'FMHH24:MI')
                          FROM dfjsp_explain(%L) WHERE length > '0' ORDER BY part$q$, job), wanted);
END
$$;
CREATE PROCEDURE likely_ends(job text, since text, until text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format('SELECT likely_end BETWEEN %L AND %L FROM dfjsp_forecast(%L)',
                       t(since), t(until), job), 'true');
END
$$;

-- Overlap with a shared operator: the steps run side by side only if she can mind both.
CALL empty_shop();
CALL lot('a', 'lathe 6min > grinder 3min', 100, send_ahead => 10);
CALL resource('op-1', hours => '08:00-16:00');
CALL need('op-1', machine => 'lathe');
CALL need('op-1', machine => 'grinder');
CALL replan();
CALL expect('a/2', 'grinder Tue 10:00-Tue 15:00');
UPDATE dfjsp.needs SET amount = 0.5;
CALL replan();
CALL booked('a/2', 'machining op-1*0.5 13:30-16:00, machining op-1*0.5 Tue 08:00-Tue 10:30');

-- She leaves the lathe to grind. The grinder does not keep her for pieces that only she can turn.
CALL empty_shop();
CALL lot('a', 'lathe 6min > grinder 3min > washer 1min', 100, send_ahead => 10);
CALL resource('op-1');
CALL need('op-1', machine => 'lathe');
CALL need('op-1', machine => 'grinder');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_pause('a/1'), dfjsp_start('a/2', operator => 'op-1')$$);
CALL replan();
CALL expect('a/2', 'grinder 10:00-15:00');
CALL expect_rest('a/1', 'lathe 15:00-23:00');

-- With both steps running, the first has her first, or the job would end before it.
CALL run($$dfjsp_resume('a/1')$$);
CALL replan();
CALL booked('a/1', 'machining op-1 10:00-18:00');
CALL booked('a/2', 'machining op-1 18:00-%');

-- A running sender waits for its operator, and the later steps follow, with their own.
CALL empty_shop();
CALL lot('a', 'lathe 6min > grinder 6min > washer 1min', 100, send_ahead => 10);
CALL job('b', 'mill 6h');
CALL resource('op-1');
CALL resource('op-2');
CALL need('op-1', machine => 'lathe');
CALL need('op-1', machine => 'mill');
CALL clock('09:00');
CALL run($$dfjsp_start('b/1', at => t('07:00')), dfjsp_start('a/1', at => t('08:00'))$$);
CALL run($$dfjsp_start('a/2')$$);
CALL replan();
CALL expect('a/1', 'lathe 08:00-22:00');
CALL expect('a/2', 'grinder 09:00-23:00');
CALL need('op-2', machine => 'grinder');
CALL replan();
CALL booked('a/2', 'machining op-2 09:00-23:00');
CALL expect('a/3', 'washer 21:30-23:10');

-- A running receiver allows for the absent tool of its paused sender, and for its pin.
CALL empty_shop();
CALL lot('a', 'lathe 6min > grinder 6min', 100, send_ahead => 10);
CALL resource('chuck', kind => 'tool');
CALL need('chuck', 'a/1');
CALL clock('10:00');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_start('a/2', at => t('09:00'))$$);
CALL run($$dfjsp_pause('a/1')$$);
CALL absence('chuck', '10:00', '12:00');
CALL replan();
CALL expect('a/2', 'grinder 09:00-21:00');
CALL run($$dfjsp_pin('a/1', 'lathe', t('13:00'))$$);
CALL replan();
CALL expect_rest('a/1', 'lathe 13:00-21:00');
CALL expect('a/2', 'grinder 09:00-22:00');

-- A paused urgent job whose tool is absent leaves its machine to other work, in the forecast too.
CALL empty_shop();
CALL job('rush', 'press 4h', urgent => true);
CALL job('plain', 'press 2h');
CALL job('quote', 'press 1h', due => '12:00', on_hold => true);
CALL resource('die', kind => 'tool');
CALL need('die', 'rush/1');
CALL clock('09:00');
CALL run($$dfjsp_start('rush/1', at => t('08:00')), dfjsp_pause('rush/1')$$);
CALL absence('die', '09:00', '12:00');
CALL replan();
CALL expect('plain/1', 'press 09:00-11:00');
CALL expect_rest('rush/1', 'press 12:00-15:00');
CALL offers('press', 'plain/1');
CALL causes('rush', 'machine 2:00, absence 1:00, machining 3:00');
CALL answer($$SELECT promised_at <= t('12:00') FROM dfjsp_promise('quote')$$, 'true');
CALL likely_ends('plain', '10:30', '12:00');
UPDATE dfjsp.absences SET ends_at = NULL;
CALL replan();
CALL expect('rush/1', 'blocked');
CALL expect_warning('"die"');

-- Work that may not pause waits for a shift that is long enough, in the forecast too.
CALL empty_shop();
CALL job('a', 'oven 6h');
UPDATE dfjsp.operations SET may_pause = false;
CALL resource('op-1', hours => '06:00-13:00');
CALL need('op-1', machine => 'oven');
CALL replan();
CALL expect('a/1', 'oven Tue 06:00-Tue 12:00');
CALL offers('oven', '');
CALL likely_ends('a', 'Tue 11:00', 'Tue 13:00');

-- Scrap before an assembly: 50 pins are left to turn, and 80 to grind.
CALL empty_shop();
CALL lot('pins', 'lathe 6min > grinder 3min', 100);
CALL job('core', 'mill 10h');
CALL job('mould', 'bench 1h');
UPDATE dfjsp.jobs SET part_of = 'mould' WHERE job_id <> 'mould';
CALL clock('13:00');
CALL run($$dfjsp_start('pins/1', at => t('08:00')), dfjsp_progress('pins/1', 30, 20)$$);
CALL replan();
CALL expect('pins/2', 'grinder 18:00-22:00');
CALL expect('mould/1', 'bench 23:00-Tue 00:00');
CALL expect_warning('"pins" will be short');

-- A cancelled part runs to its end, and nothing waits for it. When it comes back, the check says
-- that the plan no longer holds, and a refresh mends it.
CALL run($$dfjsp_start('core/1')$$);
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'core';
CALL replan();
CALL expect('core/1', 'mill 13:00-23:00');
CALL expect('mould/1', 'bench 22:00-23:00');
CALL causes('mould', 'machining 5:00, machining 4:00, machining 1:00');
UPDATE dfjsp.jobs SET cancelled = false;
CALL answer('SELECT code FROM faults', 'before_part');
CALL plan('refresh');
CALL expect('mould/1', 'bench 23:00-Tue 00:00');

-- A pin in a frozen day: the other work gives way and keeps its order. Then the pin is past.
CALL empty_shop();
CALL job('a', 'cnc 2h', due => '10:00');
CALL job('b', 'cnc 2h', due => '12:00');
CALL job('c', 'cnc 2h', due => '14:00');
CALL plan();
UPDATE dfjsp.settings SET freeze_time = '1 day';
CALL run($$dfjsp_pin('c/1', 'cnc', t('09:00'))$$);
CALL replan();
CALL answer('TABLE places', 'cnc 11:00-13:00, cnc 13:00-15:00, cnc 09:00-11:00');
CALL offers('cnc', '');
CALL clock('10:00');
CALL replan();
CALL answer('TABLE places', 'cnc 12:00-14:00, cnc 14:00-16:00, cnc 10:00-12:00');
CALL expect_warning('"c/1" cannot start when it is pinned to');

-- Two operations run, though they need one tool. The later goes on without, and the check agrees.
CALL empty_shop();
CALL job('a', 'press 2h');
CALL job('b', 'twin 5h');
CALL resource('die', kind => 'tool');
CALL need('die', 'a/1');
CALL need('die', 'b/1');
CALL run($$dfjsp_start('a/1', at => t('07:00')), dfjsp_start('b/1')$$);
CALL plan();
CALL booked('b/1', 'machining die 09:00-13:00');

-- Work began during a breakdown after hours, which another continues. Nothing interrupts it.
CALL empty_shop();
CALL machine('cnc', '08:00-16:00');
CALL job('a', 'cnc 4h');
CALL breakdown('cnc', '17:00', 'Tue 08:00');
CALL breakdown('cnc', 'Tue 08:00', 'Tue 14:00');
CALL clock('Tue 09:00');
CALL run($$dfjsp_start('a/1', at => t('19:00'))$$);
CALL plan();
CALL expect('a/1', 'cnc 19:00-Tue 12:00');

-- The setup of paused work is reported anew after a run. That is news, and no error of the plan.
CALL empty_shop();
CALL job('a', 'cnc 4h');
CALL job('b', 'cnc 30min');
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'a/1';
CALL resource('op-1', hours => '14:00-22:00');
CALL need('op-1', 'a/1', during => 'setup');
CALL clock('10:00');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00'))$$);
CALL run($$dfjsp_start('b/1', at => t('09:00')), dfjsp_finish('b/1'), dfjsp_start_setup('a/1')$$);
CALL plan();
CALL expect_rest('a/1', 'setup 10:00, cnc 15:00-18:00');
CALL clock('11:00');
CALL run($$dfjsp_start_setup('a/1', at => t('11:00'))$$);
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');

-- A receiver that has counted all of its pieces waits for no more, even if it takes longer.
CALL empty_shop();
CALL job('a', 'saw 10h > cnc 10h');
UPDATE dfjsp.jobs SET quantity = 10;
UPDATE dfjsp.operations SET send_ahead = 2 WHERE step = 1;
CALL run($$dfjsp_start('a/1')$$);
CALL clock('12:00');
CALL run($$dfjsp_progress('a/2', 10, at => t('11:00')), dfjsp_delay('a/2', '1 hour')$$);
CALL plan();
CALL answer($$SELECT step FROM dfjsp.operations WHERE proposed_machine_end < t('18:00')$$, '2');

-- A setup loses its tool halfway, and other started work has the spare. It goes on without.
CALL empty_shop();
CALL job('a', 'cnc 2h');
CALL job('b', 'edm 20h');
UPDATE dfjsp.operation_machines SET setup = '2 hours' WHERE operation_id = 'a/1';
CALL resource('die-1', 'die', kind => 'tool');
CALL resource('die-2', 'die', kind => 'tool');
CALL need('die', 'a/1', during => 'setup');
CALL need('die', 'b/1');
CALL run($$dfjsp_start('b/1'), dfjsp_start_setup('a/1')$$);
CALL clock('09:00');
CALL absence('die-2', '09:00', '09:30');
CALL plan();
CALL answer('SELECT code FROM dfjsp_check() WHERE subject = ''a/1'' GROUP BY 1', 'unserved');

-- Set-up work keeps its machine while it waits a day for its operator, even where no search helps.
CALL empty_shop();
CALL job('a', 'cnc 2h');
CALL job('b', 'cnc 1h', due => '12:00');
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'a/1';
CALL resource('op-1');
CALL need('op-1', 'a/1', during => 'machining');
CALL absence('op-1', '07:00', 'Tue 08:00');
CALL run($$dfjsp_start_setup('a/1', at => t('07:30'))$$);
CALL run($$dfjsp_apply(dfjsp_reschedule('refresh', apply => false))$$);
CALL valid();
CALL expect('b/1', 'cnc Tue 10:00-Tue 11:00');

-- A late start shows that work was on another machine than was thought. The setup that the plan now
-- lacks is news, and no error. So is a setup that is reported anew.
CALL empty_shop();
CALL job('a', 'cnc 4h | twin 8h (red)');
CALL job('b', 'cnc 1h (red)');
CALL job('c', 'edm 1h', release => '10:00');
INSERT INTO dfjsp.setups (machine_id, to_family, duration) VALUES ('cnc', 'red', '1 hour');
CALL run($$dfjsp_pin('a/1', 'cnc')$$);
CALL plan();
CALL clock('10:00');
CALL run($$dfjsp_pause('a/1'), dfjsp_start_setup('c/1', at => t('09:30'))$$);
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'a';
CALL plan();
CALL expect('b/1', 'cnc 10:00-11:00');
CALL clock('10:30');
CALL run($$dfjsp_start('a/1', 'twin', t('09:00')), dfjsp_start_setup('c/1', at => t('10:30'))$$);
CALL answer($$SELECT severity || ' ' || message FROM faults
              WHERE subject <> 'a/1' ORDER BY subject$$,
            'warning %b/1% needs a setup%, warning operation "c/1" had its setup reported anew%');

-- That excuses no other machine: a setup that is missing there is still an error.
CALL empty_shop();
CALL job('a', 'saw 4h');
CALL job('b', 'cnc 1h (red)');
INSERT INTO dfjsp.setups (machine_id, to_family, duration) VALUES ('cnc', 'red', '1 hour');
CALL plan();
CALL clock('08:30');
CALL run($$dfjsp_start('a/1', at => t('08:00'))$$);
UPDATE dfjsp.setups SET duration = '2 hours';
CALL answer($$SELECT severity || ' ' || subject FROM faults WHERE code = 'wrong_setup'$$,
            'error b/1');

-- The terminal and the forecast keep a machine for pressing work up to the same limit. The saw is
-- given 37.5 minutes, which counts fivefold, and the job then has 22.5 to spare: 3.5 hours in all.
CALL empty_shop();
CALL job('pressing', 'saw 30min > lathe 2h', due => '11:00');
CALL job('long', 'lathe 215min', due => 'Fri 08:00');
CALL plan('initial');
CALL offers('lathe', '');
CALL likely_ends('pressing', '10:00', '11:30');
UPDATE dfjsp.operation_machines SET duration = '205 minutes' WHERE operation_id = 'long/1';
CALL offers('lathe', 'long/1');
CALL likely_ends('pressing', '12:30', '14:30');

-- An absence that begins after a delay was reported puts the rest off, and takes nothing from it.
CALL empty_shop();
CALL job('a', 'cnc 4h');
CALL resource('op-1');
CALL need('op-1', 'a/1');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1'), dfjsp_delay('a/1', '2 hours')$$);
CALL absence('op-1', '10:00', '13:00');
CALL answer($$SELECT seconds::integer / 3600 FROM dfjsp_internal.work_left('a/1', 'cnc')$$, '5');

-- A delay, and in the same second a move to a machine that stops sooner. View and plan agree.
CALL empty_shop();
CALL machine('twin', '08:00-12:00');
CALL job('a', 'cnc 4h | twin 4h');
CALL run($$dfjsp_start('a/1', 'cnc')$$);
CALL clock('09:00');
CALL run($$dfjsp_delay('a/1', '2 hours'), dfjsp_resume('a/1', 'twin')$$);
CALL plan();
CALL answer($$SELECT q.ends_at = o.proposed_end
              FROM dfjsp.machine_queue q JOIN dfjsp.operations o USING (operation_id)$$, 'true');

-- Other work of the family uses a setup while its own work waits. That this starts is no error.
CALL empty_shop();
CALL job('a', 'saw 4h > cnc 1h (red)');
CALL job('b', 'cnc 1h (red)', due => '09:30');
INSERT INTO dfjsp.setups (machine_id, to_family, duration) VALUES ('cnc', 'red', '1 hour');
CALL run($$dfjsp_start_setup('a/2', at => t('07:00'))$$);
CALL plan();
CALL expect('b/1', 'cnc 08:00-09:00');
CALL clock('12:00');
CALL run($$dfjsp_start('a/2')$$);
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');

-- Paused work is set up beside running work. A setup elsewhere is news too, as is a second pause.
CALL empty_shop();
CALL job('a', 'cnc 4h');
CALL job('b', 'cnc 4h');
UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'a/1';
CALL run($$dfjsp_start('a/1', at => t('06:00')), dfjsp_pause('a/1', t('07:00'))$$);
CALL run($$dfjsp_start('b/1', at => t('07:00')), dfjsp_start_setup('a/1')$$);
CALL plan();
CALL clock('09:00');
BEGIN;
CALL machine('twin');
INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration) VALUES ('a/1', 'twin', '4h');
CALL run($$dfjsp_start_setup('a/1', 'twin', t('08:00'))$$);
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');
ROLLBACK;
CALL run($$dfjsp_resume('a/1', at => t('08:30')), dfjsp_pause('a/1')$$);
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');

-- After a false alarm the work goes on with whoever began it, though the plan had somebody else.
CALL empty_shop();
CALL job('a', 'cnc 4h');
CALL resource('op-1', 'minder');
CALL resource('op-2', 'minder');
CALL need('minder', machine => 'cnc');
CALL clock('09:00');
CALL run($$dfjsp_start('a/1', at => t('08:00'), operator => 'op-2')$$);
CALL breakdown('cnc', '09:00');
CALL plan();
DELETE FROM dfjsp.breakdowns;
CALL plan();
CALL booked('a/1', 'machining op-2 09:00-12:00');

-- Each stored plan is read with its own run's keys, even where the statistics know of no runs.
CALL empty_shop();
ANALYZE dfjsp.plans, dfjsp_internal.run_keys, dfjsp_internal.packed_plans;
CALL job('a', 'cnc 1h');
CALL plan();
CALL job('b', 'cnc 1h');
CALL plan();
CALL answer($$SELECT bool_and(dfjsp_gantt(plan_id) LIKE '%a/1%') FROM dfjsp.plans$$, 'true');

\i sql/include/end.sql
