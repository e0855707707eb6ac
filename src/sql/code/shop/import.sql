-- Benchmark files, loaded as shops.

-- Choices and arcs count operations from 0, in the order of the arrays job and step.
CREATE OR REPLACE FUNCTION dfjsp_internal.parse_instance(
    content text, format text, first_machine integer, longest integer,
    OUT read_as text, OUT lowest_machine integer, OUT machines integer, OUT jobs integer,
    OUT job integer[], OUT step integer[],
    OUT choice_operation integer[], OUT choice_machine integer[], OUT choice_duration integer[],
    OUT arc_before integer[], OUT arc_after integer[])
LANGUAGE c IMMUTABLE SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_parse_instance';

CREATE OR REPLACE FUNCTION dfjsp_internal.check_import_arguments(
    content text, first_machine integer, unit interval, prefix text) RETURNS void
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF num_nulls(content, unit, prefix) > 0 THEN
        RAISE null_value_not_allowed USING MESSAGE = 'content, unit and prefix must not be NULL';
    ELSIF first_machine NOT IN (0, 1) THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('machines cannot count from %s', first_machine),
            HINT = 'Use 0 or 1, or NULL to have it detected.';
    ELSIF NOT dfjsp_internal.is_length(unit) OR unit = '0' OR extract(epoch FROM unit) % 1 <> 0 THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('the unit "%s" is not a whole number of seconds up to 3650 days', unit),
            HINT = 'Use a unit such as ''1 second'', ''1 minute'' or ''1 hour''.';
    ELSIF octet_length(prefix) > 400 THEN
        RAISE program_limit_exceeded USING
            MESSAGE = 'the prefix is longer than the limit of 400 bytes';
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_import_fjsplib(
    content text, format text = NULL, first_machine integer = NULL, unit interval = '1 minute',
    prefix text = '',
    OUT read_as text, OUT machines integer, OUT jobs integer, OUT operations integer,
    OUT precedences integer)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    seconds integer;
    file record;
    clash text;
BEGIN
    PERFORM dfjsp_internal.check_import_arguments(content, first_machine, unit, prefix);
    seconds := extract(epoch FROM unit);
    SELECT * INTO file
    FROM dfjsp_internal.parse_instance(content, format, first_machine, 3650 * 86400 / seconds);
    read_as := file.read_as;
    machines := file.machines;
    jobs := file.jobs;
    operations := cardinality(file.job);

    -- Foreign keys keep their plans for the session. One made for a table of a few rows would scan
    -- that table for each row that is loaded here.
    DISCARD PLANS;

    INSERT INTO dfjsp.machines (machine_id)
    SELECT prefix || 'M' || (file.lowest_machine + n) FROM generate_series(0, file.machines - 1) n;

    INSERT INTO dfjsp.jobs (job_id)
    SELECT prefix || 'J' || n FROM generate_series(1, file.jobs) n;

    -- Only the assembly format numbers its operations. The name leads back to that number.
    INSERT INTO dfjsp.operations (operation_id, job_id, step, name)
    SELECT prefix || 'J' || o.job || '/' || o.step, prefix || 'J' || o.job, o.step,
           CASE WHEN read_as = 'assembly' THEN 'operation ' || (o.n - 1) END
    FROM unnest(file.job, file.step) WITH ORDINALITY o (job, step, n);

    INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
    SELECT prefix || 'J' || file.job[c.operation + 1] || '/' || file.step[c.operation + 1],
           prefix || 'M' || c.machine, make_interval(secs => c.duration * seconds)
    FROM unnest(file.choice_operation, file.choice_machine, file.choice_duration)
         c (operation, machine, duration);

    INSERT INTO dfjsp.precedences (before_id, after_id)
    SELECT DISTINCT prefix || 'J' || file.job[a.before + 1] || '/' || file.step[a.before + 1],
                    prefix || 'J' || file.job[a.after + 1] || '/' || file.step[a.after + 1]
    FROM unnest(file.arc_before, file.arc_after) a (before, after);
    GET DIAGNOSTICS precedences = ROW_COUNT;
EXCEPTION WHEN unique_violation THEN
    GET STACKED DIAGNOSTICS clash = PG_EXCEPTION_DETAIL;
    RAISE unique_violation USING MESSAGE = 'the shop already has a key that this file needs',
        DETAIL = clash, HINT = 'Pass another prefix, or delete the earlier rows.';
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_import_fjsplib(text, text, integer, interval, text) IS
    'Loads a benchmark file in the flexible, classic or assembly format as machines (M1), jobs '
    '(J1) and operations (J1/1). The format and the first machine''s number are detected if NULL.';
