\i sql/include/begin.sql
\i sql/include/history.sql

CREATE PROCEDURE arrive(days_ago float8, hours float8, jobs integer = 1)
LANGUAGE sql AS $$
    SELECT dfjsp_internal.note_arrivals(dfjsp_now() - days_ago * interval '24h', hours * 3600,
                                        0, jobs)
$$;
CREATE VIEW rate AS
SELECT format('%sh a day, %s urgent, by %s jobs in %s days', round(work_a_day / 3600),
              round(urgent_share::numeric, 2), jobs, round(days))
FROM dfjsp_internal.arrival_rate();

-- Nothing is known of new work, and the backlog does not change that.
CALL new_shop();
CALL answer('TABLE rate', '0h a day, 0.00 urgent, by 0 jobs in 0 days');
CALL arrive(0, 500, jobs => 50);
CALL answer('TABLE rate', '0h a day, 0.00 urgent, by 0 jobs in 0 days');

-- In the first week, what the shop finishes stands in, also once it is deleted.
CALL history('cnc', 40, 1.5);
CALL history('edm', 40, 1.5);
CALL answer('TABLE rate', '2h a day, 0.00 urgent, by 56 jobs in 28 days');
DELETE FROM dfjsp.jobs;
CALL answer('TABLE rate', '2h a day, 0.00 urgent, by 56 jobs in 28 days');

-- Then the notes count. An order book that is loaded again is no arrival.
CALL clock('2026-03-12 08:00');
SELECT count(*) FROM generate_series(9, 0, -1) day,
    dfjsp_internal.note_arrivals(dfjsp_now() - day * interval '24h', 36000, 3600, 2);
CALL answer('TABLE rate', '10h a day, 0.10 urgent, by 20 jobs in 10 days');
CALL arrive(0.5, 400, jobs => 40);
CALL answer('TABLE rate', '10h a day, 0.10 urgent, by 20 jobs in 10 days');

-- Quiet days count too. An hour's notes share a row, and half a year's are kept.
CALL clock('2026-03-22 08:00');
CALL answer('TABLE rate', '5h a day, 0.10 urgent, by 20 jobs in 20 days');
CALL clock('2026-06-01 08:00');
CALL answer('TABLE rate', '0h a day, 0.00 urgent, by 0 jobs in 60 days');
CALL clock('2027-01-01 08:00');
CALL arrive(0.01, 1);
CALL arrive(0, 1);
CALL answer('SELECT jobs FROM dfjsp_internal.arrivals', '2');

-- An ERP that loads all of its orders anew each night brings no more work than the shop finishes.
CALL new_shop('2028-01-01 08:00');
CALL history('cnc', 40, 1);
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT n, 1, 'cnc', '1h' FROM generate_series(1, 30) n;
DO $$ BEGIN FOR day IN REVERSE 10..0 LOOP CALL arrive(day, 30, jobs => 30); END LOOP; END $$;
CALL answer('TABLE rate', '1h a day, 0.00 urgent, by 28 jobs in 28 days');

-- Every job is forecast to end at one time.
CREATE PROCEDURE foresee(likely text) LANGUAGE sql AS $$
    SELECT dfjsp_internal.note_forecasts(dfjsp_now(), array_agg(job_id), array_agg(t('12:00')),
                                         array_agg(t(likely)), array_agg(3600::float8))
    FROM dfjsp.jobs
$$;
CREATE VIEW outcomes AS
SELECT format('%s %s %s', coalesce(job_id, 'deleted'), said(likely_end),
              coalesce(said(ended_at), 'open'))
FROM dfjsp_internal.past_forecasts() ORDER BY job_id, ended_at;
SET dfjsp.on_event = off;

-- A job keeps its first forecast, also under another key.
CALL new_shop();
CALL job('a', 'cnc 1h > bench 1h + 1h');
CALL foresee('13:00');
CALL job('b', 'cnc 1h > edm 1h');
CALL foresee('14:00');
UPDATE dfjsp.jobs SET job_id = 'c' WHERE job_id = 'b';
CALL answer('TABLE outcomes', 'a 13:00 open, c 14:00 open');

-- It ends with its fitting, and whether or not each scan was made. A wrong one can be taken back.
CALL clock('15:00');
CALL run($$dfjsp_finish('a/1', t('10:00')), dfjsp_finish('a/2'), dfjsp_finish('b/2')$$);
CALL foresee('16:00');
CALL answer('TABLE outcomes', 'a 13:00 open, c 14:00 15:00');
UPDATE dfjsp.operations SET actual_end = NULL WHERE operation_id = 'b/2';
CALL clock('15:30');
CALL run($$dfjsp_finish_fitting('a/2')$$);
CALL answer('TABLE outcomes', 'a 13:00 15:30, c 14:00 open');
CALL clock('Wed 08:00');
CALL foresee('16:00');
CALL answer('SELECT said(ended_at) FROM dfjsp_internal.first_forecasts ORDER BY job_id',
            '15:30, NULL');

-- A finished job's end outlasts it, with no run in between. A new job under its key starts afresh.
CALL job('d', 'cnc 1h');
CALL job('e', 'cnc 1h');
CALL foresee('17:00');
CALL run($$dfjsp_finish('b/2', t('Wed 05:00')), dfjsp_finish('d/1', t('Wed 06:00')),
           dfjsp_finish('e/1', t('Wed 07:00'))$$);
UPDATE dfjsp.jobs SET due_at = t('Fri 08:00');
DELETE FROM dfjsp.jobs WHERE job_id IN ('a', 'c');
DELETE FROM dfjsp.operations WHERE job_id = 'd';
TRUNCATE dfjsp.jobs CASCADE;
CALL job('a', 'cnc 1h');
CALL foresee('Thu 08:00');
CALL answer('TABLE outcomes', 'a Thu 08:00 open, deleted 13:00 15:30, deleted 14:00 Wed 05:00, '
                              'deleted 17:00 Wed 06:00, deleted 17:00 Wed 07:00');

-- Half a year on they are gone. So is the forecast of an open job whose terms change.
CALL new_shop('2026-10-01 08:00');
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT unnest('{cancelled,held,urgent,rushed,deleted,due,named}'::text[]), 1, 'cnc', '1h';
CALL foresee('13:00');
UPDATE dfjsp.jobs
SET cancelled = job_id = 'cancelled', on_hold = job_id = 'held', urgent = job_id = 'urgent',
    due_at = CASE job_id WHEN 'due' THEN t('Fri 08:00') END, name = 'a new name';
UPDATE dfjsp.operations SET urgent = job_id = 'rushed';
DELETE FROM dfjsp.jobs WHERE job_id = 'deleted';
CALL job('deleted', 'cnc 1h');
CALL answer('TABLE outcomes', 'named 13:00 open');

-- A run notes 200 jobs, 2,000 are kept, and the latest 1,000 are read.
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT n, 1, 'cnc', '1h' FROM generate_series(1, 2400) n;
CALL foresee('13:00');
CALL answer('SELECT count(*) FROM dfjsp_internal.first_forecasts', '201');
DO $$ BEGIN FOR run IN 1..10 LOOP CALL foresee('13:00'); END LOOP; END $$;
CALL answer('SELECT count(*) FROM dfjsp_internal.first_forecasts', '2000');
CALL answer('SELECT count(*) FROM dfjsp_internal.past_forecasts()', '1000');
\i sql/include/end.sql
