-- A plain statement that writes the shop floor's columns is a report like any other.

-- A column that is set to NULL takes its kind back.
CREATE OR REPLACE FUNCTION dfjsp_internal.log_column(
    id text, kind text, at timestamptz, machine_id text = NULL, operator text = NULL)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF at IS NULL THEN
        PERFORM dfjsp_internal.log_report(id, 'undo_' || kind, @extschema@.dfjsp_now());
    ELSE
        PERFORM dfjsp_internal.log_report(id, kind, at, machine_id, operator);
    END IF;
END
$$;

-- Another machine or operator corrects the latest setup, start or resumption.
CREATE OR REPLACE FUNCTION dfjsp_internal.log_beginnings(was dfjsp.operations, o dfjsp.operations)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    id text := o.operation_id;
    is_moved boolean := o.actual_machine_id IS DISTINCT FROM was.actual_machine_id;
    is_setting_up boolean := o.actual_setup_start >= o.paused_at
        OR o.actual_setup_start IS NOT NULL AND o.actual_start IS NULL;
    is_resumed boolean := o.resumed_at = was.resumed_at AND o.actual_start IS NOT NULL
        AND is_setting_up IS NOT TRUE;
    -- A finish moves the start by itself if it undoes an interruption or an implied start.
    is_by_finish boolean := o.actual_machine_end IS DISTINCT FROM was.actual_machine_end
        AND (o.void_report_id IS DISTINCT FROM was.void_report_id
             OR o.actual_start IS NULL AND o.actual_machine_end < was.implied_start);
BEGIN
    IF is_by_finish THEN
        RETURN;
    END IF;
    IF o.actual_setup_start IS DISTINCT FROM was.actual_setup_start
       OR is_moved AND is_setting_up THEN
        PERFORM dfjsp_internal.log_column(id, 'setup', o.actual_setup_start, o.actual_machine_id,
                                          CASE WHEN is_setting_up THEN o.operator END);
    END IF;
    IF o.actual_start IS DISTINCT FROM was.actual_start
       OR is_moved AND o.actual_start IS NOT NULL AND o.resumed_at IS NULL
          AND is_setting_up IS NOT TRUE THEN
        PERFORM dfjsp_internal.log_column(id, 'start', o.actual_start,
            CASE WHEN was.actual_start IS NULL OR is_moved AND o.resumed_at IS NULL
                 THEN o.actual_machine_id ELSE dfjsp_internal.first_machine(was) END,
            CASE WHEN o.resumed_at IS NULL THEN o.operator END);
        UPDATE dfjsp.operations w SET implied_start = NULL
        WHERE w.operation_id = id AND w.implied_start IS NOT NULL;
    END IF;
    IF is_resumed AND (is_moved OR o.operator IS DISTINCT FROM was.operator) THEN
        PERFORM dfjsp_internal.log_report(id, 'resume', o.resumed_at, o.actual_machine_id,
                                          o.operator);
        PERFORM dfjsp_internal.log_report(id, 'pause', o.paused_at)
        WHERE o.paused_at = o.resumed_at;
    END IF;
END
$$;

-- A pause that is cleared or put later is a resumption at once.
CREATE OR REPLACE FUNCTION dfjsp_internal.log_turns(was dfjsp.operations, o dfjsp.operations)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    resumed timestamptz := nullif(o.resumed_at, was.resumed_at);
    paused timestamptz := nullif(o.paused_at, was.paused_at);
BEGIN
    IF o.actual_start IS NOT NULL AND o.actual_machine_end IS NULL
       AND was.paused_at < coalesce(o.paused_at, 'infinity') THEN
        resumed := coalesce(resumed, was.paused_at);
    END IF;
    IF resumed IS NOT NULL THEN
        PERFORM dfjsp_internal.log_report(o.operation_id, 'resume', resumed, o.actual_machine_id);
    END IF;
    IF paused IS NOT NULL THEN
        PERFORM dfjsp_internal.require_start_before(o, paused);
        PERFORM dfjsp_internal.log_report(o.operation_id, 'pause', paused);
        PERFORM dfjsp_internal.undo_needless_interruption(o.operation_id, paused);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.log_update() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    id text := NEW.operation_id;
