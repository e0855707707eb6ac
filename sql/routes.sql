\set story sql/routes.sql
\i sql/include/begin.sql

-- An empty shop is no error, nor is one whose work is all done.
CALL new_shop();
CALL plan('initial');
CALL job('a', 'cnc 2h');
CALL plan('initial');
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_finish('a/1')$$);
CALL plan('periodic');
CALL expect('a/1', 'cnc 08:00-10:00');
CALL plan('periodic');
CALL answer('SELECT makespan FROM dfjsp.pareto', '00:00:00');

-- A step of no length keeps its place in the route.
CALL new_shop();
CALL job('a', 'cnc 2h > bench 0 > cnc 1h');
CALL plan();
CALL expect('a/2', 'bench 10:00-10:00');
CALL expect('a/3', 'cnc 10:00-11:00');

-- Steps run by number, not by key, from the release on.
CALL new_shop();
CALL job('a', 'cnc 1h > cnc 2h', release => '09:00');
UPDATE dfjsp.operations SET step = -5 WHERE operation_id = 'a/2';
CALL plan();
CALL expect('a/2', 'cnc 09:00-11:00');
CALL expect('a/1', 'cnc 11:00-12:00');

-- Now is truncated to the second. Lengths and other instants are rounded up.
CALL new_shop('08:00:00.9');
CALL job('a', 'cnc 0.2s > cnc 1day');
CALL job('b', 'edm 1s', release => '09:00:00.1');
CALL plan();
CALL expect('a/1', 'cnc 08:00-08:00:01');
CALL expect('a/2', 'cnc 08:00:01-Tue 08:00:01');
CALL expect('b/1', 'edm 09:00:01-09:00:02');

-- A transfer runs on through the night, frees the machine, and does not add to the job's end.
CALL new_shop('15:00');
CALL machine('cnc', '08:00-17:00');
CALL job('a', 'cnc 1h > cnc 1h');
CALL job('b', 'cnc 1h', release => '16:00');
UPDATE dfjsp.operations SET transfer = '17 hours' WHERE job_id = 'a';
CALL plan();
CALL expect('a/2', 'cnc Tue 09:00-Tue 10:00');
CALL expect('b/1', 'cnc 16:00-17:00');
CALL answer('SELECT said(finish_at) FROM dfjsp.pareto WHERE selected', 'Tue 10:00');

-- It also counts from work that is finished.
CALL run($$dfjsp_start('a/1')$$);
CALL clock('16:30');
CALL run($$dfjsp_finish('a/1')$$);
CALL plan();
CALL plan();
CALL expect('a/2', 'cnc Tue 09:30-Tue 10:30');

-- The hardening shop takes both parts at once. Assembly waits for both, and for one to cool.
CALL new_shop();
CALL machine('hardening', kind => 'subcontractor');
CALL job('core', 'hardening 2days');
CALL job('cavity', 'hardening 2days');
CALL job('mould', 'bench 4h');
INSERT INTO dfjsp.precedences VALUES ('core/1', 'mould/1', '0'), ('cavity/1', 'mould/1', '3 hours');
CALL plan();
CALL expect('mould/1', 'bench Wed 11:00-Wed 15:00');

-- The lag still counts when the part's job has become history.
CALL run($$dfjsp_start('core/1'), dfjsp_start('cavity/1')$$);
CALL clock('Tue 20:00');
CALL run($$dfjsp_finish('core/1'), dfjsp_finish('cavity/1')$$);
CALL plan();
CALL plan();
CALL expect('mould/1', 'bench Tue 23:00-Wed 03:00');

-- And in a shop with far more open work than precedences, which is read another way.
CALL job('long', repeat('saw 1min > ', 400) || 'saw 1min');
CALL plan();
CALL expect('mould/1', 'bench Tue 23:00-Wed 03:00');

-- A subcontractor keeps to its calendar and its closures.
CALL new_shop('16:00');
CALL machine('coating', '08:00-17:00', 'subcontractor');
CALL breakdown('coating', 'Tue 09:00', 'Tue 12:00');
CALL job('a', 'coating 2h');
CALL job('b', 'coating 2h');
CALL job('c', 'coating 3h');
CALL plan();
CALL expect('a/1', 'coating 16:00-Tue 09:00');
CALL expect('b/1', 'coating 16:00-Tue 09:00');
CALL expect('c/1', 'coating Tue 12:00-Tue 15:00');

