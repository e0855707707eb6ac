\i sql/include/begin.sql
\i sql/include/by_hand.sql

CREATE VIEW screen AS
SELECT operation_id, duration, status, window_name, s.machine_id, to_make, good, scrap, pieces_left,
       said(paused_at) AS paused, said(proposed_resume) AS resumes
FROM dfjsp.planning_screen s
JOIN (SELECT operation_id, window_name FROM dfjsp.windows) w USING (operation_id)
ORDER BY operation_id;
CREATE VIEW queues AS
SELECT machine_id, position, operation_id, status, said(setup_start) AS setup,
       said(starts_at) AS starts, said(ends_at) AS ends, ready, good, pieces_left
FROM dfjsp.machine_queue;
CREATE VIEW ends AS
SELECT job_id, status, said(planned_end) AS planned_end, lateness, late, to_make, good, scrap,
       pieces_left, said(paused_at) AS paused, said(proposed_resume) AS resumes
FROM dfjsp.job_status ORDER BY job_id;
CREATE VIEW blocks AS
SELECT operation_id, machine_id, activity, block, said(starts_at) AS starts, said(ends_at) AS ends
FROM dfjsp.work_blocks ORDER BY operation_id, starts_at;
CREATE PROCEDURE ends_at(id text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format('SELECT ends FROM queues WHERE operation_id = %L', id), wanted);
END
$$;
SET dfjsp.on_event = off;

-- A hundred pieces at six minutes each, and then at three.
CALL new_shop();
INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, duration, per_piece) VALUES
    ('a', 1, 'mill', 100, NULL, '6 minutes'),
    ('a', 2, 'saw', 100, '1 hour', '3 minutes');
CALL expect_screen('duration', '10:00:00, 06:00:00');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);

-- A count moves the end at once, and scrap is lost to the next step. A run agrees.
CALL clock('10:00');
CALL run($$dfjsp_progress('a/1', 30, 10)$$);
TABLE screen;
CALL ends_at('a/1', '16:00');
CALL plan();
TABLE queues;
TABLE ends;
CALL run($$dfjsp_progress('a/1', 40)$$);
CALL ends_at('a/1', '15:00');

-- So does a count that comes late, though it is dated before the run.
CALL clock('12:00');
CALL plan();
CALL clock('12:30');
CALL run($$dfjsp_progress('a/1', 70, at => t('11:30'))$$);
CALL ends_at('a/1', '13:30');

-- A count does not hide a repair.
CALL breakdown('mill', '12:30', '13:00');
CALL run($$dfjsp_progress('a/1', 80)$$);
CALL ends_at('a/1', '14:00');

-- The job's pieces are those of its last step, and none is left of finished work.
CALL run($$dfjsp_finish('a/1')$$);
CALL run($$dfjsp_progress('a/2', 20, 1)$$);
TABLE ends;
CALL expect_screen('pieces_left', '0, 69');

-- Work is set aside for another job. Before any run its machine is free, and it is queued again.
CALL new_shop();
CALL machine('mill', '08:00-12:00 13:00-24:00');
CALL job('a', 'mill 6h | twin 12h > grind 1h', due => '16:00');
CALL job('b', 'mill 2h');
UPDATE dfjsp.operation_machines SET setup = '30 minutes' WHERE machine_id = 'twin';
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL clock('09:30');
CALL run($$dfjsp_start('b/1')$$);
TABLE screen;
TABLE queues;

-- A run plans the rest. The pause is no work and no load.
CALL plan();
TABLE queues;
TABLE ends;
TABLE blocks;
CALL answer($$SELECT busy FROM dfjsp.machine_load WHERE machine_id = 'mill'$$, '08:00:00');

-- What a run moves is the resumption.
CALL breakdown('mill', '09:30');
CALL plan();
SELECT change, previous_machine_id, machine_id, said(previous_start) AS was,
       said(proposed_start) AS is
FROM dfjsp.plan_changes WHERE operation_id = 'a/1';
SELECT said(proposed_start) AS starts, said(proposed_resume) AS resumes
FROM dfjsp.plan_operations JOIN dfjsp.pareto USING (plan_id) WHERE applied AND operation_id = 'a/1';
SELECT * FROM queues WHERE operation_id = 'a/1';

-- It goes on at the slower machine, later than planned, and has five sixths to do.
CALL clock('11:00');
CALL run($$dfjsp_resume('a/1', 'twin')$$);
SELECT * FROM queues WHERE operation_id = 'a/1';
SELECT * FROM blocks WHERE operation_id = 'a/1';

-- Work that is finished while it is paused has only its stints.
CALL clock('13:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL clock('15:00');
CALL run($$dfjsp_finish('a/1')$$);
SELECT * FROM blocks WHERE operation_id = 'a/1';
CALL answer($$SELECT busy FROM dfjsp.machine_load WHERE machine_id = 'twin'$$, '02:00:00');

-- A delay is not used up by a pause.
CALL new_shop();
CALL job('a', 'mill 2h');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL run($$dfjsp_delay('a/1', '1 hour')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL clock('14:00');
CALL run($$dfjsp_resume('a/1')$$);
CALL ends_at('a/1', '16:00');

-- Paused work on hold leaves the queue with the next run.
CALL run($$dfjsp_pause('a/1')$$);
UPDATE dfjsp.jobs SET on_hold = true;
CALL answer('SELECT ready FROM queues', 'false');
CALL plan();
CALL answer('SELECT operation_id FROM queues', '');
CALL answer($$SELECT status || ' ' || (planned_end IS NULL) FROM ends$$, 'paused true');

-- A cancelled job is never late and no worry. What runs of it keeps its machine.
CALL new_shop();
CALL job('a', 'mill 2h > grind 1h + 1h', due => '07:00');
CALL job('b', 'saw 2h');
CALL job('c', 'drill 2h');
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'c/1';
CALL plan();
CALL expect_warning('c/1');
CALL run($$dfjsp_start('a/1'), dfjsp_start('b/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('b/1')$$);
UPDATE dfjsp.jobs SET cancelled = true;
TABLE screen;
TABLE queues;
TABLE ends;
TABLE blocks;
CALL answer($$SELECT busy FROM dfjsp.machine_load WHERE machine_id <> 'drill'$$,
            '00:00:00, 02:00:00, 01:00:00');
CALL answer('SELECT subject FROM dfjsp.warnings', '');
CALL plan();
CALL expect_screen('status', 'running, cancelled, cancelled, cancelled');
CALL answer('SELECT operation_id FROM queues', 'a/1');

-- Paused work holds nobody and no tool, until its rest is planned.
CALL empty_shop();
CALL job('a', 'mill 4h', due => '12:00');
CALL resource('op-1', 'milling');
CALL resource('jig', kind => 'tool');
CALL need('milling', 'a/1');
CALL need('jig', 'a/1');
CREATE VIEW duties AS
SELECT concat_ws(' ', resource_id, status, said(starts_at) || '-' || said(ends_at))
FROM dfjsp.resource_queue;
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL answer('TABLE duties', '');
CALL answer('SELECT booked FROM dfjsp.resource_load', '00:00:00, 00:00:00');
CALL clock('10:00');
CALL plan();
CALL answer('TABLE duties', 'jig scheduled 10:00-13:00, op-1 scheduled 10:00-13:00');
CALL clock('11:00');
CALL run($$dfjsp_resume('a/1')$$);
CALL answer('TABLE duties', 'jig running 11:00-14:00, op-1 running 11:00-14:00');
TABLE blocks;

RESET dfjsp.on_event;
\i sql/include/end.sql
