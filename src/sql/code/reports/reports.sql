-- Reports of a setup, a start and an end. Each sets its column, and the last to arrive stands. A
-- trigger completes the columns, so a plain UPDATE has the same effect.

-- A setup of work that has begun, as far as reports of progress or pauses show.
CREATE OR REPLACE FUNCTION dfjsp_internal.set_up_begun_work(
    was dfjsp.operations, machine text, at timestamptz, operator text)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    began timestamptz := coalesce(at, dfjsp_internal.report_clock(was));
BEGIN
    IF at IS NULL AND was.actual_setup_start >= was.paused_at
       AND (machine <> was.actual_machine_id) IS NOT TRUE THEN
        began := was.actual_setup_start;
    END IF;
    IF (SELECT (machine IS NULL OR machine = r.machine_id)
               AND (set_up_begun_work.operator IS NULL OR set_up_begun_work.operator = r.operator)
               AND r.report_id > dfjsp_internal.undone_until(was.operation_id, 'setup')
               AND (set_up_begun_work.at IS NOT NULL OR was.actual_setup_start >= was.paused_at)
        FROM dfjsp.reports r
        WHERE (r.operation_id, r.kind, r.at) = (was.operation_id, 'setup', began)
        ORDER BY r.report_id DESC LIMIT 1) THEN
        RETURN;
    END IF;
    PERFORM dfjsp_internal.log_report(was.operation_id, 'setup', began,
        coalesce(machine, dfjsp_internal.proposed_move(was, began)), operator);
    PERFORM dfjsp_internal.replay(was.operation_id);
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_start_setup(
    operation_id text, machine_id text = NULL, at timestamptz = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    began timestamptz := coalesce(was.actual_start, was.actual_machine_end);
    machine text := coalesce(machine_id, dfjsp_internal.reported_machine(was));
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);

    IF at IS NULL AND was.paused_at IS NOT NULL
       OR at IS NOT NULL AND (was.actual_start = was.implied_start
                              OR coalesce(was.paused_at, was.resumed_at) IS NOT NULL
                              OR dfjsp_internal.was_paused_by(was, at)) THEN
        PERFORM dfjsp_internal.set_up_begun_work(was, machine_id, at, operator);
        RETURN;
    END IF;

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
          IS DISTINCT FROM (machine, r.at, r.operator)
    RETURNING o.* INTO was;
    IF FOUND THEN
        PERFORM dfjsp_internal.log_report(was.operation_id, 'setup', was.actual_setup_start,
                                          was.actual_machine_id, operator);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_start_setup(text, text, timestamptz, text) IS
    'Reports that the setup has begun. The operation keeps that machine, and stays scheduled.';

-- A late start must not revive an attempt that a breakdown made void. It only takes the place of
-- an implied one. Returns whether the start is of such an attempt.
CREATE OR REPLACE FUNCTION dfjsp_internal.take_lost_start(
    was dfjsp.operations, machine text, began timestamptz, who text)
RETURNS boolean
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    lost dfjsp.interruptions;
BEGIN
    -- It may have begun on another machine than the one that broke down.
    SELECT * INTO lost FROM dfjsp.interruptions i
    WHERE i.operation_id = was.operation_id
      AND (i.started_at = began OR began < i.interrupted_at AND dfjsp_internal.was_implied(i)
                                   AND NOT dfjsp_internal.was_paused_by(was, began))
      AND (i.machine_id = machine OR began < i.interrupted_at AND (machine IS NULL OR EXISTS (
               SELECT FROM dfjsp.reports r
               WHERE r.operation_id = i.operation_id AND r.kind = 'resume'
                 AND r.at BETWEEN began AND i.interrupted_at AND r.machine_id = i.machine_id)))
    ORDER BY i.interrupted_at LIMIT 1;
    IF NOT FOUND OR NOT dfjsp_internal.was_implied(lost) THEN
        RETURN FOUND;
    END IF;

    PERFORM dfjsp_internal.log_report(was.operation_id, 'start', began, machine, who);
    UPDATE dfjsp.interruptions i SET started_at = began, operator = coalesce(i.operator, who)
    WHERE (i.operation_id, i.started_at) = (lost.operation_id, lost.started_at);
    UPDATE dfjsp_internal.stints s
    SET starts_at = began, machine_id = coalesce(machine, s.machine_id)
    WHERE (s.operation_id, s.place, s.starts_at) = (lost.operation_id, 1, lost.started_at);
    RETURN true;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_start(
    operation_id text, machine_id text = NULL, at timestamptz = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    began timestamptz := coalesce(at, was.actual_start, @extschema@.dfjsp_now());
    machine text;
BEGIN
    PERFORM dfjsp_internal.require_machine(machine_id);

    -- A late retry must not give finished work a start of now.
    IF at IS NULL AND was.actual_machine_end IS NOT NULL
       OR dfjsp_internal.take_lost_start(was, machine_id, at, operator) THEN
        RETURN;
    ELSIF at IS DISTINCT FROM was.actual_start
          AND dfjsp_internal.was_paused_by(was, coalesce(at, 'infinity')) THEN
        PERFORM @extschema@.dfjsp_resume(operation_id, machine_id, at, operator);
        RETURN;
    END IF;

    machine := coalesce(machine_id, dfjsp_internal.first_machine(was));
    IF began = was.actual_start AND began IS DISTINCT FROM was.implied_start
       AND machine IS NOT DISTINCT FROM dfjsp_internal.first_machine(was)
       AND (operator IS NULL OR operator = was.operator
            OR was.resumed_at IS NOT NULL AND operator = dfjsp_internal.first_operator(was)) THEN
        RETURN;
    END IF;
    UPDATE dfjsp.operations o
    SET actual_machine_id = machine, actual_start = began, implied_start = NULL,
        operator = coalesce(dfjsp_start.operator, was.operator)
    WHERE o.operation_id = was.operation_id;
    PERFORM dfjsp_internal.log_report(was.operation_id, 'start', began, machine, operator);
    PERFORM dfjsp_internal.replay(was.operation_id);
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_start(text, text, timestamptz, text) IS
    'Reports a start. Without a machine it is the proposed one; without a time it is now.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_finish(operation_id text, at timestamptz = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    ended timestamptz := coalesce(at, was.actual_machine_end, dfjsp_internal.report_clock(was));
BEGIN
    IF ended IS DISTINCT FROM was.actual_machine_end THEN
        UPDATE dfjsp.operations o SET actual_machine_end = ended
        WHERE o.operation_id = was.operation_id;
        PERFORM dfjsp_internal.log_report(was.operation_id, 'finish', ended);
        PERFORM dfjsp_internal.replay(was.operation_id);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_finish(text, timestamptz) IS
    'Reports that the machine is free. Without fitting, the operation is finished too.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_finish_fitting(
    operation_id text, at timestamptz = NULL) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    ended timestamptz := coalesce(at, was.actual_end, dfjsp_internal.report_clock(was));
BEGIN
    IF ended IS DISTINCT FROM was.actual_end THEN
        UPDATE dfjsp.operations o SET actual_end = ended WHERE o.operation_id = was.operation_id;
        PERFORM dfjsp_internal.log_report(was.operation_id, 'finish_fitting', ended);
        PERFORM dfjsp_internal.replay(was.operation_id);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_finish_fitting(text, timestamptz) IS
    'Reports that the fitter is done with an operation.';
