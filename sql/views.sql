\i sql/include/begin.sql
\i sql/include/report_data.sql

-- An empty shop has empty views.
CALL answer($$SELECT count(*) FROM (
    SELECT FROM dfjsp.planning_screen UNION ALL SELECT FROM dfjsp.windows
    UNION ALL SELECT FROM dfjsp.machine_queue UNION ALL SELECT FROM dfjsp.machine_load
    UNION ALL SELECT FROM dfjsp.job_status UNION ALL SELECT FROM dfjsp.work_blocks
    UNION ALL SELECT FROM dfjsp.pareto UNION ALL SELECT FROM dfjsp.plan_changes
    UNION ALL SELECT FROM dfjsp.warnings) everything$$, '0');

-- A morning in a small shop: one job late, one on hold, one that no machine can do.
CALL new_shop();
CALL machine('cnc', '08:00-12:00 13:00-17:00');
CALL machine('fitter', '08:00-17:00', 'fitter');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '30 minutes');
CALL job('core', 'cnc 5h + 2h (steel) > edm 10h', due => 'Tue 00:00', mould => 'gear');
CALL job('slide', 'cnc 4h', release => '15:00', due => 'Wed 00:00', mould => 'gear');
CALL job('quote', 'cnc 2h | edm 1h', on_hold => true);
CALL job('stuck', 'cnc 1h');
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'stuck/1';
CALL plan();

CREATE VIEW queues AS
SELECT machine_id, position, operation_id, activity, status, said(setup_start) AS setup,
       said(starts_at) AS starts, said(ends_at) AS ends
FROM dfjsp.machine_queue;
CREATE VIEW ends AS
SELECT job_id, status, said(planned_end) AS planned_end, lateness, late, finished_operations
FROM dfjsp.job_status ORDER BY job_id;
CREATE VIEW blocks AS
SELECT operation_id, machine_id, activity, block, said(starts_at) AS starts, said(ends_at) AS ends
FROM dfjsp.work_blocks ORDER BY operation_id, starts_at;

SELECT operation_id, order_id, duration, fitting, status, priority, machine_id, fitter_id,
       window_name
FROM dfjsp.planning_screen JOIN (SELECT operation_id, window_name FROM dfjsp.windows) w
USING (operation_id) ORDER BY operation_id;
TABLE queues;
TABLE ends;
TABLE blocks;
SELECT machine_id, day, available, busy, setup, load FROM dfjsp.machine_load;
CALL answer('SELECT subject FROM dfjsp.warnings', '%stuck/1%');

-- Reports show before the next run. A late start moves the end, in working time.
CALL clock('11:30');
CALL run($$dfjsp_start('core/1')$$);
SELECT * FROM queues WHERE operation_id = 'core/1';
CALL clock('16:00');
CALL run($$dfjsp_finish('core/1')$$);
SELECT * FROM queues WHERE operation_id = 'core/1';

-- Work on a machine outside its routing is in that machine's queue, and a missed scan in none.
CALL run($$dfjsp_start('slide/1', 'edm')$$);
CALL answer($$SELECT machine_id || ' ' || status FROM queues WHERE operation_id = 'slide/1'$$,
            'edm running');
CALL new_shop();
CALL job('a', 'cnc 1h > edm 2h', due => '10:30');
CALL plan();
CALL clock('10:00');
CALL run($$dfjsp_finish('a/2')$$);
CALL answer('SELECT operation_id FROM queues', '');
TABLE ends;

-- A short repair cuts running work, and is no available time.
CALL new_shop();
CALL job('a', 'cnc 4h');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL breakdown('cnc', '09:00', '10:00');
CALL valid();
TABLE blocks;
SELECT day, available, busy FROM dfjsp.machine_load;

-- Days are the machine's, whatever the session's zone, and one of them here has 23 hours.
CALL new_shop('2026-03-28 11:00');
CALL machine('cnc', '00:00-24:00', zone => 'CET', days => 7);
CALL job('a', 'cnc 40h');
CALL plan();
SET TimeZone = 'Pacific/Auckland';
SELECT day, available, busy FROM dfjsp.machine_load;
SET TimeZone = 'UTC';

-- A machine that is named as a job's fitter has that fitting in its queue.
CALL new_shop();
CALL machine('bench');
CALL job('a', 'cnc 1h + 1h');
UPDATE dfjsp.jobs SET fitter_id = 'bench';
CALL plan();
TABLE queues;

