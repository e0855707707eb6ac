\i sql/include/begin.sql

\i sql/include/report_data.sql
CREATE FUNCTION shown(run bigint = NULL) RETURNS jsonb LANGUAGE sql
RETURN data_of(dfjsp_report(run)) -> 'forecast';
CREATE VIEW shown_jobs AS
SELECT j ->> 0 AS job_id, (j ->> 1)::float8 AS chance, to_timestamp((j ->> 2)::float8) AS early,
       to_timestamp((j ->> 3)::float8) AS likely, to_timestamp((j ->> 4)::float8) AS safe
FROM jsonb_array_elements(shown() -> 'jobs') j;

-- Where no job has a due date, none can be at risk, and the report makes no forecast.
CALL new_shop();
CALL job('stock', 'saw 2h > drill 2h');
CALL plan();
CALL answer('SELECT shown()', 'null');

-- Nor does it for a date on work that is on hold.
CALL job('enquiry', 'saw 1h', due => 'Fri 12:00', on_hold => true);
CALL answer('SELECT shown()', 'null');

-- One job cannot be on time, one has not a minute to spare, and one has years. The least chance
-- comes first. The job without a date is there for its route.
CALL job('hopeless', 'lathe 9h', due => '09:00');
CALL job('tight', 'mill 4h > edm 4h > grinder 4h', due => '20:00');
CALL job('roomy', 'press 1h', due => '2030-01-01 00:00');
CALL plan();
SELECT job_id, CASE WHEN chance < 0.05 THEN 'none' WHEN chance < 0.9 THEN 'at risk'
                    WHEN chance <= 1 THEN 'good' END AS chance,
       early <= likely AND likely <= safe AND early < safe AS has_a_range
FROM shown_jobs;

-- The shop has no history, and the page says so once.
CALL answer($$SELECT shown() ->> 'note'$$, '%default%');

-- A stored run is shown as of its own time, which today's forecast is not about.
CALL answer('SELECT shown(max(run_id)) FROM dfjsp.runs', 'null');

-- A viewer sees the same, and nothing is written.
SELECT shown() AS forecast \gset
CREATE ROLE regress_sales;
CALL run($$dfjsp_grant('regress_sales', 'viewer')$$);
GRANT USAGE ON SCHEMA story TO regress_sales;
BEGIN READ ONLY;
SET LOCAL ROLE regress_sales;
SELECT shown() = :'forecast' AS same, pg_current_xact_id_if_assigned() IS NULL AS only_read;
COMMIT;
DROP OWNED BY regress_sales;
DROP ROLE regress_sales;

-- If the forecast fails, the page is still made, and gives the reason.
BEGIN;
ALTER FUNCTION dfjsp_internal.forecast(text, float8, integer) RENAME TO gone;
CALL answer($$SELECT shown() ->> 'leftOut'$$, '%forecast% does not exist');
ROLLBACK;

-- A very large shop's page does without.
CALL new_shop();
CALL machine('cnc');
INSERT INTO dfjsp.jobs (job_id, due_at) SELECT generate_series(0, 200), t('Fri 12:00');
INSERT INTO dfjsp.operations
    (operation_id, job_id, step, proposed_machine_id, proposed_start, proposed_end)
SELECT n, n / 100, n, 'cnc', start, start + '1 hour'
FROM generate_series(0, 20000) n, LATERAL (SELECT dfjsp_now() + n * interval '1 hour' AS start) s;
ANALYZE dfjsp.operations; -- or the session keeps the query plans that it made for a small shop
SELECT shown();

\i sql/include/end.sql
