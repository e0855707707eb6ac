-- Reports from the shop floor. The functions only write the columns, and a trigger does the rest,
-- so a plain UPDATE has the same effect.

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_start_setup(
    operation_id text, machine_id text = NULL, at timestamptz = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
    began timestamptz := coalesce(was.actual_start, was.actual_machine_end);
    machine text := coalesce(machine_id, dfjsp_internal.reported_machine(was));
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);

    -- A late retry must not set up for work that has started, or that a breakdown made void.
    IF began IS NOT NULL AND (at IS NULL OR machine <> was.actual_machine_id)
       OR EXISTS (SELECT FROM dfjsp.interruptions i
                  WHERE i.operation_id = was.operation_id
                    AND i.started_at >= dfjsp_start_setup.at) THEN
        RETURN;
    ELSIF at > began THEN
        PERFORM dfjsp_internal.refuse_report(was.operation_id,
            format('cannot begin its setup at %s, after its start at %s', at, began),
            'Report the right time, or correct the earlier report with UPDATE.');
    END IF;

    UPDATE dfjsp.operations o
    SET (actual_machine_id, actual_setup_start, operator) = (machine, r.at, r.operator)
    FROM (SELECT coalesce(dfjsp_start_setup.at,
                          CASE WHEN machine IS NOT DISTINCT FROM was.actual_machine_id
                               THEN was.actual_setup_start END,
                          @extschema@.dfjsp_now()) AS at,
                 CASE WHEN began IS NULL THEN coalesce(dfjsp_start_setup.operator, was.operator)
                      ELSE coalesce(was.operator, dfjsp_start_setup.operator) END AS operator) r
    WHERE o.operation_id = was.operation_id
      AND (o.actual_machine_id, o.actual_setup_start, o.operator)
          IS DISTINCT FROM (machine, r.at, r.operator);
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_start_setup(text, text, timestamptz, text) IS
    'Reports that the setup has begun. The operation keeps that machine, and stays scheduled.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_start(
    operation_id text, machine_id text = NULL, at timestamptz = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);

    -- A late retry must not revive an attempt that a breakdown made void,
    -- nor give finished work a start of now.
    IF EXISTS (SELECT FROM dfjsp.interruptions i
               WHERE i.operation_id = was.operation_id AND i.started_at = dfjsp_start.at
                 AND (i.machine_id = dfjsp_start.machine_id OR
                      dfjsp_start.machine_id IS NULL AND i.started_at < i.interrupted_at))
       OR (at IS NULL AND was.actual_machine_end IS NOT NULL) THEN
        RETURN;
    END IF;

    UPDATE dfjsp.operations o
    SET (actual_machine_id, actual_start, operator) = (r.machine_id, r.at, r.operator)
    FROM (SELECT coalesce(dfjsp_start.machine_id, dfjsp_internal.reported_machine(was))
                     AS machine_id,
                 coalesce(dfjsp_start.at, was.actual_start, @extschema@.dfjsp_now()) AS at,
                 coalesce(dfjsp_start.operator, was.operator) AS operator) r
    WHERE o.operation_id = was.operation_id
      AND (o.actual_machine_id, o.actual_start, o.operator)
          IS DISTINCT FROM (r.machine_id, r.at, r.operator);
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_start(text, text, timestamptz, text) IS
    'Reports a start. Without a machine it is the proposed one; without a time it is now.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_finish(operation_id text, at timestamptz = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
    ended timestamptz := coalesce(at, was.actual_machine_end,
                                  dfjsp_internal.report_clock(was.actual_start));
BEGIN
    UPDATE dfjsp.operations o SET actual_machine_end = ended
    WHERE o.operation_id = was.operation_id AND o.actual_machine_end IS DISTINCT FROM ended;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_finish(text, timestamptz) IS
    'Reports that the machine is free. Without fitting, the operation is finished too.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_finish_fitting(
    operation_id text, at timestamptz = NULL) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
    ended timestamptz := coalesce(at, was.actual_end,
        dfjsp_internal.report_clock(coalesce(was.actual_machine_end, was.actual_start)));
BEGIN
    UPDATE dfjsp.operations o SET actual_end = ended
    WHERE o.operation_id = was.operation_id AND o.actual_end IS DISTINCT FROM ended;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_finish_fitting(text, timestamptz) IS
    'Reports that the fitter is done with an operation.';

-- Now, for an end. The clock drops fractions, so it can lag an earlier report of the same second.
CREATE OR REPLACE FUNCTION dfjsp_internal.report_clock(earlier timestamptz) RETURNS timestamptz
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE WHEN earlier > t AND earlier < t + interval '1 second' THEN earlier ELSE t END
    FROM @extschema@.dfjsp_now() t
$$;
