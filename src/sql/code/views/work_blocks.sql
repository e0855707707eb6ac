-- Operations cut at their breaks and pauses.

-- Work with no working time in it stays one block: it takes no time, or was reported out of hours.
CREATE OR REPLACE FUNCTION dfjsp_internal.cut_at_breaks(
    machine_id text, since timestamptz, until timestamptz)
RETURNS TABLE (starts_at timestamptz, ends_at timestamptz)
LANGUAGE plpgsql STABLE STRICT SECURITY DEFINER ROWS 2 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    worked tstzmultirange;
    started text;
BEGIN
    SELECT dfjsp_internal.working_time(m.calendar_id, since, until)
           - (SELECT coalesce(range_agg(tstzrange(b.starts_at, b.ends_at)), '{}')
              FROM dfjsp.breakdowns b
              WHERE b.machine_id = m.machine_id AND b.starts_at >= since AND b.ends_at < until)
    INTO worked
    FROM dfjsp.machines m WHERE m.machine_id = cut_at_breaks.machine_id;

    -- Started work also breaks off while its operators or tools are away. The released view fixes
    -- the arguments, so the work is found by its machine and times.
    IF worked <> '{}' AND EXISTS (SELECT FROM dfjsp.needs) THEN
        SELECT o.operation_id COLLATE "C" INTO started FROM dfjsp.operations o
        WHERE o.actual_machine_id = machine_id AND o.actual_start = since
          AND (o.actual_machine_end IS NULL OR coalesce(o.actual_machine_end, o.actual_end) = until)
          AND coalesce(o.paused_at, o.resumed_at) IS NULL
        UNION ALL
        SELECT s.operation_id FROM dfjsp_internal.stints s
        WHERE s.machine_id = cut_at_breaks.machine_id AND s.starts_at = since
          AND (s.ends_at IS NULL OR s.ends_at = until)
        ORDER BY 1 LIMIT 1;
        IF FOUND THEN
            worked := coalesce(nullif(dfjsp_internal.time_served(
                started, machine_id, 'machining', worked), '{}'), worked);
        END IF;
    END IF;

    IF worked <> '{}' THEN
        RETURN QUERY SELECT lower(t), upper(t) FROM unnest(worked) t;
    ELSE
        RETURN QUERY VALUES (since, until);
    END IF;
END
$$;

-- Work that has been paused has a row in `b` for each past stint, and one for any rest. `earlier`
-- is the number of blocks in the stints before. The rest gets it from a join to its first stint,
-- which costs nothing for other work.
CREATE OR REPLACE VIEW dfjsp.work_blocks AS
SELECT b.order_id, b.job_id, b.operation_id, b.machine_id, a.activity, b.status,
       (c.block + CASE WHEN a.activity = 'machining' THEN b.earlier ELSE 0 END)::integer AS block,
       c.starts_at, c.ends_at,
       make_interval(secs => extract(epoch FROM c.ends_at - c.starts_at)) AS length
FROM (SELECT j.order_id, job_id, w.operation_id, w.status, w.machine_id, 'machining' AS activity,
             w.setup_start, w.stint_start AS starts_at, w.machine_end AS ends_at,
             CASE WHEN EXISTS (SELECT FROM dfjsp.needs) THEN (
                 SELECT range_agg(p.during) FROM dfjsp_internal.pauses p
                 WHERE p.operation_id = w.operation_id AND p.holds) END AS pauses,
             coalesce(s.blocks, 0) AS earlier
      FROM dfjsp_internal.work w JOIN dfjsp.jobs j USING (job_id)
      LEFT JOIN (
          SELECT s.operation_id, s.starts_at,
                 (SELECT count(*) FROM dfjsp_internal.stints e,
                         dfjsp_internal.cut_at_breaks(e.machine_id, e.starts_at, e.ends_at)
                  WHERE e.operation_id = s.operation_id) AS blocks
          FROM dfjsp_internal.stints s WHERE s.place = 1
      ) s ON s.operation_id = w.operation_id AND s.starts_at >= w.actual_start
      WHERE CASE WHEN w.actual_machine_end IS NOT NULL THEN s.operation_id IS NULL
                 ELSE NOT j.cancelled OR w.actual_start IS NOT NULL AND w.paused_at IS NULL END
      UNION ALL
      SELECT j.order_id, job_id, o.operation_id, o.status, s.machine_id, 'machining',
             NULL, s.starts_at, s.ends_at, NULL,
             (SELECT count(*) FROM dfjsp_internal.stints e,
                     dfjsp_internal.cut_at_breaks(e.machine_id, e.starts_at, e.ends_at)
              WHERE e.operation_id = s.operation_id AND e.place < s.place)
      FROM dfjsp_internal.stints s
      JOIN dfjsp_internal.operation_status o USING (operation_id) JOIN dfjsp.jobs j USING (job_id)
      WHERE s.starts_at >= o.actual_start AND s.ends_at >= s.starts_at
      UNION ALL
      SELECT j.order_id, job_id, w.operation_id, w.status, w.fitter_id, 'fitting',
             NULL, w.fitting_start, w.ends_at, NULL, 0
      FROM dfjsp_internal.work w JOIN dfjsp.jobs j USING (job_id)
      WHERE NOT j.cancelled OR w.actual_machine_end IS NOT NULL
         OR w.actual_start IS NOT NULL AND w.paused_at IS NULL) b
CROSS JOIN LATERAL (VALUES ('setup', b.setup_start, b.starts_at),
                           (b.activity, b.starts_at, b.ends_at)) a (activity, since, until)
CROSS JOIN LATERAL (
    SELECT (b.pauses && tstzrange(least(a.since, a.until), a.until)) IS TRUE) p (is_paused)
CROSS JOIN LATERAL (
    SELECT * FROM dfjsp_internal.cut_at_breaks(b.machine_id, a.since, a.until) WITH ORDINALITY
    WHERE NOT p.is_paused
    UNION ALL
    SELECT lower(t), upper(t), n
    -- The planner expects 10 rows of an array, and 100 of a multirange.
    FROM unnest(ARRAY(SELECT unnest(range_agg(tstzrange(c.starts_at, c.ends_at)) - b.pauses)
                      FROM dfjsp_internal.cut_at_breaks(b.machine_id, a.since, a.until) c))
         WITH ORDINALITY u (t, n)
    WHERE p.is_paused) c (starts_at, ends_at, block);
COMMENT ON VIEW dfjsp.work_blocks IS
    'Each setup, machining and fitting, cut into the stretches in which it is really worked on.';
