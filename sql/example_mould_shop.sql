-- The generated mould shop has what it says, depends only on its arguments, and can be planned.
CREATE EXTENSION dfjsp;
SET client_min_messages = warning;
\pset format unaligned
\pset footer off
SET dfjsp.generations = 2;
SET dfjsp.now = '2030-01-07 00:00+00';
\set operations 300

CREATE FUNCTION pg_temp.take_shop() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    fingerprint text := md5(string_agg(
        concat(operation_id, machine_id, family, fitting, duration,
               jobs.release_at - dfjsp_now(), due_at - dfjsp_now()),
        ',' ORDER BY operation_id, machine_id))
    FROM dfjsp.jobs JOIN dfjsp.operations USING (job_id)
    JOIN dfjsp.operation_machines USING (operation_id);
BEGIN
    DROP EXTENSION dfjsp CASCADE;
    CREATE EXTENSION dfjsp;
    RETURN fingerprint;
END
$$;

\set ECHO none
\i examples/mould_shop.sql
\set ECHO all

-- Whole moulds, up to the one that reaches the size.
SELECT count(*) >= 300 AS enough,
       count(*) FILTER (WHERE order_id < (SELECT max(order_id) FROM dfjsp.orders)) < 300 AS no_more
FROM dfjsp.operations JOIN dfjsp.jobs USING (job_id);

-- Four to eight parts, all of which the assembly waits for. It alone has a due date.
SELECT bool_and(parts BETWEEN 4 AND 8) AS four_to_eight, bool_and(awaited = parts) AS assembled,
       bool_and(dated = '{assembly}') AS one_due_date
FROM (SELECT count(*) - 1 AS parts,
             array_agg(category) FILTER (WHERE due_at IS NOT NULL) AS dated,
             (SELECT count(*) FROM dfjsp.precedences
              WHERE after_id = order_id || '/assembly/100') AS awaited
      FROM dfjsp.jobs GROUP BY order_id) moulds;

SELECT DISTINCT work_center, kind, calendar_id FROM dfjsp.machines ORDER BY 1;

SELECT (SELECT count(*) FROM dfjsp.resources) AS people,
       (SELECT count(*) FROM dfjsp.needs) AS needs;

SELECT dfjsp_reschedule('initial') > 0 AS planned;
SELECT count(*) FILTER (WHERE proposed_end IS NULL) AS unplanned,
       bool_or(proposed_setup_start IS NOT NULL) AS has_setups,
       bool_and((fitting > '0') = (proposed_fitter_id IS NOT NULL)) AS fitters_do_the_fitting
FROM dfjsp.operations;
SELECT * FROM dfjsp_check();

\set ECHO none
SELECT pg_temp.take_shop() AS first \gset
SET TimeZone = 'Pacific/Auckland';
\i examples/mould_shop.sql
SELECT pg_temp.take_shop() = :'first' AS same_again_in_another_zone;
\set seed 2
\i examples/mould_shop.sql
SELECT pg_temp.take_shop() = :'first' AS same_with_another_seed;
\set seed 1
\set people on
\i examples/mould_shop.sql
SELECT pg_temp.take_shop() = :'first' AS same_work_with_people;
\set operations 1500
\i examples/mould_shop.sql
\set ECHO all

-- Eleven machines share two setters, and three EDM machines two operators.
SELECT work_center, count(*) AS machines, skill, during, amount
FROM dfjsp.needs JOIN dfjsp.machines USING (machine_id) GROUP BY 1, 3, 4, 5 ORDER BY 1;
SELECT skill, calendar_id, count(*) AS people
FROM dfjsp.resources JOIN dfjsp.skills USING (resource_id) GROUP BY 1, 2 ORDER BY 1, 2;

SELECT dfjsp_reschedule('initial') > 0 AS planned;
SELECT count(*) AS unplanned FROM dfjsp.operations WHERE proposed_end IS NULL;
SELECT DISTINCT skill, activity, amount::float8 FROM dfjsp.bookings ORDER BY 1, 2;
SELECT * FROM dfjsp_check();

DROP EXTENSION dfjsp CASCADE;
