-- Events. A change queues one, and then a run answers it: at the end of the statement for a
-- breakdown or an absence, at commit for urgent work, or else at the next tick.

-- A restore must start no run. Its rows bring their own entered_at. That column alone tells nothing:
-- a COPY without a list of columns has to fill it too.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_restored(entered_at timestamptz) RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT entered_at <> now() AND dfjsp_internal.is_restoring()
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.event_mode() RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    -- Loading the library is what checks and spells the parameter's value.
    PERFORM @extschema@.dfjsp_now();
    RETURN coalesce(nullif(current_setting('dfjsp.on_event'), ''),
                    (SELECT s.on_event FROM dfjsp.settings s));
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.is_pending(kind text) RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT EXISTS (SELECT FROM dfjsp_internal.events e
                   WHERE e.reason = kind AND e.entered_at = now() AND e.failure IS NULL)
$$;

-- No event comes before the shop's first plan, which may be one that was loaded with UPDATE.
CREATE OR REPLACE FUNCTION dfjsp_internal.queue_event(kind text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF dfjsp_internal.event_mode() = 'off' OR dfjsp_internal.is_pending(kind) THEN
        RETURN;
    END IF;
    IF EXISTS (SELECT FROM dfjsp.runs WHERE NOT (SELECT auto_apply FROM dfjsp.settings))
       OR EXISTS (SELECT FROM dfjsp_internal.applications)
       OR EXISTS (SELECT FROM dfjsp.operations
                  WHERE settled IS NOT TRUE AND proposed_start IS NOT NULL) THEN
        INSERT INTO dfjsp_internal.events (reason) VALUES (kind);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.run_event(reason text) RETURNS text
LANGUAGE c STRICT
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_run_event';

CREATE OR REPLACE FUNCTION dfjsp_internal.answer_event() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    kind text := TG_ARGV[0];
    cause text;
BEGIN
    IF NOT dfjsp_internal.is_pending(kind) OR dfjsp_internal.event_mode() <> 'immediate' THEN
        RETURN NULL;
    END IF;
    cause := dfjsp_internal.run_event(kind);
    IF cause IS NOT NULL THEN
        UPDATE dfjsp_internal.events e SET failure = cause
        WHERE e.reason = kind AND e.entered_at = now();
        RAISE WARNING USING MESSAGE = format('the %s event stays queued: %s', kind, cause),
            HINT = 'A run in progress, or the next dfjsp_tick(), will answer it.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.note_breakdown() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'INSERT' AND dfjsp_internal.is_restored(NEW.entered_at) THEN
        RETURN NULL;
    END IF;
    IF EXISTS (SELECT FROM dfjsp.machines) THEN
        PERFORM dfjsp_internal.queue_event('breakdown');
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER note_inserted AFTER INSERT ON dfjsp.breakdowns FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_updated AFTER UPDATE ON dfjsp.breakdowns FOR EACH ROW
    WHEN (OLD IS DISTINCT FROM NEW) EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_deleted AFTER DELETE ON dfjsp.breakdowns FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_truncated AFTER TRUNCATE ON dfjsp.breakdowns
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER replan AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON dfjsp.breakdowns
    EXECUTE FUNCTION dfjsp_internal.answer_event('breakdown');

CREATE OR REPLACE TRIGGER note_inserted AFTER INSERT ON dfjsp.absences FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_updated AFTER UPDATE ON dfjsp.absences FOR EACH ROW
    WHEN (OLD IS DISTINCT FROM NEW) EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_deleted AFTER DELETE ON dfjsp.absences FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER note_truncated AFTER TRUNCATE ON dfjsp.absences
    EXECUTE FUNCTION dfjsp_internal.note_breakdown();
CREATE OR REPLACE TRIGGER replan AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON dfjsp.absences
    EXECUTE FUNCTION dfjsp_internal.answer_event('breakdown');

CREATE OR REPLACE VIEW dfjsp_internal.urgent_work AS
SELECT o.operation_id, o.job_id
FROM dfjsp.operations o JOIN dfjsp.jobs j USING (job_id)
WHERE (o.urgent OR j.urgent) AND NOT j.on_hold AND NOT j.cancelled
  AND o.actual_machine_end IS NULL;

CREATE OR REPLACE FUNCTION dfjsp_internal.note_urgent_job() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF EXISTS (SELECT FROM dfjsp_internal.urgent_work w WHERE w.job_id = NEW.job_id) THEN
        PERFORM dfjsp_internal.queue_event('urgent');
    END IF;
    RETURN NULL;
END
$$;

-- New work can be planned from the moment that it has a machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_urgent_routing() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    IF EXISTS (SELECT FROM added a,
               LATERAL (SELECT a.entered_at FROM dfjsp_internal.urgent_work w
                        WHERE w.operation_id = a.operation_id OFFSET 0) u
               WHERE NOT dfjsp_internal.is_restored(u.entered_at)
                 AND (SELECT EXISTS (SELECT FROM dfjsp.jobs WHERE urgent)
                          OR EXISTS (SELECT FROM dfjsp.operations WHERE urgent))) THEN
        PERFORM dfjsp_internal.queue_event('urgent');
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER note_urgent AFTER UPDATE OF urgent, on_hold, cancelled ON dfjsp.jobs
    FOR EACH ROW
    WHEN (NEW.urgent > OLD.urgent OR NEW.on_hold < OLD.on_hold OR NEW.cancelled < OLD.cancelled)
    EXECUTE FUNCTION dfjsp_internal.note_urgent_job();
CREATE OR REPLACE TRIGGER note_urgent AFTER UPDATE OF urgent ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.urgent > OLD.urgent) EXECUTE FUNCTION dfjsp_internal.note_urgent_job();
CREATE OR REPLACE TRIGGER note_urgent AFTER INSERT
    ON dfjsp.operation_machines REFERENCING NEW TABLE AS added
    EXECUTE FUNCTION dfjsp_internal.note_urgent_routing();

CREATE CONSTRAINT TRIGGER replan_at_commit AFTER INSERT ON dfjsp_internal.events
    DEFERRABLE INITIALLY DEFERRED FOR EACH ROW
    WHEN (NEW.reason = 'urgent' AND NEW.entered_at = now())
    EXECUTE FUNCTION dfjsp_internal.answer_event('urgent');
