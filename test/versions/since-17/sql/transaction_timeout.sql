-- transaction_timeout ends the session, so an event's run gives way to it long before.
\set VERBOSITY terse
SET client_min_messages = warning;
CREATE EXTENSION dfjsp;
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT 'job-' || job, step, 'cnc-' || (job * step + choice) % 4, 1 + (job * 7 + step + choice) % 9
FROM generate_series(1, 8) job, generate_series(1, 3) step, generate_series(0, 1) choice;
SET dfjsp.generations = 1;
SELECT FROM dfjsp_reschedule('initial');

-- This search never ends by itself.
SET dfjsp.algorithm = moga;
SET dfjsp.generations = 2000000000;
SET transaction_timeout = '3s';

-- A breakdown stands, and so does a rush order, whose run comes at commit.
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('cnc-0');
BEGIN;
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'job-1';
COMMIT;

-- The runs of one transaction share their time. The nearer of two timeouts counts.
SET statement_timeout = '1h';
SET client_min_messages = error;
DO $$ BEGIN
    FOR day IN 1..20 LOOP
        INSERT INTO dfjsp.breakdowns (machine_id, starts_at, ends_at)
        SELECT 'cnc-1', starts, starts + '1 hour'
        FROM (SELECT now() + day * interval '1 day') d (starts);
    END LOOP;
END $$;
SET client_min_messages = warning;
SET transaction_timeout = '1h';
SET statement_timeout = '2s';
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('cnc-2');
RESET statement_timeout;

SELECT machine_id, count(*) FROM dfjsp.breakdowns GROUP BY 1 ORDER BY 1;
SELECT job_id FROM dfjsp.jobs WHERE urgent;
SELECT reason FROM dfjsp.runs;

-- A run by the clock fits itself in, and answers all that was queued.
SET dfjsp.generations = 0;
SET dfjsp.event_time_limit = '1h';
SET transaction_timeout = '10s';
DELETE FROM dfjsp.breakdowns WHERE machine_id = 'cnc-2';
RESET transaction_timeout;
SELECT reason FROM dfjsp.runs ORDER BY run_id;
SELECT count(*) AS queued FROM dfjsp_internal.events;

DROP EXTENSION dfjsp;
