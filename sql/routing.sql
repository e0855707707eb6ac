-- An ERP hands in its order book through dfjsp.routing.
CREATE EXTENSION dfjsp;
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET IntervalStyle = 'postgres';
SET dfjsp.now = '2027-03-01 08:00+00';
\set SHOW_CONTEXT never
\pset format unaligned

CREATE TEMP VIEW book AS
SELECT operation_id, step, machine_id, duration FROM dfjsp.routing ORDER BY 1, 3;
-- A row that is rewritten, even with the same values, gets a new ctid.
CREATE TEMP VIEW versions AS
SELECT 'machine' AS kind, machine_id AS id, ctid AS version FROM dfjsp.machines
UNION ALL SELECT 'order', order_id, ctid FROM dfjsp.orders
UNION ALL SELECT 'job', job_id, ctid FROM dfjsp.jobs
UNION ALL SELECT 'operation', operation_id, ctid FROM dfjsp.operations
UNION ALL SELECT 'choice', operation_id || ' ' || machine_id, ctid FROM dfjsp.operation_machines;
CREATE TEMP TABLE before (LIKE versions);
CREATE TEMP VIEW written AS
SELECT kind, id FROM (TABLE versions EXCEPT TABLE before) v ORDER BY 1, 2;

-- One file creates everything. A work centre stands for its machines, even those of later rows,
-- and a row for a machine wins over it. Empty rows are passed over.
INSERT INTO dfjsp.machines (machine_id, work_center) VALUES ('cnc-1', 'cnc');
COPY dfjsp.routing (order_id, order_name, order_fitter_id, job_id, job_name, due_at, step,
                    machine_id, work_center, duration, fitting) FROM stdin (FORMAT csv);
M1,"Lid, ""blue""",bench-1,core,型芯,2027-03-05 17:00+00,10,,cnc,4,0.5
,,,core,,,10,cnc-2,cnc,3.5,
,,,core,"",,20,edm-1,,90 minutes,
,,,,,,,,,,
M1,,,cavity,,,10,cnc-1,,2:15,""
\.
SELECT * FROM dfjsp.routing ORDER BY operation_id, machine_id;
SELECT machine_id, kind, work_center FROM dfjsp.machines ORDER BY 1;

-- Every column reaches its table, at creation and as a change.
BEGIN;
INSERT INTO dfjsp.routing VALUES ('M2', 'Box', 'bench-2', 'slide', 'Slide', 'small',
    '2027-03-02', '2027-03-09', true, true, 'bench-3', 'S1', 5, 'grind', 1, 2, 'steel', true,
    'grinder', 'Grinder', 'grinding', 3);
SELECT * FROM dfjsp.routing WHERE job_id = 'slide';
INSERT INTO dfjsp.routing VALUES ('M2', 'Crate', 'bench-3', 'slide', 'Slider', 'large',
    '2027-03-03', '2027-03-10', false, false, 'bench-2', 'S1', 6, 'polish', 4, 5, 'brass', false,
    'grinder', 'Polisher', 'polishing', 6);
SELECT * FROM dfjsp.routing WHERE job_id = 'slide';

-- Columns that are left out keep their values.
UPDATE dfjsp.routing SET urgent = true, on_hold = true, operation_urgent = true
WHERE job_id = 'slide';
INSERT INTO before TABLE versions;
INSERT INTO dfjsp.routing (job_id, step, machine_id) VALUES ('slide', 6, 'grinder');
TABLE written;

-- UPDATE can clear them.
UPDATE dfjsp.routing
SET (order_name, order_fitter_id, job_name, category, release_at, due_at, urgent, on_hold,
     fitter_id, operation_name, fitting, transfer, family, operation_urgent, machine_name,
     work_center) =
    (NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
WHERE job_id = 'slide';
SELECT * FROM dfjsp.routing WHERE job_id = 'slide';

-- A job that changes its order does not take the order's name along.
UPDATE dfjsp.routing SET order_id = 'M2' WHERE job_id = 'cavity';
UPDATE dfjsp.routing SET order_id = NULL WHERE job_id = 'core';
SELECT DISTINCT job_id, order_id, order_name FROM dfjsp.routing ORDER BY 1;
ROLLBACK;

-- The floor reports, and a part fails its trial. The same book again rewrites nothing, however the
-- session prints intervals.
SELECT dfjsp_start('core/10', 'cnc-2', '2027-03-01 04:00+00', 'night shift');
SELECT dfjsp_finish_fitting('core/10');
SELECT dfjsp_rework('core/10');
INSERT INTO before TABLE versions;
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
SET IntervalStyle = 'postgres_verbose';
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
SET IntervalStyle = 'sql_standard';
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
SET IntervalStyle = 'iso_8601';
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
SET IntervalStyle = 'postgres';
TABLE written;

-- A change rewrites its own rows only. The report and the rework stay as they are.
INSERT INTO dfjsp.routing (job_id, step, operation_name, machine_id, duration)
VALUES ('core', 10, 'rough', 'cnc-1', 5);
TABLE written;
SELECT actual_machine_id, actual_start, actual_end, operator
FROM dfjsp.operations WHERE operation_id = 'core/10';

-- Steps can change places in one statement. Rework follows its original.
BEGIN;
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, duration)
VALUES ('core', 'core/10', 20, 'cnc-1', NULL), ('core', 'core/20', 30, 'edm-1', NULL),
       ('core', 'sawing', 10, 'cnc-1', 1);
