\set story sql/floor.sql
\i sql/include/begin.sql

-- A fresh install has the recommended policy. A reset has the columns' defaults.
CREATE VIEW policy AS
SELECT concat_ws('/', coalesce(max_delayed::text, 'none'), reshuffling_weight, risk_weight)
FROM dfjsp.settings;
CALL answer('TABLE policy', '3/3/6');
CALL new_shop();
CALL answer('TABLE policy', 'none/0/0');
CALL run('dfjsp_recommend_settings()');
CALL answer('TABLE policy', '3/3/6');

-- Both are late whatever is done. The short one goes first, unless the long one weighs more.
CALL new_shop();
CALL job('long', 'cnc 3h', due => '08:00');
CALL job('short', 'cnc 1h', due => '08:00');
CALL plan('initial');
CALL expect('long/1', 'cnc 09:00-12:00');
UPDATE dfjsp.jobs SET weight = 4.5 WHERE job_id = 'long';
CALL plan();
CALL expect('long/1', 'cnc 08:00-11:00');
CALL answer($$SELECT tardiness || ' ' || late_jobs FROM dfjsp.pareto WHERE selected$$, '17:30:00 2');
UPDATE dfjsp.jobs SET weight = 0 WHERE job_id = 'long';
CALL plan();
CALL answer($$SELECT tardiness || ' ' || late_jobs FROM dfjsp.pareto WHERE selected$$, '01:00:00 2');
CALL refused('UPDATE dfjsp.jobs SET weight = -1', '23514', 'weight');
CALL refused($$UPDATE dfjsp.jobs SET weight = 'NaN'$$, '23514', 'weight');

-- The class "delayed" is for exceptions.
CALL new_shop();
CALL job('a', 'saw 1h > cnc 1h');
CALL job('b', 'lathe 1h > cnc 1h');
CALL plan('initial');
CALL run($$dfjsp_start('a/1'), dfjsp_start('b/1')$$);
CALL run($$dfjsp_delay('a/1', '3 hours'), dfjsp_delay('b/1', '3 hours')$$);
UPDATE dfjsp.settings SET max_delayed = 2;
CALL plan();
CALL expect_screen('priority', 'normal, delayed, normal, delayed');
UPDATE dfjsp.settings SET max_delayed = 1;
CALL plan();
CALL expect_screen('priority', 'normal, normal, normal, normal');

-- A swap that saves ten minutes of lateness is not worth a changed list. One that saves hours is.
CALL new_shop();
CALL job('a', 'cnc 5h', due => '13:00');
CALL job('b', 'cnc 5h', due => '23:00');
CALL plan('initial');
UPDATE dfjsp.jobs SET due_at = t(CASE job_id WHEN 'a' THEN '23:00' ELSE '17:50' END);
UPDATE dfjsp.settings SET reshuffling_weight = 3;
CALL plan();
CALL expect('b/1', 'cnc 13:00-18:00');
CALL answer('SELECT reshuffled FROM dfjsp.pareto WHERE selected', '0');
CALL answer('SELECT min(tardiness) FROM dfjsp.pareto', '00:00:00');
UPDATE dfjsp.jobs SET due_at = t('13:00') WHERE job_id = 'b';
CALL plan();
CALL expect('b/1', 'cnc 08:00-13:00');
CALL answer($$SELECT reshuffled || ' ' || moved FROM dfjsp.pareto WHERE selected$$, '1 2');

-- The weight counts only beside instability.
UPDATE dfjsp.jobs SET due_at = t(CASE job_id WHEN 'b' THEN '23:00' ELSE '17:50' END);
UPDATE dfjsp.settings SET objectives = '{tardiness,makespan}';
CALL plan();
CALL expect('a/1', 'cnc 08:00-13:00');

-- New work in between is no reshuffling.
UPDATE dfjsp.settings SET objectives = DEFAULT;
CALL job('c', 'cnc 1h', due => '09:00');
UPDATE dfjsp.jobs SET due_at = NULL WHERE job_id <> 'c';
CALL plan();
CALL answer($$SELECT reshuffled || ' ' || moved FROM dfjsp.pareto WHERE selected$$, '0 2');

-- Nothing is late either way. With a price on risk, the job that has no time to spare goes first.
CALL new_shop();
CALL job('easy', 'cnc 4h', due => '12:00');
CALL job('tight', 'cnc 4h', due => '16:00');
CALL plan('initial');
UPDATE dfjsp.jobs SET due_at = t('Fri 12:00') WHERE job_id = 'easy';
CALL plan();
CALL expect('tight/1', 'cnc 12:00-16:00');
UPDATE dfjsp.settings SET risk_weight = 6;
CALL plan();
CALL expect('tight/1', 'cnc 08:00-12:00');

