-- Dates that hold. src/core/forecast plays the shop, and the other files here tell it the past.

CREATE OR REPLACE FUNCTION dfjsp_internal.play_forecast(
    asked_id text, confidence double precision, plays integer)
RETURNS TABLE (job_id text, planned_end timestamptz, early_end timestamptz, likely_end timestamptz,
               safe_end timestamptz, on_time_chance double precision, note text)
LANGUAGE c
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_play_forecast';

-- The planned end is that of the applied plan. A job without one gets the end that it would have
-- if it were put into that plan now.
CREATE OR REPLACE FUNCTION dfjsp_internal.forecast(
    asked_id text, confidence double precision, plays integer)
RETURNS TABLE (job_id text, planned_end timestamptz, likely_end timestamptz, safe_end timestamptz,
               on_time_chance double precision, early_end timestamptz, due_at timestamptz, note text)
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    asked record;
BEGIN
    IF (confidence BETWEEN 0 AND 1) IS NOT TRUE THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('the confidence %s is not between 0 and 1',
                             coalesce(confidence::text, 'NULL')),
            HINT = 'For a date that holds nine times in ten, give 0.9.';
    END IF;
    IF asked_id IS NULL THEN
        RETURN QUERY
        SELECT f.job_id, s.planned_end, f.likely_end, f.safe_end, f.on_time_chance, f.early_end,
               s.due_at, f.note
        FROM dfjsp_internal.play_forecast(NULL, confidence, plays) f,
        LATERAL (SELECT j.planned_end, j.due_at, j.status FROM dfjsp.job_status j
                 WHERE j.job_id = f.job_id OFFSET 0) s
        WHERE s.planned_end IS NOT NULL AND s.status <> 'finished';
        RETURN;
    END IF;

    SELECT j.planned_end, j.due_at, j.status, j.on_hold, j.operations INTO asked
    FROM dfjsp.job_status j WHERE j.job_id = asked_id;
    IF NOT FOUND THEN
        RAISE no_data_found USING MESSAGE = format('there is no job "%s"', asked_id),
            HINT = 'Give a job_id from dfjsp.jobs, or NULL for every planned job.';
    END IF;
    job_id := asked_id;
    due_at := asked.due_at;
    IF asked.status = 'finished' THEN
        planned_end := asked.planned_end;
        likely_end := planned_end;
        safe_end := planned_end;
        early_end := planned_end;
        on_time_chance := (planned_end <= due_at)::integer;
        note := 'It is finished.';
    ELSIF asked.status = 'cancelled' THEN
        note := 'It is cancelled.';
    ELSIF asked.operations = 0 THEN
        note := 'It has no operations.';
    ELSE
        SELECT coalesce(CASE WHEN NOT asked.on_hold THEN asked.planned_end END, f.planned_end),
               f.likely_end, f.safe_end, f.on_time_chance, f.early_end, f.note
        INTO planned_end, likely_end, safe_end, on_time_chance, early_end, note
        FROM dfjsp_internal.play_forecast(asked_id, confidence, plays) f;
    END IF;
    RETURN NEXT;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_forecast(
    job_id text = NULL, confidence double precision = 0.9)
RETURNS TABLE (job_id text, planned_end timestamptz, likely_end timestamptz, safe_end timestamptz,
               on_time_chance double precision, early_end timestamptz, due_at timestamptz, note text)
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    -- With all of these plays, the standard error of a chance is at most 0.025.
    SELECT * FROM dfjsp_internal.forecast($1, $2, plays => 400)
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_forecast(text, double precision) IS
    'When jobs will really end, by the shop''s own history. For a job on hold, a quotation.';