SELECT operation_id, step FROM dfjsp.operations WHERE job_id = 'core' ORDER BY 2, 1;
UPDATE dfjsp.routing SET step = 40 - step WHERE job_id = 'core';
SELECT operation_id, step FROM dfjsp.operations WHERE job_id = 'core' ORDER BY 2, 1;
-- A new step cannot take the default id of an operation that has moved.
UPDATE dfjsp.routing SET step = 5 WHERE operation_id = 'core/10';
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('core', 20, 'cnc-1', 1);
ROLLBACK;

-- A bare number is hours in every length, whatever its type.
BEGIN;
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, fitting, transfer)
VALUES ('typed', 1, 'cnc-1', 2, 1 / 6.0, interval '1 day');
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, fitting, transfer)
SELECT 'spelt', step, 'cnc-1', length, length, length
FROM unnest(ARRAY['2', ' 2 ', '2.', '+.5', '1,5', '1e1', '0', '1:30', '1h 30m', 'PT90M', '45 s',
                  '1 day 02:00:00.5']) WITH ORDINALITY l (length, step);
SELECT job_id, step, duration, fitting, transfer FROM dfjsp.routing
WHERE job_id IN ('typed', 'spelt') ORDER BY 1, 2;
ROLLBACK;

-- A bad row is refused by its key, and takes the good rows of its statement along.
TRUNCATE before;
INSERT INTO before TABLE versions;
\set VERBOSITY terse
PREPARE send (text) AS INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
    VALUES ('good', 1, 'cnc-1', '1'), ('bad', 1, 'cnc-1', $1);
EXECUTE send('1h30');
EXECUTE send('1 day 2');
EXECUTE send('@ 2');
EXECUTE send('2;');
EXECUTE send('1,500');
EXECUTE send('-2');
EXECUTE send('1 month');
EXECUTE send('87601');
EXECUTE send('1e300');
EXECUTE send('NaN');
EXECUTE send('soon');
EXECUTE send(' ');
EXECUTE send(NULL);
PREPARE place (text, integer, text, text, text) AS
    INSERT INTO dfjsp.routing (job_id, step, operation_id, machine_id, work_center, duration)
    VALUES ('good', 1, 'G1', 'cnc-1', NULL, 1), ($1, $2, $3, $4, $5, 2);
EXECUTE place(NULL, 1, 'B1', 'cnc-1', NULL);
EXECUTE place('bad', NULL, 'B1', 'cnc-1', NULL);
EXECUTE place('bad', 1, 'B1', NULL, NULL);
EXECUTE place('bad', 1, 'B1', NULL, 'laser');
EXECUTE place('bad', 1, 'B1', 'cnc-1 ', NULL);
EXECUTE place(U&'\FEFFbad', 1, 'B1', 'cnc-1', NULL);
EXECUTE place('bad', 1, 'core/20', 'cnc-1', NULL);
EXECUTE place('core', 10, 'core/10/rework', 'cnc-1', NULL);
EXECUTE place('core', 20, 'B1', 'cnc-1', NULL);
EXECUTE place('good', 1, 'B1', 'cnc-1', NULL);
EXECUTE place('good', 1, 'G1', 'cnc-1', NULL);
EXECUTE place('bad', 1, 'G1', 'cnc-2', NULL);
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, due_at)
VALUES ('bad', 1, 'cnc-1', 1, '2027-03-05'), ('bad', 2, 'cnc-1', 1, '2027-03-06');
INSERT INTO dfjsp.routing (order_name, job_id, step, machine_id, duration)
VALUES ('Lid', 'bad', 1, 'cnc-1', 1);
UPDATE dfjsp.routing SET machine_id = 'cnc-2' WHERE job_id = 'cavity';
UPDATE dfjsp.routing SET duration = NULL WHERE job_id = 'cavity';
\set VERBOSITY default
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration, due_at)
VALUES ('bad', 1, 'cnc-1', 1, 'infinity');
TABLE written;
SELECT count(*) AS left_over FROM dfjsp_internal.routing_rows;

