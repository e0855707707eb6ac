-- Work that is set aside, and goes on.

-- The last word on whether the attempt runs, up to a time.
CREATE OR REPLACE FUNCTION dfjsp_internal.last_turn(
    id text, after_id bigint, since timestamptz, until timestamptz)
RETURNS dfjsp.reports
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT r FROM dfjsp.reports r
            WHERE r.operation_id = id AND r.kind IN ('pause', 'resume')
              AND r.at BETWEEN since AND until AND r.report_id + 0 > after_id
            ORDER BY r.at DESC, r.report_id DESC LIMIT 1);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.require_start_before(o dfjsp.operations, at timestamptz)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    began timestamptz;
BEGIN
    SELECT CASE WHEN NOT dfjsp_internal.was_implied(i) THEN i.started_at END INTO began
    FROM dfjsp.interruptions i WHERE i.operation_id = o.operation_id ORDER BY i.started_at LIMIT 1;
    IF NOT FOUND THEN
        began := nullif(o.actual_start, o.implied_start);
    END IF;
    IF at < began THEN
        PERFORM dfjsp_internal.refuse_report(o.operation_id,
            format('cannot be paused at %s, before its start at %s', at, began),
            'Report the right time, or correct the start first.');
    END IF;
END
$$;

-- Work that had left its machine when that broke down was not interrupted. Its attempt comes back,
-- and each start since was a resumption. `at` is the time of a pause or resumption that just came.
CREATE OR REPLACE FUNCTION dfjsp_internal.undo_needless_interruption(id text, at timestamptz)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o dfjsp.operations;
    lost dfjsp.interruptions;
    turn dfjsp.reports;
    restart record;
BEGIN
    SELECT * INTO lost FROM dfjsp.interruptions i
    WHERE i.operation_id = id AND i.interrupted_at >= at
    ORDER BY i.started_at, i.interrupted_at LIMIT 1;
    IF NOT FOUND THEN
        RETURN;
    END IF;
    SELECT * INTO o FROM dfjsp.operations w WHERE w.operation_id = id;
    turn := dfjsp_internal.last_turn(id, 0, at, lost.interrupted_at);
    IF at >= o.actual_start OR at < lost.started_at AND NOT dfjsp_internal.was_implied(lost)
       OR (turn.kind = 'pause'
           OR turn.machine_id <> lost.machine_id AND turn.at < lost.interrupted_at) IS NOT TRUE THEN
        RETURN;
    END IF;

    FOR restart IN
        SELECT i.started_at AS at, i.machine_id, i.operator FROM dfjsp.interruptions i
        WHERE i.operation_id = id AND i.interrupted_at > lost.interrupted_at
        UNION ALL
        SELECT o.actual_start, dfjsp_internal.first_machine(o), dfjsp_internal.first_operator(o)
        WHERE o.actual_start IS DISTINCT FROM o.implied_start AND o.actual_start IS NOT NULL
    LOOP
        UPDATE dfjsp.reports r SET kind = 'resume'
        WHERE (r.operation_id, r.kind, r.at) = (id, 'start', restart.at);
        IF NOT FOUND THEN
            PERFORM dfjsp_internal.log_report(id, 'resume', restart.at, restart.machine_id,
                                              restart.operator);
        END IF;
    END LOOP;

    UPDATE dfjsp.operations w
    SET actual_machine_id = lost.machine_id, actual_start = lost.started_at,
        implied_start = CASE WHEN dfjsp_internal.was_implied(lost) THEN lost.started_at END,
        operator = lost.operator, void_report_id = NULL,
        expected_machine_end = coalesce(w.expected_machine_end, lost.expected_machine_end),
        expected_reported_at = coalesce(w.expected_reported_at, lost.expected_reported_at)
    WHERE w.operation_id = id;
    DELETE FROM dfjsp.interruptions i
    WHERE i.operation_id = id AND i.interrupted_at >= lost.interrupted_at;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_pause(
    operation_id text, at timestamptz = NULL, reason text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    paused timestamptz := coalesce(at, dfjsp_internal.report_clock(was));
    turn dfjsp.reports := dfjsp_internal.last_turn(
        was.operation_id, dfjsp_internal.undone_until(was.operation_id, 'start'),
        coalesce(at, (dfjsp_internal.attempt_bounds(was)).since), paused);
BEGIN
    -- A retry repeats the last word: for that time, or if it names none, up to now.
    IF turn.kind = 'pause' AND (CASE WHEN at IS NOT NULL THEN (reason <> turn.reason) IS NOT TRUE
                                     ELSE was.actual_start IS NULL OR was.paused_at IS NOT NULL
                                          OR was.resumed_at > paused END)
       OR at IS NULL AND was.actual_machine_end IS NOT NULL THEN
        RETURN;
    END IF;
    PERFORM dfjsp_internal.require_start_before(was, paused);
    PERFORM dfjsp_internal.log_report(was.operation_id, 'pause', paused, reason => reason);
    PERFORM dfjsp_internal.undo_needless_interruption(was.operation_id, paused);
    PERFORM dfjsp_internal.replay(was.operation_id);
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_pause(text, timestamptz, text) IS
    'Reports that the work is set aside and its machine is free.';

-- A row without a machine goes on wherever the reports before it, late ones too, leave the work.
CREATE OR REPLACE FUNCTION @extschema@.dfjsp_resume(
    operation_id text, machine_id text = NULL, at timestamptz = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    resumed timestamptz := coalesce(at, dfjsp_internal.report_clock(was));
    turn dfjsp.reports := dfjsp_internal.last_turn(
        was.operation_id, dfjsp_internal.undone_until(was.operation_id, 'start'),
        coalesce(at, was.actual_start, 'infinity'), resumed);
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);
    IF at IS NULL THEN
        turn.machine_id := was.actual_machine_id;
        turn.operator := was.operator;
    END IF;
    IF turn.kind = 'resume' AND (machine_id IS NULL OR machine_id = turn.machine_id)
                            AND (operator IS NULL OR operator = turn.operator)
       OR at IS NULL AND was.actual_machine_end IS NOT NULL THEN
        RETURN;
    END IF;
    PERFORM dfjsp_internal.log_report(was.operation_id, 'resume', resumed,
        coalesce(machine_id, dfjsp_internal.proposed_move(was, resumed)), operator);
    PERFORM dfjsp_internal.undo_needless_interruption(was.operation_id, resumed);
    PERFORM dfjsp_internal.replay(was.operation_id);
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_resume(text, text, timestamptz, text) IS
    'Reports that paused work goes on. Without a machine it is the one that is set up or planned.';
