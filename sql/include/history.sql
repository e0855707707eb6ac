\set ECHO none
-- Words for a shop's past, and for what is learned from it.

-- One finished job of one step, loaded as an ERP would load its history.
CREATE PROCEDURE done(id text, machine text, estimate interval, since timestamptz,
                      until timestamptz)
LANGUAGE sql AS $$
    INSERT INTO dfjsp.machines (machine_id) VALUES (machine) ON CONFLICT DO NOTHING;
    INSERT INTO dfjsp.jobs (job_id) VALUES (id);
    INSERT INTO dfjsp.operations (operation_id, job_id, step, actual_machine_id, actual_start,
                                  actual_end)
    VALUES (id || '/1', id, 1, machine, since, until);
    INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
    VALUES (id || '/1', machine, estimate);
$$;

-- So many jobs that were estimated at an hour and took `hours`: one a day, until `days_ago`.
CREATE PROCEDURE history(machine text, jobs integer, hours float8, days_ago integer = 1)
LANGUAGE plpgsql AS $$
DECLARE
    since timestamptz;
BEGIN
    FOR day IN days_ago .. days_ago + jobs - 1 LOOP
        since := dfjsp_now() - day * interval '24 hours';
        CALL done(machine || '-' || day, machine, '1h', since, since + hours * interval '1h');
    END LOOP;
END
$$;

-- The view, as 'cnc 20 x 1.4' for 20 operations that took 1.4 times their estimates.
CREATE PROCEDURE expect_estimates(wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer($q$SELECT format('%s %s x %s', machine_id, operations, ratio)
                   FROM dfjsp.estimates ORDER BY machine_id COLLATE "C"$q$, wanted);
END
$$;

CREATE PROCEDURE expect_habit(figure text, wanted text, digits integer = 2) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT machine_id || ' ' || round((%s)::numeric, %s)
                          FROM dfjsp_internal.machine_habits() ORDER BY machine_id COLLATE "C"$q$,
                       figure, digits), wanted);
END
$$;
\set ECHO all
