\set story sql/paused_work.sql
\i sql/include/begin.sql
\i sql/include/lots.sql

-- Ten hours with an hour's setup are set aside after two. Nothing else comes, so it needs no setup.
CREATE PROCEDURE set_aside() LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    CALL job('a', 'mill 10h | spare 15h > grind 1h');
    UPDATE dfjsp.operation_machines SET setup = '1 hour' WHERE operation_id = 'a/1';
    PERFORM dfjsp_start('a/1', 'mill');
    CALL plan('initial');
    CALL clock('10:00');
    PERFORM dfjsp_pause('a/1');
END
$$;
CALL set_aside();
CALL plan();
CALL expect_rest('a/1', 'mill 10:00-18:00');
CALL expect('a/1', 'mill 08:00-18:00');
CALL expect('a/2', 'grind 18:00-19:00');
CALL answer($$SELECT said(proposed_start) || ' ' || said(proposed_resume)
              FROM dfjsp.plan_operations JOIN dfjsp.pareto USING (plan_id)
              WHERE selected AND operation_id = 'a/1'$$, '08:00 10:00');

-- Other work has the mill for a day. It waits for its own machine, and is set up again.
CALL job('b', 'mill 24h');
CALL run($$dfjsp_start('b/1')$$);
CALL plan();
CALL expect_rest('a/1', 'setup Tue 10:00, mill Tue 11:00-Tue 19:00');

-- That holds too when the other work is long finished, or deleted.
CALL clock('12:00');
CALL run($$dfjsp_finish('b/1')$$);
CALL plan();
CALL plan();
CALL expect_rest('a/1', 'setup 12:00, mill 13:00-21:00');
DELETE FROM dfjsp.jobs WHERE job_id = 'b';
CALL plan();
CALL expect_rest('a/1', 'setup 12:00, mill 13:00-21:00');

-- Its setup begins, and then it goes on. The pause counts as no work.
CALL run($$dfjsp_start_setup('a/1')$$);
CALL clock('12:30');
CALL plan();
CALL expect_rest('a/1', 'setup 12:00, mill 13:00-21:00');
CALL run($$dfjsp_resume('a/1')$$);
CALL plan();
CALL expect('a/1', 'mill 08:00-20:30');
CALL answer($$SELECT proposed_resume FROM dfjsp.operations WHERE operation_id = 'a/1'$$, 'NULL');

-- Pinned to a machine that is down, it stays on its own, though another is free and quicker.
CALL set_aside();
CALL machine('dead');
CALL machine('quick');
INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
VALUES ('a/1', 'dead', '1 hour'), ('a/1', 'quick', '1 hour');
CALL run($$dfjsp_pin('a/1', 'dead', t('11:00'))$$);
CALL breakdown('dead', '10:00');
CALL expect_runs('initial, breakdown');
CALL valid();
CALL answer($$SELECT proposed_machine_id FROM dfjsp.operations WHERE operation_id = 'a/1'$$, 'mill');

-- Work on a machine that is said to be down is work all the same, in the views as in the plan.
CALL set_aside();
CALL breakdown('spare', '10:00');
CALL clock('11:00');
CALL run($$dfjsp_resume('a/1', 'spare')$$);
CALL clock('14:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL answer($$SELECT seconds / 3600 = 6 FROM dfjsp_internal.work_left('a/1', 'mill')$$, 'true');
CALL plan();
CALL expect_rest('a/1', 'setup 14:00, mill 15:00-21:00');

-- Its machine breaks down. The four fifths that are left take longer on the other.
CALL set_aside();
CALL breakdown('mill', '10:00');
CALL valid();
CALL expect_rest('a/1', 'setup 10:00, spare 11:00-23:00');
CALL answer('SELECT count(*) FROM dfjsp.interruptions', '0');
CALL clock('11:00');
CALL run($$dfjsp_resume('a/1')$$);
CALL clock('15:00');
CALL plan();
CALL expect('a/1', 'spare 08:00-23:00');

-- The pin that it started by has had its turn. A new one says where and when it goes on.
CALL set_aside();
UPDATE dfjsp.operations SET pinned_machine_id = 'spare', pinned_start = t('08:00') WHERE step = 1;
CALL plan();
CALL expect_rest('a/1', 'mill 10:00-18:00');
CALL answer('SELECT code FROM dfjsp.warnings', '');
CALL run($$dfjsp_pin('a/1', 'mill', t('Thu 08:00'))$$);
CALL plan();
CALL expect_rest('a/1', 'mill Thu 08:00-Thu 16:00');

-- A delay outlasts a pause, and one that is given in a pause takes its place.
CALL set_aside();
CALL run($$dfjsp_resume('a/1'), dfjsp_delay('a/1', '3 hours')$$);
CALL clock('11:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL clock('12:00');
CALL plan();
CALL expect_rest('a/1', 'mill 12:00-22:00');
CALL run($$dfjsp_delay('a/1', '1 hour')$$);
CALL clock('13:00');
CALL run($$dfjsp_resume('a/1')$$);
CALL plan();
CALL expect('a/1', 'mill 08:00-21:00');

-- A later step that has begun neither ends it nor holds it up. The step after waits for both.
CALL new_shop();
CALL job('a', 'saw 4h > mill 1h > grind 1h');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1'), dfjsp_start('a/2')$$);
CALL plan();
CALL expect_screen('status', 'paused, running, scheduled');
CALL expect_rest('a/1', 'saw 09:00-12:00');
CALL expect('a/3', 'grind 12:00-13:00');

-- When it goes on, the floor has said that it is not over, so no finish was missed.
CALL clock('09:30');
CALL run($$dfjsp_resume('a/1')$$);
CALL plan();
CALL answer('SELECT code FROM dfjsp.warnings', '');

-- Work that is set aside with all of its pieces counted has nothing left, and the planner is told.
CALL run($$dfjsp_progress('a/1', 1), dfjsp_pause('a/1')$$);
CALL plan();
CALL expect_rest('a/1', 'saw 09:30-09:30');
CALL answer('SELECT code FROM dfjsp.warnings', 'all_counted');

-- Work that is declared finished while it is paused was not the last on its machine.
CALL new_shop('12:00');
CALL job('a', 'cnc 5h + 2h (steel)');
CALL job('b', 'cnc 1h (brass)');
CALL job('c', 'cnc 1h (brass)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'steel', 'brass', '2 hours');
CALL run($$dfjsp_start('a/1', at => t('08:00')), dfjsp_pause('a/1', t('09:00')),
           dfjsp_start('b/1', at => t('10:00')), dfjsp_finish('b/1', t('11:00')),
           dfjsp_finish('a/1')$$);
CALL plan();
CALL expect('c/1', 'cnc 12:00-13:00');
CALL plan();
CALL expect('c/1', 'cnc 12:00-13:00');

-- A plan from before the pause no longer fits, and one from after it is applied with its resumption.
CALL set_aside();
CALL refused('SELECT dfjsp_apply(max(run_id)) FROM dfjsp.runs', '55000', 'it has been paused');
CALL run($$dfjsp_apply(dfjsp_reschedule(apply => false))$$);
CALL valid();
CALL expect('a/1', 'mill 08:00-18:00');
CALL expect_rest('a/1', 'mill 10:00-18:00');

\i sql/include/end.sql
