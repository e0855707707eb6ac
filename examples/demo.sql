-- What "make demo" runs: the paper's shop is planned, and a machine breaks down two days in.
-- With -v report=FILE, it writes the report there.

CREATE EXTENSION dfjsp;
SET dfjsp.now = '2030-01-07 00:00+00';
\ir paper_shop.sql
\pset footer off

CREATE FUNCTION pg_temp.hour(instant timestamptz) RETURNS float8 LANGUAGE sql
RETURN extract(epoch FROM instant - pg_temp.paper_hour(0)) / 3600;

\echo
\echo 'Planning the shop of the paper: 16 jobs of 6 operations on 14 machines.'
SELECT dfjsp_reschedule('initial') AS run_id \gset

\echo
\echo 'The plan, as the machine and the starting hour of each step:'
SELECT job_id AS job,
       string_agg(format('%-3s %5s', proposed_machine_id, pg_temp.hour(proposed_start)),
                  '  ' ORDER BY step) AS "steps 1 to 6",
       pg_temp.hour(max(proposed_end)) AS "end"
FROM dfjsp.operations GROUP BY job_id ORDER BY length(job_id), job_id;

SELECT pg_temp.hour(finish_at) AS makespan FROM dfjsp.pareto WHERE selected \gset
\echo 'Makespan:' :makespan 'hours. The best plan in the paper takes 139.'

-- The shop floor keeps to the plan for two days.
SELECT set_config('dfjsp.now', pg_temp.paper_hour(48)::text, false) AS now \gset
\ir paper/keep_to_plan.sql

\echo
\echo 'At hour 48, M11 breaks down for a day. The row is all it takes:'
\set ECHO queries
INSERT INTO dfjsp.breakdowns (machine_id, ends_at) VALUES ('M11', dfjsp_now() + '24 hours');
\set ECHO none

\echo
\echo 'What moved most:'
SELECT operation_id AS operation,
       previous_machine_id AS "was on", pg_temp.hour(previous_start) AS "at hour",
       machine_id AS "is now on", pg_temp.hour(proposed_start) AS "at hour"
FROM dfjsp.plan_changes
ORDER BY previous_machine_id = 'M11' DESC, abs(extract(epoch FROM moved_by)) DESC, operation_id
LIMIT 12;

SELECT pg_temp.hour(finish_at) AS makespan, moved, late_jobs,
       (SELECT count(*) FROM dfjsp_check() WHERE severity = 'error') AS errors
FROM dfjsp.pareto WHERE selected \gset
\echo :moved 'operations moved. The plan now ends at hour' :makespan 'with' :late_jobs 'late jobs.'
\echo 'dfjsp_check() finds' :errors 'errors in it.'

\if :{?report}
    SELECT dfjsp_report() \g (format=unaligned tuples_only) :report
\endif