-- What a run moved: later, to another machine, or out of the plan. New work has not moved.
CALL new_shop();
CALL job('a', 'cnc 1h | edm 9h');
CALL job('b', 'saw 1h');
CALL job('c', 'drill 1h');
CALL job('d', 'press 1h');
CALL plan();
CALL answer('SELECT operation_id FROM dfjsp.plan_changes', '');
SET dfjsp.on_event = off;
CALL breakdown('cnc', '08:00');
CALL breakdown('saw', '08:00', '10:00');
CALL breakdown('drill', '08:00');
RESET dfjsp.on_event;
CALL job('e', 'lathe 1h');
SELECT run_id AS first_run FROM dfjsp.runs \gset
CALL run($$dfjsp_reschedule(apply => false)$$);
SELECT job_id, operation_id, change, previous_machine_id, machine_id, moved_by
FROM dfjsp.plan_changes ORDER BY operation_id;
CALL answer('SELECT count(*) FROM dfjsp.pareto WHERE selected AND NOT applied', '1');
CALL expect_warning('c/1');

-- Warnings are those of the plan that was made or applied last.
SET dfjsp.on_event = off;
DELETE FROM dfjsp.breakdowns;
RESET dfjsp.on_event;
SELECT dfjsp_apply(:first_run) \gset
CALL valid();
CALL answer('SELECT subject FROM dfjsp.warnings', '');

-- On random shops the queues hold all planned work, and blocks and load add up to its length.
\i sql/include/seeded_shop.sql
DO $$
BEGIN
    FOR seed IN 1 .. 15 LOOP
        CALL seeded_shop(seed);
        CALL plan();
        CALL answer($q$SELECT (SELECT count(*) FROM dfjsp.machine_queue)
                            - count(proposed_machine_id) - count(proposed_fitter_id)
                       FROM dfjsp.operations$q$, '0');
        CALL answer($q$SELECT operation_id FROM dfjsp.planning_screen s
                       WHERE status = 'scheduled' AND duration IS DISTINCT FROM (
                           SELECT sum(length) FROM dfjsp.work_blocks b
                           WHERE b.operation_id = s.operation_id AND activity = 'machining')$q$,
                    '');
        CALL answer($q$SELECT machine_id FROM dfjsp.machine_load l
                       WHERE machine_id <> 'outside' GROUP BY machine_id
                       HAVING sum(busy + setup) <> (
                           SELECT coalesce(sum(length), '0') FROM dfjsp.work_blocks b
                           WHERE b.machine_id = l.machine_id)$q$, '');
        CALL answer($q$SELECT (SELECT count(*) FROM dfjsp.job_status WHERE late) - late_jobs
                       FROM dfjsp.pareto WHERE applied$q$, '0');
    END LOOP;
END
$$;

-- A job that is past its due date is late, also if it is blocked, on hold or behind its plan.
CALL new_shop();
CALL job('blocked', 'edm 2h', due => '06:00');
CALL job('done', 'saw 1h', due => '07:00');
CALL job('held', 'mill 2h', due => '07:00', on_hold => true);
CALL job('quote', 'mill 2h', due => '20:00', on_hold => true);
CALL job('slow', 'mill 1h', due => '10:00');
CALL run($$dfjsp_finish('done/1', t('06:00'))$$);
CALL breakdown('edm', '08:00');
CALL plan();
CREATE VIEW late_now AS
SELECT job_id || ' ' || lateness FROM dfjsp.job_status WHERE late ORDER BY job_id;
CALL answer('TABLE late_now', 'blocked 02:00:00, held 01:00:00');
CALL answer($$SELECT j ->> 0 FROM jsonb_array_elements(
    data_of(dfjsp_report()) #> '{charts,plans,0,summary,lateJobs}') j$$, 'blocked, held');
CALL clock('10:30');
CALL answer('TABLE late_now', 'blocked 04:30:00, held 03:30:00, slow 00:30:00');
CALL answer($$SELECT dfjsp_gantt() LIKE '%The job is late%'$$, 'true');

-- Moved means another start. Another machine alone is a change, and so is leaving the plan.
CALL new_shop();
CALL job('a', 'cnc 1h | spare 2h');
CALL job('b', 'edm 1h');
CALL plan();
CALL run($$dfjsp_pin('a/1', 'spare')$$);
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'b';
CALL plan();
CALL answer('SELECT change FROM dfjsp.plan_changes ORDER BY operation_id', 'reassigned, dropped');
CALL answer('SELECT moved FROM dfjsp.pareto', '0');
CALL run($$dfjsp_unpin('a/1')$$);
CALL plan('initial');
CALL expect('a/1', 'cnc %');
CALL answer('SELECT moved + (SELECT count(*) FROM dfjsp.plan_changes) FROM dfjsp.pareto', '0');

\i sql/include/end.sql