BEGIN
    IF TG_OP = 'INSERT' THEN
        IF dfjsp_internal.is_restoring() THEN
            RETURN NULL;
        END IF;
    ELSIF NEW.actual_machine_id <> OLD.actual_machine_id AND NOT EXISTS (
        SELECT FROM dfjsp.machines m WHERE m.machine_id = OLD.actual_machine_id) THEN
        RETURN NULL; -- the machine has only got another key
    END IF;
    PERFORM dfjsp_internal.begin_own_writes();
    OLD.operation_id := id;
    PERFORM dfjsp_internal.log_standing(OLD);

    -- The count goes first, so that it implies no start that the same statement takes back.
    IF (NEW.good, NEW.scrap, NEW.progress_at)
       IS DISTINCT FROM (OLD.good, OLD.scrap, OLD.progress_at) THEN
        PERFORM dfjsp_internal.log_report(id,
            CASE WHEN NEW.good IS NULL THEN 'undo_progress' ELSE 'progress' END,
            coalesce(NEW.progress_at, @extschema@.dfjsp_now()),
            good => NEW.good, scrap => NEW.scrap);
        PERFORM dfjsp_internal.recount(id);
        PERFORM dfjsp_internal.end_delay(id, NEW.progress_at)
        WHERE NEW.good IS NOT NULL
          AND NEW.expected_machine_end IS NOT DISTINCT FROM OLD.expected_machine_end;
    END IF;
    PERFORM dfjsp_internal.log_beginnings(OLD, NEW);
    IF (NEW.paused_at, NEW.resumed_at) IS DISTINCT FROM (OLD.paused_at, OLD.resumed_at) THEN
        PERFORM dfjsp_internal.log_turns(OLD, NEW);
    END IF;
    IF NEW.expected_machine_end IS DISTINCT FROM OLD.expected_machine_end THEN
        PERFORM dfjsp_internal.log_report(id,
            CASE WHEN NEW.expected_machine_end IS NULL THEN 'undo_delay' ELSE 'delay' END,
            coalesce(NEW.expected_reported_at, @extschema@.dfjsp_now()),
            expected_machine_end => NEW.expected_machine_end);
    END IF;
    IF NEW.actual_machine_end IS DISTINCT FROM OLD.actual_machine_end THEN
        PERFORM dfjsp_internal.log_column(id, 'finish', NEW.actual_machine_end);
    END IF;
    IF NEW.actual_end IS DISTINCT FROM OLD.actual_end
       AND (NEW.fitting > '0' OR NEW.actual_end <> NEW.actual_machine_end) THEN
        PERFORM dfjsp_internal.log_column(id, 'finish_fitting', NEW.actual_end);
    END IF;
    PERFORM dfjsp_internal.replay(id);
    RETURN NULL;
END
$$;

-- The three columns of a count are all set or all NULL. One that names no time is the newest.
CREATE OR REPLACE FUNCTION dfjsp_internal.complete_count() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF NEW.good IS NULL AND (OLD.good IS NOT NULL OR num_nulls(NEW.scrap, NEW.progress_at) = 2) THEN
        NEW.scrap := NULL;
        NEW.progress_at := NULL;
        RETURN NEW;
    END IF;
    NEW.good := coalesce(NEW.good, 0);
    NEW.scrap := coalesce(NEW.scrap, 0);
    PERFORM dfjsp_internal.require_pieces(NEW.operation_id, NEW.good, 'good');
    PERFORM dfjsp_internal.require_pieces(NEW.operation_id, NEW.scrap, 'scrapped');
    IF (NEW.good, NEW.scrap) = (OLD.good, OLD.scrap) THEN
        NEW.progress_at := coalesce(NEW.progress_at, OLD.progress_at);
    ELSIF nullif(NEW.progress_at, OLD.progress_at) IS NULL THEN
        NEW.progress_at := greatest(OLD.progress_at, @extschema@.dfjsp_now());
    END IF;
    RETURN NEW;
END
$$;

-- Names give the order: a report is logged after the triggers that follow a changed key.
DO $$
DECLARE
    reported CONSTANT text := 'actual_machine_id, actual_setup_start, actual_start, paused_at, '
        'resumed_at, actual_machine_end, actual_end, expected_machine_end, operator, good, scrap, '
        'progress_at';
BEGIN
    EXECUTE format($triggers$
        CREATE OR REPLACE TRIGGER complete_count BEFORE UPDATE OF good, scrap, progress_at
            ON dfjsp.operations FOR EACH ROW WHEN %1$s
            EXECUTE FUNCTION dfjsp_internal.complete_count();
        CREATE OR REPLACE TRIGGER take_report AFTER UPDATE OF %2$s
            ON dfjsp.operations FOR EACH ROW WHEN (%1$s AND (%3$s) IS DISTINCT FROM (%4$s))
            EXECUTE FUNCTION dfjsp_internal.log_update()$triggers$,
        dfjsp_internal.when_users_write(), reported,
        regexp_replace(reported, E'\\w+', E'OLD.\\&', 'g'),
        regexp_replace(reported, E'\\w+', E'NEW.\\&', 'g'));
END
$$;

CREATE OR REPLACE TRIGGER complete_first_count BEFORE INSERT ON dfjsp.operations FOR EACH ROW
    WHEN (num_nulls(NEW.good, NEW.scrap, NEW.progress_at) IN (1, 2))
    EXECUTE FUNCTION dfjsp_internal.complete_count();
CREATE OR REPLACE TRIGGER take_first_reports AFTER INSERT ON dfjsp.operations FOR EACH ROW
    WHEN (coalesce(NEW.progress_at, NEW.paused_at, NEW.resumed_at) IS NOT NULL)
    EXECUTE FUNCTION dfjsp_internal.log_update();
