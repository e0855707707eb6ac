-- A run settles cancelled work, so that later runs need not read it. It comes back with its job.

-- The condition is in SET, because a run that has not committed yet may be settling these rows.
CREATE OR REPLACE FUNCTION dfjsp_internal.revive_job() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE dfjsp.operations o
    SET settled = o.settled AND o.planned_status IS DISTINCT FROM 'cancelled'
    WHERE o.job_id = NEW.job_id AND o.actual_machine_end IS NULL;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER revive AFTER UPDATE OF cancelled ON dfjsp.jobs FOR EACH ROW
    WHEN (OLD.cancelled AND NOT NEW.cancelled) EXECUTE FUNCTION dfjsp_internal.revive_job();

CREATE OR REPLACE FUNCTION dfjsp_internal.revive_moved_work() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    NEW.settled := false;
    RETURN NEW;
END
$$;

CREATE OR REPLACE TRIGGER revive BEFORE UPDATE OF job_id ON dfjsp.operations FOR EACH ROW
    WHEN (OLD.planned_status = 'cancelled' AND NEW.job_id <> OLD.job_id
          AND NEW.actual_machine_end IS NULL)
    EXECUTE FUNCTION dfjsp_internal.revive_moved_work();
