-- Running or paused work that needs longer.

CREATE OR REPLACE FUNCTION dfjsp_internal.estimate_end(operation_id text, extra interval)
RETURNS timestamptz
LANGUAGE c STRICT SET search_path = pg_catalog, pg_temp SET jit = off
AS 'MODULE_PATHNAME', 'dfjsp_estimate_end';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_delay(operation_id text, extra interval) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id);
    expected timestamptz;
BEGIN
    IF dfjsp_internal.is_length(extra) IS NOT TRUE THEN
        PERFORM dfjsp_internal.refuse_report(was.operation_id,
            format('cannot be delayed by %s', coalesce(extra::text, 'NULL')),
            'Give a length from 0 to 3650 days, without months.');
    ELSIF was.actual_machine_end IS NOT NULL
          AND (was.expected_machine_end IS NOT NULL
               OR (dfjsp_internal.standing_report(was, 'delay')).at IS NOT NULL) THEN
        RETURN; -- a retry that arrives after the finish
    ELSIF was.actual_start IS NULL OR was.actual_machine_end IS NOT NULL THEN
        PERFORM dfjsp_internal.refuse_report(was.operation_id,
            'cannot be delayed, because it is not running on a machine',
            'Report its start first. For work to come, change its duration.');
    END IF;

    expected := dfjsp_internal.estimate_end(was.operation_id, extra);
    UPDATE dfjsp.operations o SET expected_machine_end = expected
    WHERE o.operation_id = was.operation_id AND o.expected_machine_end IS DISTINCT FROM expected;
    IF FOUND THEN
        PERFORM dfjsp_internal.log_report(was.operation_id, 'delay', @extschema@.dfjsp_now(),
                                          expected_machine_end => expected);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_delay(text, interval) IS
    'Reports that running or paused work needs that much more working time than its estimate.';
