-- Every entry to the C code that a shop uses, and a run that fails. A single-user backend needs the
-- blank lines.
SET dfjsp.now = '2026-03-02 13:00+00'; SET dfjsp.generations = 1; SET dfjsp.population = 4;

SELECT dfjsp_tick();

SELECT dfjsp_start('pin/10'), dfjsp_delay('pin/10', '2 hours'), dfjsp_promise('quote', true);

SET dfjsp.algorithm = moga; INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('lathe');

SET dfjsp.algorithm = nsga2; SELECT dfjsp_apply(dfjsp_reschedule(apply => false));

SELECT count(*) FROM dfjsp.plan_operations;

SELECT count(*) FROM dfjsp.plan_bookings;

SELECT count(*) FROM dfjsp_internal.forecast(NULL, 0.9, 12) every_job,
                     dfjsp_internal.forecast('quote', 0.9, 12) quotation;

INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('new', 10, 'saw', 1);

UPDATE dfjsp.routing SET duration = '2' WHERE job_id = 'new';

SELECT dfjsp_import_fjsplib(E'2 2\n1 2 1 5 2 6\n2 1 1 3 1 2 4', prefix => 'file-');

SET exit_on_error = off; SET dfjsp.debug_failing_allocation = 200; DELETE FROM dfjsp.breakdowns;

SET exit_on_error = on;

DO $$ BEGIN
    ASSERT (SELECT count(*) = 5 FROM dfjsp.runs), 'a run is missing';
    ASSERT (SELECT failure = 'out of memory' FROM dfjsp_internal.events), 'no run failed';
END $$;
