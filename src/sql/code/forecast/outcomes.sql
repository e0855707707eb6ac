-- How earlier forecasts turned out: each job's first forecast, beside its real end.

-- When a job ended, by the reports as they stand, or NULL while it is open.
CREATE OR REPLACE FUNCTION dfjsp_internal.real_end(job text) RETURNS timestamptz
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN (SELECT max(w.ends_at) FILTER (WHERE w.actual_machine_end IS NOT NULL)
            FROM dfjsp_internal.work w WHERE w.job_id = job HAVING bool_and(w.status = 'finished'));
END
$$;

-- The forecasts with the ends that are not stored yet. One probe of the last step tells most open
-- jobs, and the jobs that have no operation left.
CREATE OR REPLACE VIEW dfjsp_internal.outcomes AS
SELECT f.ctid AS address, f.job_id, f.made_at, f.planned_end, f.likely_end, f.width, f.due_at,
       f.ended_at IS NOT NULL AS is_stored,
       coalesce(f.ended_at, CASE WHEN l.is_machined THEN dfjsp_internal.real_end(f.job_id) END)
       AS ended_at,
       f.ended_at IS NULL AND l.is_machined IS NULL AS is_void
FROM dfjsp_internal.first_forecasts f
LEFT JOIN LATERAL (
    SELECT o.actual_machine_end IS NOT NULL AS is_machined FROM dfjsp.operations o
    WHERE f.ended_at IS NULL AND o.job_id = f.job_id AND o.rework_of IS NULL
    ORDER BY o.step DESC LIMIT 1) l ON true;

CREATE OR REPLACE FUNCTION dfjsp_internal.past_forecasts()
RETURNS TABLE (job_id text, made_at timestamptz, planned_end timestamptz, likely_end timestamptz,
               width float8, due_at timestamptz, ended_at timestamptz)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    until CONSTANT timestamptz := (SELECT h.until FROM dfjsp_internal.hindsight h);
BEGIN
    RETURN QUERY
    SELECT o.job_id, o.made_at, o.planned_end, o.likely_end, o.width, o.due_at,
           CASE WHEN o.ended_at < until THEN o.ended_at END
    FROM (SELECT * FROM dfjsp_internal.outcomes o WHERE o.made_at < until AND NOT o.is_void
          ORDER BY o.made_at DESC, o.planned_end, o.likely_end, o.job_id LIMIT 1000) o;
END
$$;

