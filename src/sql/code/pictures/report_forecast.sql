-- The report's forecast, as the JSON that src/report/forecast.js reads.

-- `open` is the work of the applied plan. NULL if none of what is planned has a due date to keep.
CREATE OR REPLACE FUNCTION dfjsp_internal.forecast_json(open dfjsp_internal.bar[]) RETURNS json
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    confidence CONSTANT float8 := 0.9;
    -- The standard error of a chance is then at most 0.08, which will do for a list of risks.
    plays CONSTANT integer := 40;
    -- As many as a page draws. A larger shop's report is slow enough without.
    max_operations CONSTANT integer := 20000;
BEGIN
    IF NOT EXISTS (SELECT FROM unnest(open) b JOIN dfjsp.jobs j USING (job_id)
                   WHERE j.due_at IS NOT NULL AND NOT j.cancelled
                     AND b.status IN ('scheduled', 'running', 'paused')) THEN
        RETURN NULL;
    ELSIF (SELECT count(*) FROM unnest(open) WHERE stint IS NULL) > max_operations THEN
        RETURN json_build_object('leftOut', format('the shop has more than %s open operations',
                                                   to_char(max_operations, 'FM999,999')));
    END IF;
    BEGIN
        RETURN (
            SELECT json_build_object(
                'confidence', confidence, 'plays', plays,
                'note', mode() WITHIN GROUP (ORDER BY f.note COLLATE "C"),
                'jobs', coalesce(json_agg(json_build_array(
                    f.job_id, round(f.on_time_chance::numeric, 3),
                    dfjsp_internal.unix_time(f.early_end), dfjsp_internal.unix_time(f.likely_end),
                    dfjsp_internal.unix_time(f.safe_end))
                    ORDER BY f.on_time_chance, f.due_at, f.job_id COLLATE "C"), '[]'))
            FROM dfjsp_internal.forecast(NULL, confidence, plays) f WHERE f.likely_end IS NOT NULL);
    EXCEPTION WHEN OTHERS THEN
        -- A shop that cannot be played is one whose planner needs the page, which gives the
        -- reason. A cancel is not among OTHERS.
        RETURN json_build_object('leftOut', SQLERRM);
    END;
END
$$;
