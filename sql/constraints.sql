\i sql/include/begin.sql

-- The required columns are enough.
INSERT INTO dfjsp.calendars (calendar_id, time_zone) VALUES ('day', 'Europe/Berlin');
INSERT INTO dfjsp.shifts (calendar_id, weekday, starts, ends) VALUES ('day', 1, '08:00', '24:00');
INSERT INTO dfjsp.calendar_exceptions (calendar_id, starts_at, ends_at)
VALUES ('day', t('08:00'), t('09:00'));
INSERT INTO dfjsp.machines (machine_id) VALUES ('cnc');
INSERT INTO dfjsp.orders (order_id) VALUES ('m');
INSERT INTO dfjsp.jobs (job_id) VALUES ('a'), ('b');
INSERT INTO dfjsp.operations (operation_id, job_id, step) VALUES ('a/1', 'a', 1), ('b/1', 'b', 1);
INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
VALUES ('a/1', 'cnc', '1h');
INSERT INTO dfjsp.precedences (before_id, after_id) VALUES ('a/1', 'b/1');
INSERT INTO dfjsp.setups (machine_id, to_family, duration) VALUES ('cnc', 'steel', '1h');
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('cnc');
INSERT INTO dfjsp.resources (resource_id) VALUES ('op-1');
INSERT INTO dfjsp.absences (resource_id) VALUES ('op-1');

-- The constraint, or else the message, that refuses a change.
CREATE FUNCTION refusal(relation text, change text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    name text;
BEGIN
    EXECUTE format('UPDATE dfjsp.%I SET %s', relation, change);
    RETURN 'ACCEPTED';
EXCEPTION WHEN integrity_constraint_violation THEN
    GET STACKED DIAGNOSTICS name = CONSTRAINT_NAME;
    RETURN coalesce(nullif(name, ''), SQLERRM);
END
$$;

\pset format unaligned
SELECT change, refusal(relation, change) FROM (VALUES
    ('calendars', $$time_zone = 'Mars/Olympus'$$), ('calendars', $$time_zone = 'UTC+8'$$),
    ('shifts', 'weekday = 0'), ('shifts', 'weekday = 8'),
    ('calendar_exceptions', 'ends_at = starts_at'),
    ('machines', $$kind = 'robot'$$), ('machines', $$calendar_id = 'none'$$),
    ('machines', $$machine_id = ''$$), ('orders', $$order_id = repeat('x', 501)$$),
    ('orders', $$fitter_id = 'nobody'$$), ('jobs', $$order_id = 'none'$$),
    ('operations', $$job_id = 'a'$$), ('operations', 'rework_of = operation_id'),
    ('operations', $$rework_of = 'none' WHERE job_id = 'a'$$),
    ('operations', $$pinned_machine_id = 'none'$$), ('operations', $$actual_machine_id = 'none'$$),
    ('operations', $$actual_start = t('09:00'), expected_machine_end = t('08:00')$$),
    ('precedences', 'after_id = before_id'),
    ('breakdowns', $$ends_at = starts_at - interval '1s'$$),
    ('settings', $$objectives = '{}'$$), ('settings', $$objectives = '{speed}'$$),
    ('settings', $$objectives = '{makespan,NULL}'$$), ('settings', $$selection = 'speed'$$),
    ('settings', 'makespan_weight = -1'), ('settings', $$tardiness_weight = 'NaN'$$),
    ('settings', 'max_plans = 0'), ('settings', $$period = '0'$$),
    ('settings', $$on_event = 'later'$$), ('settings', 'window_operations = 0'),
    ('settings', 'keep_runs = 0')) c (relation, change);
CALL refused($$INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '2h')$$,
             '23505', 'one_setup');
CALL refused('DELETE FROM dfjsp.settings', '23001', 'cannot be removed');

-- No length is negative, in months or absurd, and no instant is infinite, in any column.
SELECT data_type, count(*) AS tried,
       string_agg(column_name, ', ') FILTER (
           WHERE refusal(table_name, format('%I = %L', column_name, bad)) = 'ACCEPTED') AS accepted
FROM information_schema.columns
JOIN (VALUES ('interval', '-1 second'), ('interval', '1 month'), ('interval', '1 year -300 days'),
             ('interval', '3651 days'), ('timestamp with time zone', 'infinity'),
             ('timestamp with time zone', '-infinity')) b (data_type, bad) USING (data_type)
WHERE table_schema = 'dfjsp' AND column_name NOT IN ('entered_at', 'expected_reported_at')
  AND table_name IN ('calendar_exceptions', 'setups', 'breakdowns', 'jobs', 'operations',
                     'operation_machines', 'precedences', 'settings', 'absences')
GROUP BY data_type ORDER BY data_type;

-- Deleting an operation or a job takes along what depends on it.
CALL run($$dfjsp_finish('a/1'), dfjsp_rework('a/1')$$);
DELETE FROM dfjsp.operations WHERE operation_id = 'a/1';
CALL answer('SELECT operation_id FROM dfjsp.operations', 'b/1');
CALL answer('SELECT machine_id FROM dfjsp.operation_machines', '');
CALL answer('SELECT before_id FROM dfjsp.precedences', '');
DELETE FROM dfjsp.jobs;
CALL answer('SELECT operation_id FROM dfjsp.operations', '');

\i sql/include/end.sql