-- DELETE takes a machine away, then the operation, then the job. What was begun stays.
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('cavity', 10, 'cnc-2', 2);
DELETE FROM dfjsp.routing WHERE job_id = 'cavity' AND machine_id = 'cnc-1';
TABLE book;
DELETE FROM dfjsp.routing RETURNING operation_id, machine_id;
SELECT job_id, operation_id FROM dfjsp.jobs LEFT JOIN dfjsp.operations USING (job_id) ORDER BY 1, 2;

-- One statement may write several times. Its parts are checked and stored as one set.
BEGIN;
DELETE FROM dfjsp.jobs;
INSERT INTO dfjsp.routing (job_id, due_at, step, machine_id, duration)
VALUES ('lid', '2027-03-05', 10, 'cnc-1', 1);
WITH longer AS (UPDATE dfjsp.routing SET duration = 2)
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('box', 10, 'cnc-1', 3);
TABLE book;
WITH sawing AS (INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, duration)
                VALUES ('box', 'sawing', 10, 'cnc-1', 4))
UPDATE dfjsp.routing SET step = 20 WHERE job_id = 'box';
TABLE book;

-- A replacement keeps the operation and its job, though the deletion comes first. Another
-- operation can take the step of a deleted one.
WITH old AS (DELETE FROM dfjsp.routing WHERE job_id = 'lid' RETURNING *)
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT job_id, step, 'cnc-2', duration FROM old;
TABLE book;
WITH old AS (DELETE FROM dfjsp.routing WHERE job_id = 'lid' RETURNING *)
INSERT INTO dfjsp.routing (job_id, operation_id, step, machine_id, duration)
SELECT job_id, 'eroding', step, 'edm-1', duration FROM old;
SELECT operation_id, machine_id, due_at FROM dfjsp.routing WHERE job_id = 'lid';

-- A function may write in the middle of a statement, read its own rows, and take them back. The
-- outer rows wait for the end, where the first gets its duration from the last.
CREATE FUNCTION pg_temp.add_spare(step integer) RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
    VALUES ('spare', step, 'cnc-1', 1);
    UPDATE dfjsp.routing r SET duration = 5 WHERE job_id = 'spare' AND r.step = add_spare.step;
    IF step = 2 THEN
        RAISE 'not this one';
    END IF;
    RETURN 10;
EXCEPTION WHEN raise_exception THEN
    RETURN 10;
END
$$;
DELETE FROM dfjsp.jobs;
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
SELECT 'pin', pg_temp.add_spare(n), 'cnc-1', CASE n WHEN 3 THEN 6 END FROM generate_series(1, 3) n;
TABLE book;
SELECT count(*) AS left_over FROM dfjsp_internal.routing_rows;

-- Two parts must agree, as two rows must.
WITH longer AS (UPDATE dfjsp.routing SET duration = 7 WHERE job_id = 'pin')
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('pin', 10, 'cnc-1', 8);
ROLLBACK;

-- MERGE, where the server has it for views.
BEGIN;
DO $$
BEGIN
    IF current_setting('server_version_num')::integer >= 170000 THEN
        DELETE FROM dfjsp.jobs;
        INSERT INTO dfjsp.routing (job_id, job_name, step, machine_id, duration)
        SELECT job, 'old', 10, 'cnc-1', 1 FROM unnest('{changed,moved,gone}'::text[]) job;
        EXECUTE $merge$
            MERGE INTO dfjsp.routing r
            USING (VALUES ('changed', 'cnc-1'), ('moved', 'cnc-2'), ('new', 'cnc-1')) b (job, machine)
            ON (r.job_id, r.machine_id) = (b.job, b.machine)
            WHEN MATCHED THEN UPDATE SET duration = 2
            WHEN NOT MATCHED BY SOURCE THEN DELETE
            WHEN NOT MATCHED THEN INSERT (job_id, step, machine_id, duration)
                VALUES (b.job, 10, b.machine, 3)$merge$;
        ASSERT ARRAY(SELECT concat_ws(' ', job_id, job_name, machine_id, duration)
                     FROM dfjsp.routing ORDER BY job_id) =
               '{changed old cnc-1 02:00:00, moved old cnc-2 03:00:00, new cnc-1 03:00:00}';
    END IF;
END
$$;
ROLLBACK;

-- Under the replica role, where the view's triggers would not fire, every write is refused.
SET session_replication_role = replica;
INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('lid', 10, 'cnc-1', 1);
\set VERBOSITY terse
COPY dfjsp.routing (job_id, step, machine_id, duration) FROM stdin (FORMAT csv);
lid,10,cnc-1,1
\.
UPDATE dfjsp.routing SET duration = 1;
DELETE FROM dfjsp.routing;
\set VERBOSITY default
RESET session_replication_role;

-- Quantities and routes. A time for each piece will do for a new row, and each length of a machine
-- wins over that of its work centre. Equal numbers agree however they are written.
CREATE TEMP VIEW lots AS
SELECT operation_id, machine_id, duration, quantity, weight, part_of, part_of_step, cancelled,
       per_piece, setup, send_ahead, operation_release_at, may_pause
