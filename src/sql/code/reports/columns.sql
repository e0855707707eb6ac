-- What follows from writing the shop floor's columns, by a function or a plain statement.

-- A finish that is dated before a breakdown belongs to the attempt that the breakdown made void.
-- That attempt comes back, and those after it go: there was nothing left for them to do. What the
-- statement itself says of the start or the machine stands.
CREATE OR REPLACE FUNCTION dfjsp_internal.undo_interruption(
    was dfjsp.operations, INOUT reported dfjsp.operations)
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    lost dfjsp.interruptions;
BEGIN
    SELECT * INTO lost FROM dfjsp.interruptions i
    WHERE i.operation_id = was.operation_id AND i.interrupted_at >= reported.actual_machine_end
    ORDER BY i.started_at, i.interrupted_at LIMIT 1;
    IF NOT FOUND OR reported.actual_machine_id <> lost.machine_id
                    AND (reported.actual_machine_id IS DISTINCT FROM was.actual_machine_id
                         OR reported.actual_start < reported.actual_machine_end) THEN
        RETURN;
    END IF;

    DELETE FROM dfjsp.interruptions i
    WHERE i.operation_id = was.operation_id AND i.interrupted_at >= lost.interrupted_at;
    reported.actual_machine_id := lost.machine_id;
    reported.void_report_id := NULL;
    IF reported.actual_start IS NULL OR reported.actual_start = was.actual_start
                                        AND was.actual_start >= lost.interrupted_at THEN
        reported.actual_start := lost.started_at;
        reported.implied_start :=
            CASE WHEN dfjsp_internal.was_implied(lost) THEN lost.started_at END;
    END IF;
    IF reported.operator IS NOT DISTINCT FROM was.operator THEN
        reported.operator := lost.operator;
    END IF;
    reported.expected_machine_end := lost.expected_machine_end;
    reported.expected_reported_at := lost.expected_reported_at;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.complete_report() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    -- Without fitting the two ends are one, whichever of them is written, corrected or taken back.
    IF NEW.fitting = '0' THEN
        IF NEW.actual_end IS NOT DISTINCT FROM OLD.actual_end THEN
            IF NEW.actual_machine_end IS DISTINCT FROM OLD.actual_machine_end THEN
                NEW.actual_end := NEW.actual_machine_end;
            END IF;
        ELSIF NEW.actual_machine_end IS NOT DISTINCT FROM OLD.actual_machine_end
              AND OLD.actual_machine_end = OLD.actual_end THEN
            NEW.actual_machine_end := NEW.actual_end;
        END IF;
    END IF;
    NEW.actual_machine_end := coalesce(NEW.actual_machine_end, NEW.actual_end);

    -- Only a report that is not after the finish implies a start.
    IF NEW.actual_start = NEW.implied_start AND NEW.actual_machine_end < NEW.actual_start THEN
        NEW.actual_start := NULL;
        IF NEW.actual_machine_id = OLD.actual_machine_id THEN
            NEW.actual_machine_id := dfjsp_internal.first_machine(OLD);
        END IF;
    END IF;

    IF EXISTS (SELECT FROM dfjsp.interruptions i
               WHERE i.operation_id = OLD.operation_id
                 AND i.interrupted_at >= NEW.actual_machine_end) THEN
        NEW := dfjsp_internal.undo_interruption(OLD, NEW);
    END IF;

    IF NEW.actual_machine_end < NEW.actual_start THEN
        PERFORM dfjsp_internal.refuse_report(NEW.operation_id,
            format('cannot end at %s, before its start at %s',
                   NEW.actual_machine_end, NEW.actual_start),
            'Report the right time, or correct the earlier report with UPDATE.');
    ELSIF NEW.actual_end < NEW.actual_machine_end THEN
        PERFORM dfjsp_internal.refuse_report(NEW.operation_id,
            format('cannot end its fitting at %s, before its machining ends at %s',
                   NEW.actual_end, NEW.actual_machine_end),
            'Report the right time, or correct the earlier report with UPDATE.');
    END IF;

    -- A setup belongs to the machine that it was reported on.
    IF NEW.actual_machine_id IS DISTINCT FROM OLD.actual_machine_id
       AND OLD.actual_machine_id IS NOT NULL AND NEW.actual_setup_start = OLD.actual_setup_start
       AND (NEW.actual_machine_id IS NULL
            OR NEW.actual_start IS DISTINCT FROM OLD.actual_start) THEN
        NEW.actual_setup_start := NULL;
    END IF;

    IF coalesce(NEW.actual_setup_start, NEW.actual_start, NEW.actual_machine_end) IS NOT NULL THEN
        NEW.actual_machine_id :=
            coalesce(NEW.actual_machine_id, dfjsp_internal.planned_machine(NEW));
    ELSIF coalesce(OLD.actual_setup_start, OLD.actual_start, OLD.actual_machine_end) IS NOT NULL
          AND NEW.actual_machine_id = OLD.actual_machine_id THEN
        NEW.actual_machine_id := NULL;
    END IF;

    IF NEW.expected_machine_end IS DISTINCT FROM OLD.expected_machine_end
       AND NEW.expected_reported_at IS NOT DISTINCT FROM OLD.expected_reported_at THEN
        NEW.expected_reported_at :=
            CASE WHEN NEW.expected_machine_end IS NOT NULL THEN @extschema@.dfjsp_now() END;
    END IF;

    NEW.settled := NEW.actual_machine_end IS NOT NULL AND NEW.planned_status IS NULL;
    IF NEW.planned_status = 'finished' THEN
        NEW.planned_status := 'running';
    END IF;
    RETURN NEW;
END
$$;

CREATE OR REPLACE TRIGGER complete_report BEFORE UPDATE OF
    actual_machine_id, actual_start, actual_machine_end, actual_end, expected_machine_end,
    actual_setup_start, paused_at, resumed_at ON dfjsp.operations FOR EACH ROW
    WHEN ((OLD.actual_machine_id, OLD.actual_start, OLD.actual_machine_end, OLD.actual_end,
           OLD.expected_machine_end, OLD.actual_setup_start, OLD.paused_at, OLD.resumed_at)
          IS DISTINCT FROM
          (NEW.actual_machine_id, NEW.actual_start, NEW.actual_machine_end, NEW.actual_end,
           NEW.expected_machine_end, NEW.actual_setup_start, NEW.paused_at, NEW.resumed_at))
    EXECUTE FUNCTION dfjsp_internal.complete_report();

-- Work that arrives finished is history, which runs need not read.
CREATE OR REPLACE FUNCTION dfjsp_internal.settle_history() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    NEW.actual_machine_end := coalesce(NEW.actual_machine_end, NEW.actual_end);
    IF NEW.fitting = '0' THEN
        NEW.actual_end := coalesce(NEW.actual_end, NEW.actual_machine_end);
    END IF;
    NEW.settled := true;
    RETURN NEW;
END
$$;

CREATE OR REPLACE TRIGGER settle_history BEFORE INSERT ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.settled IS NULL AND coalesce(NEW.actual_machine_end, NEW.actual_end) IS NOT NULL)
    EXECUTE FUNCTION dfjsp_internal.settle_history();
