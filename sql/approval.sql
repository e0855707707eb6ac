\set story sql/approval.sql
\i sql/include/begin.sql

-- A plan that awaits approval. Job a first is the shorter plan, job b first the punctual one.
CREATE PROCEDURE proposal() LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    UPDATE dfjsp.settings SET auto_apply = false, objectives = '{makespan,tardiness}';
    CALL job('a', 'cnc 2h | spare 9h > edm 4h');
    CALL job('b', 'cnc 1h', due => '09:00');
    PERFORM dfjsp_reschedule();
END
$$;
\set approve '$$SELECT dfjsp_apply(max(run_id)) FROM dfjsp.runs$$'

-- Nothing is written until a planner approves. A run stands for its selected plan.
CALL proposal();
CALL expect_screen('status', 'waiting, waiting, waiting');
CALL answer($$SELECT concat_ws(' ', makespan, tardiness, selected, applied) FROM dfjsp.pareto$$,
            '06:00:00 02:00:00 f f, 07:00:00 00:00:00 t f');
CALL run('dfjsp_apply(max(run_id)) FROM dfjsp.runs');
CALL expect('b/1', 'cnc 08:00-09:00');
CALL valid();

-- The planner takes the other plan instead, an hour later. Time that merely passed is no reason.
CALL clock('09:00');
CALL run('dfjsp_apply(plan_id) FROM dfjsp.pareto WHERE NOT selected');
CALL expect('b/1', 'cnc 10:00-11:00');
CALL answer('SELECT said(applied_at) FROM dfjsp.pareto WHERE applied', '09:00');
CALL valid();
CALL refused('SELECT dfjsp_apply(-1)', 'P0002', '-1');
CALL refused('SELECT dfjsp_apply(NULL)', '22004', 'NULL');
CALL refused($$SELECT dfjsp_reschedule('whim')$$, '22023', 'whim');

-- The argument overrides the policy.
CALL proposal();
CALL run('dfjsp_reschedule(apply => true)');
CALL expect('b/1', 'cnc 08:00-09:00');

-- A plan that no longer fits is refused, with the row that contradicts it.
CALL proposal();
CALL run($$dfjsp_start('a/1', 'spare')$$);
CALL refused(:approve, '55000', '"a/1"%"spare"');
CALL proposal();
CALL run($$dfjsp_start('a/1', 'cnc')$$);
CALL refused(:approve, '55000', '"b/1"%reports%"cnc"');
CALL proposal();
SET dfjsp.on_event = off;
CALL breakdown('edm', '12:00', '13:00');
RESET dfjsp.on_event;
CALL refused(:approve, '55000', '"edm"');
CALL proposal();
CALL run($$dfjsp_pin('a/2', 'edm', t('20:00'))$$);
CALL refused(:approve, '55000', '"a/2"');
CALL proposal();
UPDATE dfjsp.operation_machines SET duration = '5 hours' WHERE machine_id = 'edm';
CALL refused(:approve, '55000', '"a/2"');
CALL proposal();
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'a/1' AND machine_id = 'cnc';
CALL refused(:approve, '55000', '"a/1"');
CALL proposal();
INSERT INTO dfjsp.precedences VALUES ('a/2', 'b/1');
CALL refused(:approve, '55000', '"b/1"');
CALL proposal();
UPDATE dfjsp.operations SET step = 0 WHERE operation_id = 'a/2';
CALL refused(:approve, '55000', '"a/_"');
CALL proposal();
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'b';
CALL refused(:approve, '55000', '"b%');
CALL proposal();
UPDATE dfjsp.jobs SET release_at = t('12:00') WHERE job_id = 'b';
CALL refused(:approve, '55000', '"b%');
CALL expect_screen('status', 'waiting, waiting, waiting');

-- What agrees with the plan, or does not touch it, is no reason to refuse.
CALL proposal();
CALL run($$dfjsp_start('b/1', 'cnc')$$);
CALL clock('09:00');
CALL run($$dfjsp_finish('b/1'), dfjsp_pin('a/2', 'edm', t('11:00'))$$);
CALL job('new', 'saw 1h');
CALL breakdown('spare', '09:00');
CALL run('dfjsp_apply(min(run_id)) FROM dfjsp.runs');
CALL expect_screen('status', 'scheduled, scheduled, finished, waiting');
CALL answer($$SELECT message FROM dfjsp_check() WHERE severity = 'error'$$, '');

