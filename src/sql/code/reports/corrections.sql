-- A planner's changes to dfjsp.reports. Only the kinds that a statement touches are read again,
-- because an operation may have a start or an end that no row tells of.

-- Of the kinds that set a column, the last to arrive stands. NULL if it was taken back.
CREATE OR REPLACE FUNCTION dfjsp_internal.standing_report(o dfjsp.operations, wanted text)
RETURNS dfjsp.reports
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    after_id bigint := dfjsp_internal.undone_until(o.operation_id, wanted);
    since timestamptz := timestamptz '-infinity';
BEGIN
    IF wanted IN ('setup', 'start', 'delay') THEN
        after_id := greatest(after_id, o.void_report_id);
        since := (dfjsp_internal.attempt_bounds(o)).since;
    END IF;
    RETURN (SELECT r FROM dfjsp.reports r
            WHERE r.operation_id = o.operation_id AND r.kind = wanted AND r.at >= since
              AND r.report_id + 0 > after_id
            ORDER BY r.report_id + 0 DESC LIMIT 1);
END
$$;

-- Reads the setup, the start and the ends again, in one statement so that they may move together.
CREATE OR REPLACE FUNCTION dfjsp_internal.reread_times(id text, kinds text[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(id);
    o dfjsp.operations := was;
    report dfjsp.reports;
    finish dfjsp.reports := dfjsp_internal.standing_report(was, 'finish');
BEGIN
    IF 'setup' = ANY (kinds) THEN
        report := dfjsp_internal.standing_report(was, 'setup');
        IF (report.at > was.actual_start) IS NOT TRUE THEN -- else it is for replay() to judge
            o.actual_setup_start := report.at;
        END IF;
        IF was.actual_start IS NULL THEN
            o.actual_machine_id := coalesce(report.machine_id, o.actual_machine_id);
            o.operator := coalesce(report.operator, o.operator);
        END IF;
    END IF;
    IF 'start' = ANY (kinds) THEN
        report := dfjsp_internal.standing_report(was, 'start');
        IF report.at IS NULL THEN
            o.implied_start := o.actual_start; -- replay() moves it, or takes it back
        ELSE
            o.actual_start := report.at;
            o.implied_start := NULL;
            o.actual_machine_id := coalesce(report.machine_id, dfjsp_internal.first_machine(was));
            o.operator := coalesce(report.operator, o.operator);
        END IF;
    END IF;
    IF 'finish' = ANY (kinds) THEN
        o.actual_machine_end := finish.at;
    END IF;
    IF 'finish_fitting' = ANY (kinds) THEN
        report := dfjsp_internal.standing_report(was, 'finish_fitting');
        o.actual_end := coalesce(report.at, CASE WHEN o.fitting = '0' THEN finish.at END);
        IF finish.at IS NULL AND was.actual_machine_end = was.actual_end THEN
            o.actual_machine_end := o.actual_end;
        END IF;
    END IF;

    IF o IS DISTINCT FROM was THEN
        UPDATE dfjsp.operations w
        SET (actual_setup_start, actual_start, implied_start, actual_machine_id, operator,
             actual_machine_end, actual_end)
            = (o.actual_setup_start, o.actual_start, o.implied_start, o.actual_machine_id,
               o.operator, o.actual_machine_end, o.actual_end)
        WHERE w.operation_id = id;
    END IF;
END
$$;

-- A delay holds until a count comes that is no older.
CREATE OR REPLACE FUNCTION dfjsp_internal.reread_delay(id text, is_touched boolean) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o dfjsp.operations := dfjsp_internal.lock_operation(id);
    delay dfjsp.reports := dfjsp_internal.standing_report(o, 'delay');
BEGIN
    IF delay.at IS NULL AND NOT is_touched THEN
        RETURN;
    END IF;
    IF (delay.expected_machine_end >= o.actual_start) IS NOT TRUE OR EXISTS (
        SELECT FROM dfjsp.reports r
        WHERE r.operation_id = id AND r.kind = 'progress' AND r.at >= delay.at
          AND r.report_id + 0 > delay.report_id) THEN
        delay := NULL;
    END IF;
    UPDATE dfjsp.operations w
    SET (expected_machine_end, expected_reported_at) = (delay.expected_machine_end, delay.at)
    WHERE w.operation_id = id
      AND w.expected_machine_end IS DISTINCT FROM delay.expected_machine_end;
END
$$;

-- `came` are the operation's rows that a statement has written, and `went` those that it has
-- replaced or deleted. Of its counts, each has only the newest.
CREATE OR REPLACE FUNCTION dfjsp_internal.reread_reports(
    id text, came dfjsp.reports[], went dfjsp.reports[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(id);
    kinds text[];
    began timestamptz :=
        least(was.actual_start, (SELECT min(r.at) FROM unnest(came) r WHERE r.kind = 'start'));
    report dfjsp.reports;
BEGIN
    IF went IS NULL THEN
        PERFORM dfjsp_internal.log_standing(was);
        -- As with dfjsp_start(), a new start after a pause is a resumption.
        UPDATE dfjsp.reports r SET kind = 'resume'
        FROM unnest(came) c
        WHERE c.kind = 'start' AND r.report_id = c.report_id AND EXISTS (
            SELECT FROM dfjsp.reports p, dfjsp_internal.attempt_bounds(was) b
            WHERE p.operation_id = id AND p.kind = 'pause' AND p.report_id + 0 > b.after_id
              AND p.at BETWEEN b.since AND c.at AND c.at > least(began, p.at)
              AND (NOT b.is_restart OR p.at >= began));
        IF FOUND THEN
            came := ARRAY(SELECT r FROM unnest(came) c JOIN dfjsp.reports r USING (report_id));
        END IF;
    ELSIF was.operator IN (SELECT r.operator FROM unnest(went) r) THEN
        UPDATE dfjsp.operations o SET operator = dfjsp_internal.first_operator(o)
        WHERE o.operation_id = id;
    END IF;

    kinds := ARRAY(SELECT DISTINCT replace(r.kind, 'undo_', '') FROM unnest(came || went) r);
    IF 'progress' = ANY (kinds) THEN
        PERFORM dfjsp_internal.recount(id);
        PERFORM dfjsp_internal.end_delay(id, r.at) FROM unnest(came) r
        WHERE r.kind = 'progress' AND went IS NULL;
    END IF;
    IF kinds && '{setup,start,finish,finish_fitting}' THEN
        PERFORM dfjsp_internal.reread_times(id, kinds);
    END IF;
    FOR report IN SELECT * FROM unnest(came) r WHERE r.kind IN ('pause', 'resume') ORDER BY r.at
    LOOP
        PERFORM dfjsp_internal.require_start_before(o, report.at) FROM dfjsp.operations o
        WHERE o.operation_id = id AND report.kind = 'pause';
        PERFORM dfjsp_internal.undo_needless_interruption(id, report.at);
    END LOOP;
    PERFORM dfjsp_internal.replay(id);
    IF 'delay' = ANY (kinds) OR 'progress' = ANY (kinds) AND went IS NOT NULL THEN
        PERFORM dfjsp_internal.reread_delay(id, 'delay' = ANY (kinds));
    END IF;
END
$$;

-- A restore brings the operations as they were, and replays nothing.
CREATE OR REPLACE FUNCTION dfjsp_internal.take_corrections() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    changes CONSTANT text := CASE TG_OP
        WHEN 'INSERT' THEN 'SELECT true, ROW(r.*)::dfjsp.reports FROM written r'
        WHEN 'DELETE' THEN 'SELECT false, ROW(r.*)::dfjsp.reports FROM replaced r'
        ELSE $update$
            SELECT c.is_new, c.report
            FROM written w FULL JOIN replaced r USING (report_id)
            CROSS JOIN LATERAL (VALUES (true, ROW(w.*)::dfjsp.reports),
                                       (false, ROW(r.*)::dfjsp.reports)) c (is_new, report)
            WHERE to_jsonb(w) - '{reason,reported_by,received_at}'::text[] IS DISTINCT FROM
                  to_jsonb(r) - '{reason,reported_by,received_at}'::text[]$update$ END;
    id text;
    came dfjsp.reports[];
    went dfjsp.reports[];
BEGIN
    IF TG_OP = 'INSERT' AND dfjsp_internal.is_restoring() THEN
        RETURN NULL;
    END IF;
    PERFORM dfjsp_internal.begin_own_writes();
    FOR id, came, went IN EXECUTE format($query$
        SELECT c.operation_id, array_agg(c.report) FILTER (WHERE c.is_new) AS came,
               array_agg(c.report) FILTER (WHERE NOT c.is_new) AS went
        FROM (SELECT DISTINCT ON (1, 2, 3) (r).operation_id, is_new,
                     CASE WHEN (r).kind <> 'progress' THEN (r).report_id END,
                     r AS report
              FROM (%s) c (is_new, r) ORDER BY 1, 2, 3, (r).at DESC) c
        WHERE EXISTS (SELECT FROM dfjsp.operations o WHERE o.operation_id = c.operation_id)
        GROUP BY 1 ORDER BY 1$query$, changes)
    LOOP
        PERFORM dfjsp_internal.reread_reports(id, came, went);
    END LOOP;
    RETURN NULL;
END
$$;

DO $$
BEGIN
    EXECUTE format($triggers$
        CREATE OR REPLACE TRIGGER require_inserted_parents AFTER INSERT ON dfjsp.reports
            REFERENCING NEW TABLE AS written
            WHEN %1$s EXECUTE FUNCTION dfjsp_internal.require_parents();
        CREATE OR REPLACE TRIGGER require_updated_parents AFTER UPDATE ON dfjsp.reports
            REFERENCING NEW TABLE AS written
            WHEN %1$s EXECUTE FUNCTION dfjsp_internal.require_parents();
        CREATE OR REPLACE TRIGGER take_inserted AFTER INSERT ON dfjsp.reports
            REFERENCING NEW TABLE AS written
            WHEN %1$s EXECUTE FUNCTION dfjsp_internal.take_corrections();
        CREATE OR REPLACE TRIGGER take_updated AFTER UPDATE ON dfjsp.reports
            REFERENCING OLD TABLE AS replaced NEW TABLE AS written
            WHEN %1$s EXECUTE FUNCTION dfjsp_internal.take_corrections();
        CREATE OR REPLACE TRIGGER take_deleted AFTER DELETE ON dfjsp.reports
            REFERENCING OLD TABLE AS replaced
            WHEN %1$s EXECUTE FUNCTION dfjsp_internal.take_corrections()$triggers$,
        dfjsp_internal.when_users_write());
END
$$;