FROM dfjsp.routing WHERE job_id = 'pins' ORDER BY 1, 2;
COPY dfjsp.routing (job_id, quantity, weight, part_of, part_of_step, cancelled, step, work_center,
                    machine_id, duration, per_piece, setup, send_ahead, operation_release_at,
                    may_pause) FROM stdin (FORMAT csv);
pins,250,2,core,10,,10,cnc,,,0.1,30 min,50,2027-03-02 06:00+00,
pins,250.00,,,,,10,,cnc-2,,4.5 s,,50.0,,
pins,,,,,,20,,edm-1,1,,,,,false
\.
TABLE lots;

-- What is left out is kept, and the same rows again rewrite nothing.
TRUNCATE before;
INSERT INTO before TABLE versions;
INSERT INTO dfjsp.routing (job_id, step, work_center) VALUES ('pins', 10, 'cnc');
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
TABLE written;

-- Each can be changed, and cleared. A duration may give way to a time for each piece.
BEGIN;
INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, weight, part_of_step, cancelled,
                           per_piece, setup, send_ahead, operation_release_at, may_pause)
VALUES ('pins', 10, 'cnc-1', 12.5, 0, 20, true, '1 min', 1, 2, '2027-03-03', false);
UPDATE dfjsp.routing SET duration = NULL, per_piece = '2 min' WHERE operation_id = 'pins/20';
TABLE lots;
UPDATE dfjsp.routing
SET (duration, quantity, weight, part_of, part_of_step, cancelled, per_piece, setup, send_ahead,
     operation_release_at, may_pause) =
    (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
WHERE job_id = 'pins';
TABLE lots;
ROLLBACK;

\set VERBOSITY terse
UPDATE dfjsp.routing SET quantity = 0 WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET quantity = 'NaN' WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET weight = -1 WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET send_ahead = 0 WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET per_piece = '1m30' WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET setup = '-1' WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET duration = NULL, per_piece = NULL WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET step = NULL WHERE operation_id = 'pins/20';
UPDATE dfjsp.routing SET quantity = step WHERE job_id = 'pins';
UPDATE dfjsp.routing SET setup = '30:' WHERE operation_id = 'pins/20';
INSERT INTO dfjsp.routing (job_id, step, machine_id, setup) VALUES ('pins', 30, 'cnc-1', 1);
INSERT INTO dfjsp.routing (job_id, step, machine_id, may_pause)
VALUES ('pins', 10, 'cnc-1', true), ('pins', 10, 'cnc-2', false);
INSERT INTO dfjsp.routing (job_id, step, work_center, per_piece)
VALUES ('pins', 10, 'cnc', 1), ('pins', 10, 'cnc', 2);
\set VERBOSITY default
TABLE written;

-- DELETE spares work that is paused or in setup, even in a cancelled job, and pieces that were
-- counted before a breakdown. An attempt that left no piece can go.
BEGIN;
INSERT INTO dfjsp.routing (job_id, step, machine_id, per_piece, quantity)
SELECT job, 10, job, '1 min', 100 FROM unnest('{paused,in setup,counted,voided}'::text[]) job;
SELECT FROM unnest('{paused,counted,voided}'::text[]) job, dfjsp_start(job || '/10', job);
SELECT FROM dfjsp_pause('paused/10'), dfjsp_start_setup('in setup/10', 'in setup'),
            dfjsp_progress('counted/10', 5);
SET LOCAL dfjsp.now = '2027-03-01 08:30+00';
SET LOCAL client_min_messages = warning;
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('counted'), ('voided');
SELECT FROM dfjsp_reschedule();
UPDATE dfjsp.routing SET cancelled = true;
DELETE FROM dfjsp.routing WHERE machine_id = job_id RETURNING job_id;
SELECT operation_id, actual_start, good FROM dfjsp.operations
WHERE job_id NOT IN ('core', 'pins') ORDER BY 1;
ROLLBACK;

-- A batch large enough for the other query plans, twice.
CREATE TEMP VIEW large AS
SELECT 'J' || n / 10 AS job_id, n % 10 AS step, 'cnc' AS work_center, 1 + n % 3 AS duration
FROM generate_series(0, 1499) n;
INSERT INTO dfjsp.routing (job_id, step, work_center, duration) TABLE large;
INSERT INTO before TABLE versions;
INSERT INTO dfjsp.routing (job_id, step, work_center, duration) TABLE large;
TABLE written;
SELECT count(*), sum(duration::interval) FROM dfjsp.routing WHERE job_id LIKE 'J%';
SHOW enable_nestloop;

SET client_min_messages = warning;
DROP EXTENSION dfjsp CASCADE;
