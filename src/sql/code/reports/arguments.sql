-- What the functions that act on one operation share.

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_report(operation_id text, cause text, hint text)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RAISE check_violation USING MESSAGE = format('operation "%s" %s', operation_id, cause),
        HINT = hint;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.lock_operation(id text) RETURNS dfjsp.operations
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    operation dfjsp.operations;
BEGIN
    SELECT * INTO operation FROM dfjsp.operations o WHERE o.operation_id = id FOR NO KEY UPDATE;
    IF NOT FOUND THEN
        RAISE no_data_found USING
            MESSAGE = 'there is no operation ' || coalesce('"' || id || '"', 'NULL'),
            HINT = 'Give an operation_id from dfjsp.operations.';
    END IF;
    RETURN operation;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.require_machine(id text) RETURNS void
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF id IS NOT NULL AND NOT EXISTS (SELECT FROM dfjsp.machines m WHERE m.machine_id = id) THEN
        RAISE foreign_key_violation USING MESSAGE = format('there is no machine "%s"', id),
            HINT = 'Give a machine_id from dfjsp.machines.';
    END IF;
END
$$;

-- The machine of a report that names none: that of the earlier ones, unless a breakdown has taken
-- the work off the machine that was set up for it.
CREATE OR REPLACE FUNCTION dfjsp_internal.reported_machine(was dfjsp.operations) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF coalesce(was.actual_start, was.actual_machine_end) IS NULL
       AND was.proposed_machine_id <> was.actual_machine_id
       AND EXISTS (SELECT FROM dfjsp.breakdowns b
                   WHERE b.machine_id = was.actual_machine_id
                     AND b.starts_at <= @extschema@.dfjsp_now()
                     AND coalesce(b.ends_at, 'infinity') > was.actual_setup_start) THEN
        RETURN was.proposed_machine_id;
    END IF;
    RETURN was.actual_machine_id;
END
$$;

-- Now, for a report. The clock drops fractions, so it can lag an earlier report of the same second.
CREATE OR REPLACE FUNCTION dfjsp_internal.report_clock(was dfjsp.operations) RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    clock timestamptz := @extschema@.dfjsp_now();
BEGIN
    RETURN (SELECT greatest(clock, max(earlier))
            FROM unnest(ARRAY[was.actual_setup_start, was.actual_start, was.progress_at,
                              was.paused_at, was.resumed_at, was.actual_machine_end]) earlier
            WHERE earlier < clock + interval '1 second');
END
$$;
