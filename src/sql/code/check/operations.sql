-- dfjsp_check(): what can be said of an unstarted or paused operation by itself.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_places(
    work dfjsp_internal.judged[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT true, f.fault[1], w.operation_id, format('operation "%s" %s', w.operation_id, f.fault[2])
    FROM unnest(work) w,
    LATERAL (SELECT CASE
        WHEN num_nulls(w.machine_id, w.start, w.machine_end, w.finish) > 0 THEN
            ARRAY['incomplete', 'lacks a proposed machine, start, machine end or end']
        WHEN w.setup_start > w.start OR w.start > w.machine_end THEN
            ARRAY['times_out_of_order', 'does not have its setup, start and end in that order']
        WHEN w.on_hold THEN
            ARRAY['on_hold', format('is planned although job "%s" is on hold', w.job_id)]
        WHEN w.cancelled THEN
            ARRAY['cancelled', format('is planned although job "%s" is cancelled', w.job_id)]
        WHEN w.is_too_long THEN
            ARRAY['wrong_machine',
                  format('is planned on "%s", where it takes over 3650 days', w.machine_id)]
        WHEN w.duration IS NULL THEN
            ARRAY['wrong_machine',
                  format('is planned on "%s", which is not one of its machines', w.machine_id)]
        WHEN w.start < w.release_at THEN
            ARRAY['before_release',
                  format('starts at %s, before it is released at %s', w.start, w.release_at)]
        WHEN least(w.setup_start, w.start) < planned_at THEN
            ARRAY['in_the_past', format('takes its machine at %s, before the plan was made at %s',
                                        least(w.setup_start, w.start), planned_at)]
        END) f (fault)
    WHERE w.stage = 'planned' AND f.fault IS NOT NULL
    UNION ALL
    SELECT w.planned_status IS NOT DISTINCT FROM 'scheduled',
           CASE w.planned_status WHEN 'scheduled' THEN 'dropped' WHEN 'blocked' THEN 'blocked'
                ELSE 'not_planned_yet' END,
           w.operation_id,
           format('operation "%s" %s', w.operation_id, CASE w.planned_status
               WHEN 'scheduled' THEN 'was scheduled, but its proposed columns are empty'
               WHEN 'blocked' THEN 'cannot be planned; dfjsp.warnings names the cause'
               ELSE 'was not open work when the plan was made' END)
    FROM unnest(work) w
    WHERE w.stage = 'unplanned' AND planned_at IS NOT NULL
      AND w.planned_status IS DISTINCT FROM 'waiting'
      AND (w.planned_status IS NOT NULL OR NOT w.on_hold)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_fitting(work dfjsp_internal.judged[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH fitters AS (
        SELECT machine_id FROM dfjsp.machines WHERE kind = 'fitter'
    ), chosen AS (
        SELECT w.operation_id, w.fitter_id, w.fitting_is_open,
               CASE WHEN w.order_id IS NULL THEN format('job "%s"', w.job_id)
                    ELSE format('order "%s"', w.order_id) END AS whole
        FROM unnest(work) w
        WHERE w.named_fitter_id IS NULL AND w.fitter_id IN (TABLE fitters)
          AND (w.fitting_is_open OR w.stage = 'started' AND w.fitter_id NOT IN (
              SELECT b.machine_id FROM dfjsp.breakdowns b WHERE b.ends_at IS NULL))
    ), wholes AS (
        SELECT c.whole, min(c.operation_id) FILTER (WHERE c.fitting_is_open) AS operation_id,
               array_agg(DISTINCT c.fitter_id) FILTER (WHERE c.fitting_is_open) AS to_come,
               array_agg(DISTINCT c.fitter_id) FILTER (WHERE NOT c.fitting_is_open) AS begun
        FROM chosen c GROUP BY c.whole
    )
    SELECT true, 'wrong_fitting', w.operation_id,
           format('operation "%s" has no fitting, but the plan gives it some', w.operation_id)
    FROM unnest(work) w
    WHERE w.fitting_is_open AND w.fitting = '0'
      AND (num_nonnulls(w.fitter_id, w.fitting_start) > 0 OR w.finish <> w.machine_end)
    UNION ALL
    SELECT true, f.fault[1], w.operation_id, format('operation "%s" %s', w.operation_id, f.fault[2])
    FROM unnest(work) w,
    LATERAL (SELECT CASE
        WHEN least(w.fitting_start, w.finish) < w.machine_end OR w.finish < w.fitting_start THEN
            ARRAY['wrong_fitting', 'does not have its machining, fitting and end in that order']
        WHEN w.fitter_id IS NOT NULL AND w.fitting_start IS NULL THEN
            ARRAY['wrong_fitting', 'has a fitter but no fitting start']
        -- Started work is never blocked: without a fitter who can do it, its fitting is a wait.
        WHEN w.fitter_id IS NULL AND w.stage = 'started' AND NOT w.edited THEN NULL
        WHEN w.fitter_id = w.named_fitter_id THEN NULL
        WHEN w.named_fitter_id IS NOT NULL THEN
            ARRAY['wrong_fitter',
                  format('is not fitted by "%s", who is named for it', w.named_fitter_id)]
        WHEN w.fitter_id IS NULL AND EXISTS (TABLE fitters) THEN
            ARRAY['wrong_fitter', 'has fitting but no fitter']
        WHEN w.fitter_id IS NOT NULL AND w.fitter_id NOT IN (TABLE fitters) THEN
            ARRAY['wrong_fitter', format('is fitted by "%s", which is not a fitter', w.fitter_id)]
        END) f (fault)
    WHERE w.fitting_is_open AND w.fitting > '0' AND w.finish IS NOT NULL AND f.fault IS NOT NULL
    UNION ALL
    SELECT true, 'fitter_changes', g.operation_id,
           format('the fitting of %s is split between "%s"', g.whole, array_to_string(
               ARRAY(SELECT DISTINCT unnest(g.begun || g.to_come) ORDER BY 1), '" and "'))
    FROM wholes g
    WHERE cardinality(g.to_come) > 1 OR NOT g.to_come <@ g.begun
$$;
