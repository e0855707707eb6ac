-- Operations cut at their breaks.

-- Work with no working time in it stays one block: it takes no time, or was reported out of hours.
CREATE OR REPLACE FUNCTION dfjsp_internal.cut_at_breaks(
    machine_id text, since timestamptz, until timestamptz)
RETURNS TABLE (starts_at timestamptz, ends_at timestamptz)
LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER ROWS 2 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    worked tstzmultirange;
BEGIN
    SELECT dfjsp_internal.working_time(m.calendar_id, since, until)
           - (SELECT coalesce(range_agg(tstzrange(b.starts_at, b.ends_at)), '{}')
              FROM dfjsp.breakdowns b
              WHERE b.machine_id = m.machine_id AND b.starts_at >= since AND b.ends_at < until)
    INTO worked
    FROM dfjsp.machines m WHERE m.machine_id = cut_at_breaks.machine_id;
    IF worked <> '{}' THEN
        RETURN QUERY SELECT lower(t), upper(t) FROM unnest(worked) t;
    ELSE
        RETURN QUERY VALUES (since, until);
    END IF;
END
$$;

CREATE OR REPLACE VIEW dfjsp.work_blocks AS
SELECT b.order_id, b.job_id, b.operation_id, b.machine_id, a.activity, b.status,
       c.block::integer, c.starts_at, c.ends_at,
       make_interval(secs => extract(epoch FROM c.ends_at - c.starts_at)) AS length
FROM (SELECT j.order_id, job_id, w.operation_id, w.status, w.machine_id, 'machining' AS activity,
             w.setup_start, w.starts_at, w.machine_end AS ends_at
      FROM dfjsp_internal.work w JOIN dfjsp.jobs j USING (job_id)
      UNION ALL
      SELECT j.order_id, job_id, w.operation_id, w.status, w.fitter_id, 'fitting',
             NULL, w.fitting_start, w.ends_at
      FROM dfjsp_internal.work w JOIN dfjsp.jobs j USING (job_id)) b
CROSS JOIN LATERAL (VALUES ('setup', b.setup_start, b.starts_at),
                           (b.activity, b.starts_at, b.ends_at)) a (activity, since, until)
CROSS JOIN LATERAL dfjsp_internal.cut_at_breaks(b.machine_id, a.since, a.until)
    WITH ORDINALITY c (starts_at, ends_at, block);
COMMENT ON VIEW dfjsp.work_blocks IS
    'Each setup, machining and fitting, cut into the stretches in which it is really worked on.';
