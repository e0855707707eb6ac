-- Pins: a planner's word on where and when an operation runs.

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_pin(
    operation_id text, machine_id text = NULL, start timestamptz = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);
    -- The pin of paused work is for its resumption, which a plan from before the pause lacks.
    IF was.proposed_resume >= was.paused_at THEN
        was.proposed_start := was.proposed_resume;
    ELSIF was.paused_at IS NOT NULL THEN
        was.proposed_machine_id := was.actual_machine_id;
        was.proposed_start := NULL;
    END IF;
    IF num_nonnulls(machine_id, start, was.proposed_machine_id, was.proposed_start) = 0 THEN
        PERFORM dfjsp_internal.refuse_report(was.operation_id,
            'is not planned, so there is nothing to pin it to',
            'Give a machine or a start, or run dfjsp_reschedule() first.');
    END IF;
    UPDATE dfjsp.operations o
    SET pinned_machine_id = coalesce(dfjsp_pin.machine_id, was.proposed_machine_id),
        pinned_start = coalesce(dfjsp_pin.start, was.proposed_start)
    WHERE o.operation_id = was.operation_id;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_pin(text, text, timestamptz) IS
    'Pins an operation to a machine and a start. What is left out is pinned as proposed.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_unpin(operation_id text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
BEGIN
    UPDATE dfjsp.operations o SET pinned_machine_id = NULL, pinned_start = NULL
    WHERE o.operation_id = was.operation_id;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_unpin(text) IS
    'Clears both pins of an operation.';