-- A part without a due date is pulled forward by the assembly that has one.
CALL new_shop();
CALL job('other', 'cnc 5h > edm 9h');
CALL job('part', 'cnc 2h');
CALL job('mould', 'bench 1h', due => '11:00');
INSERT INTO dfjsp.precedences VALUES ('part/1', 'mould/1');
CALL plan();
CALL expect('mould/1', 'bench 10:00-11:00');

-- An operation without a machine is blocked with all that follows it, in any job.
CALL new_shop();
CALL job('a', 'cnc 1h > none > cnc 1h');
CALL job('b', 'edm 1h > edm 1h > edm 1h');
INSERT INTO dfjsp.precedences VALUES ('a/3', 'b/2');
CALL plan();
CALL expect_screen('status', 'scheduled, blocked, blocked, scheduled, blocked, blocked');
CALL expect_warning('a/2');
INSERT INTO dfjsp.operation_machines VALUES ('a/2', 'cnc', '1 hour');
CALL plan();
CALL expect('b/3', 'edm 12:00-13:00');
CALL answer('SELECT message FROM dfjsp.warnings', '');

-- So is a cycle, and what was planned before it arose loses its place.
CALL job('c', 'saw 1h');
INSERT INTO dfjsp.precedences VALUES ('b/2', 'a/2');
CALL plan();
CALL expect_screen('status', 'scheduled, blocked, blocked, scheduled, blocked, blocked, scheduled');
CALL expect('a/2', 'blocked');
CALL expect_warning('cycle');

-- Work that has started breaks the cycle.
CALL clock('10:00');
CALL run($$dfjsp_start('b/2', 'edm')$$);
CALL plan();
CALL expect('a/2', 'cnc 11:00-12:00');

-- A withdrawn step hands its precedences to its neighbours, with their lags.
CREATE PROCEDURE withdraw(statement text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    CALL job('steel', 'saw 1h');
    CALL job('part', 'mill 1h > mill 1h > mill 1h > mill 1h > mill 1h');
    CALL job('mould', 'bench 1h');
    INSERT INTO dfjsp.precedences VALUES ('steel/1', 'part/2', '1h'), ('part/4', 'mould/1', '2h');
    EXECUTE statement;
    CALL answer($q$SELECT concat_ws(' ', before_id, after_id, extract(hour FROM lag))
                   FROM dfjsp.precedences ORDER BY before_id, after_id$q$, wanted);
    CALL plan();
END
$$;
CALL withdraw($$DELETE FROM dfjsp.routing WHERE operation_id = 'part/4'$$,
              'part/3 mould/1 2, steel/1 part/2 1');
CALL expect('mould/1', 'bench 14:00-15:00');
CALL withdraw($$DELETE FROM dfjsp.operations WHERE operation_id = 'part/2'$$,
              'part/4 mould/1 2, steel/1 part/3 1');
CALL withdraw($$DELETE FROM dfjsp.operations WHERE job_id = 'part' AND step <> 3$$,
              'part/3 mould/1 2, steel/1 part/3 1');
CALL withdraw($$DELETE FROM dfjsp.routing WHERE job_id = 'part' AND step <> 3$$,
              'part/3 mould/1 2, steel/1 part/3 1');

-- Where the job no longer joins the two sides, they keep their order by themselves.
CALL withdraw($$DELETE FROM dfjsp.operations WHERE job_id = 'part' AND step IN (2, 3, 4)$$,
              'part/1 mould/1 2, steel/1 mould/1 3, steel/1 part/5 1');
CALL withdraw($$DELETE FROM dfjsp.routing WHERE job_id = 'part' AND step > 1$$,
              'part/1 mould/1 2, steel/1 mould/1 3');

-- The longer of two lags holds, and nothing comes to wait for itself.
CALL withdraw($$INSERT INTO dfjsp.precedences VALUES ('part/3', 'mould/1', '1h'),
                    ('steel/1', 'part/3', '5h'), ('part/4', 'part/3', '0');
                DELETE FROM dfjsp.operations WHERE operation_id = 'part/4';
                DELETE FROM dfjsp.operations WHERE operation_id = 'part/2'$$,
              'part/3 mould/1 2, steel/1 part/3 5');

-- A job that goes takes its precedences along.
CALL withdraw($$DELETE FROM dfjsp.jobs WHERE job_id = 'part'$$, '');
CALL withdraw($$DELETE FROM dfjsp.routing WHERE job_id = 'part'$$, '');
CALL withdraw($$DELETE FROM dfjsp.operations WHERE job_id <> 'steel'$$, '');

\i sql/include/end.sql
