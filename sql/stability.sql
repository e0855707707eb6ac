\i sql/include/begin.sql
\i sql/include/random_shop.sql

-- A run on an unchanged shop moves nothing, unless the weighted gain pays for it.
CALL new_shop();
CALL run('setseed(0.5)');
CALL random_machines();
SELECT 'CALL random_mould()' FROM generate_series(1, 6) \gexec
CALL plan('initial');
CREATE VIEW costs AS
SELECT plan_id, moved + reassigned AS changes, 3 * tardiness + makespan + 0.02 * instability AS cost
FROM dfjsp.plans WHERE selected;
SET dfjsp.seed = 1;
CALL plan();
SET dfjsp.algorithm = moga;
CALL plan();
RESET dfjsp.algorithm;
CALL answer($$SELECT changes = 0 OR cost <= lag(3 * tardiness + makespan) OVER (ORDER BY plan_id)
              FROM costs JOIN dfjsp.plans USING (plan_id) ORDER BY plan_id$$, 'true, true, true');

-- A plan made elsewhere is the previous plan. An equally good one does not replace it.
CALL new_shop();
CALL job('a', 'cnc 3h | twin 3h');
CALL job('b', 'cnc 1h');
CALL job('c', 'edm 9h');
UPDATE dfjsp.operations o
SET proposed_machine_id = p.machine, proposed_start = t(p.since),
    proposed_machine_end = t(p.until), proposed_end = t(p.until)
FROM (VALUES ('a', 'cnc', '08:00', '11:00'), ('b', 'cnc', '11:00', '12:00'),
             ('c', 'edm', '08:00', '17:00')) p (job_id, machine, since, until)
WHERE o.job_id = p.job_id;
CALL plan();
CALL expect('b/1', 'cnc 11:00-12:00');
CALL answer('SELECT operation_id FROM dfjsp.plan_changes', '');

-- By default work moves up when there is room, and plan_changes shows it.
CALL run($$dfjsp_start('a/1'), dfjsp_start('c/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_finish('a/1')$$);
CALL run('dfjsp_reschedule(apply => false)');
CALL answer('SELECT operation_id FROM dfjsp.plan_changes', 'b/1');
CALL answer('SELECT instability FROM dfjsp.pareto WHERE selected', '02:00:00');

-- With keep_starts it stays, since moving up gains nothing. When it does gain, it moves.
UPDATE dfjsp.settings SET keep_starts = true;
CALL plan();
CALL expect('b/1', 'cnc 11:00-12:00');
CALL run($$dfjsp_finish('c/1')$$);
CALL plan();
CALL expect('b/1', 'cnc 09:00-10:00');

-- Just in time holds work back to its due date, but only where the objective gains.
CALL new_shop();
UPDATE dfjsp.settings SET just_in_time = true;
CALL job('a', 'cnc 2h > edm 1h', due => '20:00');
CALL job('b', 'saw 1h');
CALL plan('initial');
CALL expect('a/2', 'edm 10:00-11:00');
UPDATE dfjsp.settings SET selection = 'due_deviation';
CALL plan('initial');
CALL expect('a/2', 'edm 19:00-20:00');
CALL expect('b/1', 'saw 08:00-09:00');

-- Urgent work is not held back, and the published algorithm holds nothing back.
SET dfjsp.algorithm = moga;
CALL plan('initial');
CALL expect('a/2', 'edm 10:00-11:00');
RESET dfjsp.algorithm;
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'a';
CALL valid();
CALL expect('a/2', 'edm 10:00-11:00');

-- Work that is held back keeps to its shifts, setup, fitter and maintenance.
CALL new_shop();
UPDATE dfjsp.settings SET just_in_time = true, selection = 'due_deviation';
CALL machine('cnc', '08:00-17:00');
CALL machine('fitter', '08:00-12:00', 'fitter');
CALL job('a', 'cnc 3h + 2h (steel)', due => 'Wed 11:00');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1 hour');
CALL breakdown('cnc', 'Wed 09:00', 'Wed 10:00');
CALL plan('initial');
CALL expect('a/1', 'setup %, fitter Wed 09:00-Wed 11:00');

-- Two jobs that are due together share the deviation.
CALL new_shop();
UPDATE dfjsp.settings SET just_in_time = true, selection = 'due_deviation';
CALL job('a', 'cnc 2h', due => '20:00');
CALL job('b', 'cnc 2h', due => '20:00');
CALL plan('initial');
CALL answer('SELECT due_deviation FROM dfjsp.pareto WHERE selected', '01:00:00');

-- Fitting is held back on its own, over a night if need be.
CALL new_shop();
UPDATE dfjsp.settings SET just_in_time = true, selection = 'due_deviation';
CALL machine('fitter', '08:00-12:00', 'fitter');
CALL job('a', 'cnc 3h + 2h', due => 'Thu 09:00');
CALL plan('initial');
CALL expect('a/1', '%fitter Wed 11:00-Thu 09:00');

-- With keep_starts, the set also has the finishes between moving up and staying. A due date does not
-- limit holding back where tardiness is no objective, and does so at a price where it is one.
CALL new_shop();
CALL job('a', 'cnc 1h > edm 2h', due => '11:00');
UPDATE dfjsp.operations
SET proposed_machine_id = CASE step WHEN 1 THEN 'cnc' ELSE 'edm' END,
    proposed_start = t('10:00') + (step - 1) * interval '1 hour';
UPDATE dfjsp.settings SET keep_starts = true, objectives = '{makespan,instability}';
CREATE VIEW front AS
SELECT string_agg(concat_ws('/', extract(hour FROM makespan), extract(hour FROM instability),
                            extract(hour FROM tardiness)), ' ') FROM dfjsp.pareto;
CALL run('dfjsp_reschedule(apply => false)');
CALL answer('TABLE front', '3/4/0 4/2/1 5/0/2');
UPDATE dfjsp.settings SET objectives = DEFAULT;
CALL run('dfjsp_reschedule(apply => false)');
CALL answer('TABLE front', '3/4/0 4/2/1 5/0/2');

\i sql/include/end.sql