-- Here and below, a row that another transaction holds, or has changed since this one's snapshot,
-- is left as it is: no forecast is worth a wait or a failure.
CREATE OR REPLACE FUNCTION dfjsp_internal.store_ends(job_ids text[], ends timestamptz[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off SET enable_seqscan = off
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    UPDATE dfjsp_internal.first_forecasts f
    SET ended_at = ends[array_position(job_ids, f.job_id)]
    WHERE f.ctid = ANY (ARRAY(SELECT o.ctid FROM dfjsp_internal.first_forecasts o
                              WHERE o.job_id = ANY (job_ids) AND o.ended_at IS NULL
                              FOR UPDATE SKIP LOCKED));
EXCEPTION WHEN serialization_failure THEN
    NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.drop_forecasts(addresses tid[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off SET enable_seqscan = off
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    DELETE FROM dfjsp_internal.first_forecasts f
    WHERE f.ctid = ANY (ARRAY(SELECT o.ctid FROM dfjsp_internal.first_forecasts o
                              WHERE o.ctid = ANY (addresses) FOR UPDATE SKIP LOCKED));
EXCEPTION WHEN serialization_failure THEN
    NULL;
END
$$;

-- An end is stored when it is a day old. Until then it is read from the reports, so that a wrong
-- scan can still be taken back. Rows stay for 180 days, and at most 2,000 of them.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_forecasts(
    at timestamptz, job_ids text[], planned_ends timestamptz[], likely_ends timestamptz[],
    widths float8[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off SET enable_seqscan = off
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    INSERT INTO dfjsp_internal.first_forecasts (
        job_id, made_at, planned_end, likely_end, width, due_at)
    SELECT DISTINCT ON (n.job_id) n.job_id, at, n.planned_end, n.likely_end, n.width,
           (SELECT j.due_at FROM dfjsp.jobs j WHERE j.job_id = n.job_id)
    FROM (SELECT *
          FROM unnest(job_ids, planned_ends, likely_ends, widths)
               n (job_id, planned_end, likely_end, width)
          WHERE EXISTS (SELECT FROM dfjsp.jobs j WHERE j.job_id = n.job_id OFFSET 0)
            AND NOT EXISTS (SELECT FROM dfjsp_internal.first_forecasts f
                            WHERE f.job_id = n.job_id OFFSET 0)
          LIMIT 200) n; -- MOST_NOTED of src/pg/new_jobs.c

    PERFORM dfjsp_internal.drop_forecasts(array_agg(f.address))
    FROM (SELECT f.ctid FROM dfjsp_internal.first_forecasts f
          WHERE f.made_at < at - interval '4320 hours'
          UNION ALL
          SELECT f.ctid FROM dfjsp_internal.first_forecasts f
          WHERE f.job_id IS NULL AND f.ended_at IS NULL
          UNION ALL
          (SELECT f.ctid FROM dfjsp_internal.first_forecasts f ORDER BY f.made_at DESC OFFSET 2000)
         ) f (address)
    HAVING count(*) > 0;

    PERFORM dfjsp_internal.store_ends(array_agg(o.job_id), array_agg(o.ended_at))
    FROM (SELECT * FROM dfjsp_internal.outcomes o WHERE NOT o.is_stored OFFSET 0) o
    WHERE o.ended_at <= at - interval '24 hours' HAVING count(*) > 0;
END
$$;

-- Being STABLE, this sees the jobs as they were before the statement. Its triggers' names put it
-- before the soft key, which clears job_id.
CREATE OR REPLACE FUNCTION dfjsp_internal.remember_ends() RETURNS trigger
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    ids text[];
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        ids := ARRAY(SELECT f.job_id FROM dfjsp_internal.first_forecasts f);
    ELSIF EXISTS (SELECT FROM dfjsp_internal.first_forecasts) THEN
        ids := ARRAY(SELECT DISTINCT d.job_id FROM deleted d);
    END IF;
    PERFORM dfjsp_internal.store_ends(array_agg(o.job_id), array_agg(o.ended_at))
    FROM (SELECT * FROM dfjsp_internal.outcomes o
          WHERE o.job_id = ANY (ids) AND NOT o.is_stored OFFSET 0) o
    WHERE o.ended_at IS NOT NULL HAVING count(*) > 0;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER remember_ends AFTER DELETE ON dfjsp.jobs
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.remember_ends();
CREATE OR REPLACE TRIGGER remember_ends AFTER DELETE ON dfjsp.operations
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.remember_ends();
CREATE OR REPLACE TRIGGER remember_truncated_ends BEFORE TRUNCATE ON dfjsp.operations
    EXECUTE FUNCTION dfjsp_internal.remember_ends();

-- An open job whose terms have changed tells nothing about its forecast. The statement may also
-- have renamed it, so this comes before the soft key too, and goes by the old key.
CREATE OR REPLACE FUNCTION dfjsp_internal.forget_forecast() RETURNS trigger
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    PERFORM dfjsp_internal.drop_forecasts(ARRAY[o.address])
    FROM dfjsp_internal.outcomes o WHERE o.job_id = OLD.job_id AND o.ended_at IS NULL;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER forget_forecast
    AFTER UPDATE OF due_at, urgent, on_hold, cancelled ON dfjsp.jobs FOR EACH ROW
    WHEN (NEW.due_at IS DISTINCT FROM OLD.due_at OR NEW.urgent > OLD.urgent
          OR NEW.on_hold > OLD.on_hold OR NEW.cancelled > OLD.cancelled)
    EXECUTE FUNCTION dfjsp_internal.forget_forecast();
CREATE OR REPLACE TRIGGER forget_forecast AFTER UPDATE OF urgent ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.urgent > OLD.urgent) EXECUTE FUNCTION dfjsp_internal.forget_forecast();