-- A refresh brings the times up to date, and keeps even an order that has become a bad one.
CALL new_shop();
CALL job('a', 'saw 1h > cnc 2h | twin 3h', due => '11:00');
CALL job('b', 'cnc 2h', release => '09:00', due => '13:00');
CALL plan('initial');
CALL run($$dfjsp_start('a/1'), dfjsp_delay('a/1', '5 hours')$$);
CALL clock('10:00');
CALL plan('refresh');
CALL expect('a/2', 'cnc 14:00-16:00');
CALL expect('b/1', 'cnc 16:00-18:00');
CALL answer($$SELECT concat_ws(' ', reason, moves, reshuffled)
              FROM dfjsp.runs JOIN dfjsp.pareto USING (run_id)$$, 'refresh 0 0');

-- It puts in new work, and work that has lost its machine, and it obeys a pin.
CALL job('c', 'saw 1h');
SET dfjsp.on_event = off;
CALL breakdown('cnc', '13:00');
CALL run($$dfjsp_pin('b/1', 'cnc', t('11:00'))$$);
CALL plan('refresh');
RESET dfjsp.on_event;
CALL expect('c/1', 'saw 14:00-15:00');
CALL expect('a/2', 'twin 14:00-17:00');
CALL expect('b/1', 'cnc 11:00-13:00');

-- Even with keep_starts, it lets urgent work move up.
CALL new_shop();
UPDATE dfjsp.settings SET keep_starts = true;
CALL job('rush', 'saw 4h > cnc 1h', urgent => true);
CALL job('long', 'mill 20h');
CALL plan('initial');
CALL clock('09:00');
CALL run($$dfjsp_finish('rush/1')$$);
CALL plan('refresh');
CALL expect('rush/2', 'cnc 09:00-10:00');

-- Of a setup that has begun only the rest is planned, and not even a rush order takes the machine.
CALL new_shop();
CALL job('a', 'press 3h | twin 4h (blue)');
INSERT INTO dfjsp.setups (machine_id, to_family, duration)
VALUES ('press', 'blue', '2 hours'), ('twin', 'blue', '2 hours');
CALL plan('initial');
CALL run($$dfjsp_start_setup('a/1', 'twin', operator => 'badge 7')$$);
CALL clock('09:50');
CALL run($$dfjsp_start_setup('a/1')$$);
CALL job('rush', 'twin 1h', urgent => true);
CALL plan();
CALL expect('a/1', 'setup 08:00, twin 10:00-14:00');
CALL expect('rush/1', 'twin 14:00-15:00');
CALL expect_screen('status', 'scheduled, scheduled');
CALL answer($$SELECT cause || ' ' || length FROM dfjsp_explain('a')$$, '%setup 00:10:00%');

-- A setup that overruns ends now. The work has begun, so the routing spares it.
CALL clock('10:30');
CALL plan();
CALL expect('a/1', 'setup 08:00, twin 10:30-14:30');
DELETE FROM dfjsp.routing WHERE job_id = 'a';
CALL run($$dfjsp_start('a/1')$$);
CALL answer($$SELECT concat_ws(' ', actual_machine_id, said(actual_setup_start), operator)
              FROM dfjsp.operations WHERE job_id = 'a'$$, 'twin 08:00 badge 7');
CALL refused($$SELECT dfjsp_start_setup('a/1', at => t('10:45'))$$, '23514', 'after its start');
CALL refused($$SELECT dfjsp_start_setup('nothing')$$, 'P0002', '"nothing"');

-- A setup implies no missed scan, and a long repair makes it void.
CALL new_shop();
CALL job('a', 'saw 1h > press 3h | twin 4h');
CALL plan('initial');
CALL run($$dfjsp_start_setup('a/2')$$);
CALL plan();
CALL expect('a/1', 'saw 08:00-09:00');
CALL clock('08:30');
CALL breakdown('press', '08:30');
CALL valid();
CALL expect('a/2', 'twin 09:30-13:30');

-- A stored plan does not fit a setup that has begun elsewhere.
CALL new_shop();
CALL job('a', 'press 3h | twin 4h');
CALL plan('initial');
CALL run($$dfjsp_start_setup('a/1', 'twin')$$);
CALL refused('SELECT dfjsp_apply(plan_id) FROM dfjsp.pareto WHERE selected', '55000',
             'setup of operation "a/1" began on "twin"');

\i sql/include/end.sql
