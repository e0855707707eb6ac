\set ECHO none
-- A floor that pays no heed to the plan: it begins any step on any machine, whatever is running
-- there, counts what it likes, and reports hours late. Include random_shop.sql first.

CREATE PROCEDURE untidy_report() LANGUAGE plpgsql AS $$
DECLARE
    o dfjsp.operations;
    id text := any_of(ARRAY(
        SELECT operation_id FROM dfjsp.operations
        WHERE actual_machine_end IS NULL AND actual_start IS NOT NULL));
    at timestamptz := dfjsp_now() - quarters(0, 20) * chance(0.5)::integer;
    machine text;
    pieces numeric;
BEGIN
    IF id IS NULL OR chance(0.3) THEN
        id := any_of(ARRAY(SELECT operation_id FROM dfjsp.operations));
    END IF;
    SELECT * INTO o FROM dfjsp.operations WHERE operation_id = id;
    SELECT quantity INTO pieces FROM dfjsp.jobs WHERE job_id = o.job_id;
    at := greatest(at, o.actual_start);
    machine := any_of(ARRAY(SELECT machine_id FROM dfjsp.operation_machines
                            WHERE operation_id = id));
    CASE one_of('start', 'count', 'count', 'pause', 'pause', 'pause', 'resume', 'resume', 'setup',
                'delay', 'finish')
    WHEN 'start' THEN PERFORM dfjsp_start(id, machine, at);
    WHEN 'count' THEN
        PERFORM dfjsp_progress(id, round(pieces * draw(0, 120) / 100),
                               round(pieces * draw(0, 40) / 100) * chance(0.4)::integer, at);
    WHEN 'pause' THEN PERFORM dfjsp_pause(id, at);
    WHEN 'resume' THEN PERFORM dfjsp_resume(id, machine, at);
    WHEN 'setup' THEN PERFORM dfjsp_start_setup(id, machine, at);
    WHEN 'delay' THEN PERFORM dfjsp_delay(id, quarters(1, 20));
    WHEN 'finish' THEN PERFORM dfjsp_finish(id, at);
    END CASE;
EXCEPTION WHEN check_violation THEN
    -- A report that cannot be true is refused.
END
$$;

-- The check finds no error after a round of reports, and no fault after the run that follows.
CREATE PROCEDURE untidy_shop(seed integer, rounds integer, with_resources boolean = false)
LANGUAGE plpgsql AS $$
BEGIN
    CALL no_resources();
    CALL new_shop();
    PERFORM setseed(seed / 2147483647.0), set_config('dfjsp.seed', seed::text, false),
            set_config('dfjsp.algorithm', ('{memetic,moga,nsga2}'::text[])[seed % 3 + 1], false);
    CALL random_machines();
    IF with_resources THEN
        CALL random_resources();
    END IF;
    FOR i IN 1 .. 4 LOOP
        CALL random_mould(in_lots => true);
    END LOOP;
    FOR round IN 1 .. rounds LOOP
        IF chance(0.3) THEN
            INSERT INTO dfjsp.breakdowns (machine_id, ends_at)
            SELECT any_of(array_agg(machine_id)), dfjsp_now() + quarters(1, 60) FROM dfjsp.machines;
        END IF;
        PERFORM dfjsp_reschedule(one_of('manual', 'refresh'));
        COMMIT;
        CALL answer(format('SELECT message FROM faults /* seed %s, run %s */', seed, round), '');

        CALL clock(said(dfjsp_now() + quarters(0, 16)));
        FOR i IN 1 .. 10 LOOP
            CALL untidy_report();
        END LOOP;
        COMMIT;
        CALL answer(format($q$SELECT message FROM dfjsp_check() WHERE severity = 'error'
                              /* seed %s, reports %s */$q$, seed, round), '');
    END LOOP;
END
$$;

\set ECHO all