-- Nor are steps of no length at one instant, whose order the rows cannot show.
CALL new_shop();
CALL job('a', 'cnc 0 (steel) > cnc 1h (steel)');
CALL job('b', 'cnc 0 (copper)');
INSERT INTO dfjsp.precedences VALUES ('b/1', 'a/1');
INSERT INTO dfjsp.setups VALUES ('cnc', 'steel', 'copper', '1 hour');
CALL run('dfjsp_apply(dfjsp_reschedule(apply => false))');
CALL expect('a/2', 'cnc 08:00-09:00');
CALL valid();

-- Nor is a job that was withdrawn.
CALL proposal();
DELETE FROM dfjsp.jobs WHERE job_id = 'b';
CALL run('dfjsp_apply(max(run_id)) FROM dfjsp.runs');
CALL expect_screen('status', 'scheduled, scheduled');
CALL valid();

-- What if the mill died? The question takes no lock and leaves no trace.
CALL proposal();
CALL run('dfjsp_reschedule(apply => true)');
BEGIN;
SET LOCAL dfjsp.on_event = off;
CALL breakdown('cnc', '08:00');
CALL run('dfjsp_reschedule(apply => false)');
CALL answer('SELECT said(finish_at) FROM dfjsp.pareto WHERE selected', '21:00');
CALL answer($$SELECT mode FROM pg_locks WHERE pid = pg_backend_pid() AND (locktype = 'advisory'
              OR locktype = 'relation' AND mode !~ '^(AccessShare|RowShare|RowExclusive)')$$, '');
CALL expect('a/1', 'cnc 09:00-11:00');
ROLLBACK;
CALL expect_runs('manual, manual');

-- Old runs are pruned with their plans, but never the applied one.
CALL new_shop();
UPDATE dfjsp.settings SET keep_runs = 2;
CALL job('a', 'cnc 1h');
CALL plan('initial');
CALL plan('periodic');
CALL plan('manual');
CALL expect_runs('periodic, manual');
UPDATE dfjsp.settings SET auto_apply = false;
CALL run($$dfjsp_reschedule('urgent') FROM generate_series(1, 4)$$);
CALL expect_runs('manual, urgent, urgent');
CALL answer('SELECT count(DISTINCT plan_id) FROM dfjsp.plan_operations', '3');
CALL valid();

-- Stored plans follow a machine that is renamed.
CALL proposal();
UPDATE dfjsp.machines SET machine_id = 'mill' WHERE machine_id = 'cnc';
CALL answer('SELECT DISTINCT proposed_machine_id FROM dfjsp.plan_operations ORDER BY 1', 'edm, mill');
CALL run('dfjsp_apply(max(run_id)) FROM dfjsp.runs');
CALL expect('b/1', 'mill 08:00-09:00');
CALL valid();

-- A refusal names a machine that is gone.
CALL proposal();
DELETE FROM dfjsp.machines WHERE machine_id = 'cnc';
INSERT INTO dfjsp.operation_machines VALUES ('b/1', 'spare', '1h');
CALL refused(:approve, '55000', '"b/1" on "cnc"');
CALL run($$dfjsp_start('a/1', 'spare')$$);
CALL refused(:approve, '55000', 'started on "spare", but the plan has it on "cnc"');
CALL proposal();
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'a/1';
CALL run($$dfjsp_start('a/1')$$);
CALL refused(:approve, '55000', 'started on an unknown machine');

-- A NULL key is named as NULL.
CALL refused('SELECT dfjsp_start(NULL)', 'P0002', 'no operation NULL');
CALL refused('SELECT dfjsp_explain(NULL)', 'P0002', 'no job NULL');
CALL refused('SELECT dfjsp_promise(NULL)', 'P0002', 'no job NULL');

\i sql/include/end.sql
