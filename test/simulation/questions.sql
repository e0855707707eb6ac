\set ECHO none
-- What the long simulation adds to the quick one: the prices of a fresh install, weights, and the
-- questions that people ask after a run.

ALTER PROCEDURE random_policy RENAME TO released_policy;
CREATE PROCEDURE random_policy() LANGUAGE sql AS $$
    CALL released_policy();
    SELECT dfjsp_recommend_settings() WHERE chance(0.6);
$$;

INSERT INTO surprises VALUES
('weight', $$UPDATE dfjsp.jobs SET weight = (SELECT draw(0, 5)) WHERE job_id =
             (SELECT any_of(array_agg(job_id)) FROM work WHERE unstarted)$$);

CREATE VIEW forecast_faults (fault) AS
SELECT format('the forecast of %s is %s, and its planned end %s', job_id, f, j.planned_end)
FROM (SELECT * FROM dfjsp.job_status WHERE planned_end IS NOT NULL AND status <> 'finished') j
FULL JOIN dfjsp_forecast() f USING (job_id)
WHERE j.status IS DISTINCT FROM 'cancelled'
  AND (f.planned_end = j.planned_end
       AND (f.early_end <= f.likely_end AND f.likely_end <= f.safe_end
                AND (f.on_time_chance BETWEEN 0 AND 1 OR j.due_at IS NULL)
            OR f.safe_end IS NULL AND f.note IS NOT NULL
               -- An overrun can push work past the last hour of a machine that stops for good.
               AND EXISTS (SELECT FROM dfjsp.breakdowns WHERE ends_at IS NULL))) IS NOT TRUE;

CREATE FUNCTION promised_at(job text, urgent boolean) RETURNS timestamptz LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT p.promised_at FROM dfjsp_promise(job, urgent) p);
EXCEPTION WHEN object_not_in_prerequisite_state THEN
    -- A job that is blocked gets no date.
    RETURN 'infinity';
END
$$;

CREATE VIEW promise_faults (fault) AS
SELECT format('%s is promised for %s', j.job_id, at)
FROM (SELECT * FROM dfjsp.jobs j
      WHERE on_hold AND job_id IN (SELECT job_id FROM work WHERE status = 'waiting') OFFSET 0) j,
     promised_at(j.job_id, j.urgent) at
WHERE (at >= dfjsp_now()) IS NOT TRUE;

CREATE VIEW picture_faults (fault) AS
SELECT 'the chart is not well-formed' WHERE xml_is_well_formed_document(dfjsp_gantt()) IS NOT TRUE
UNION ALL
SELECT 'the report has no data' WHERE json_typeof(dfjsp_report_data()) IS DISTINCT FROM 'object';

-- The questions take many times as long as a run, so they follow only some runs.
ALTER PROCEDURE audit RENAME TO audit_plans;
CREATE PROCEDURE audit(occasion text) LANGUAGE plpgsql AS $$
BEGIN
    CALL audit_plans(occasion);
    IF chance(0.1) THEN
        CALL answer(format('TABLE view_faults UNION ALL TABLE forecast_faults UNION ALL
                            TABLE promise_faults UNION ALL TABLE picture_faults /* %s */',
                           occasion), '');
        INSERT INTO diary VALUES ('questions');
    END IF;
END
$$;
