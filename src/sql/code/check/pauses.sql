-- dfjsp_check(): the rest of paused work goes on after its pause, and where it was.

-- As with all reports, a row that stands as its run wrote it can only differ from a later one.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_pauses(
    work dfjsp_internal.judged[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT w.edited, CASE WHEN w.edited THEN 'against_report' ELSE 'reported_since' END,
           w.operation_id, format('operation "%s" %s', w.operation_id, f.fault)
    FROM unnest(work) w,
    LATERAL (SELECT CASE
        WHEN w.resume IS NOT NULL AND coalesce(w.paused_at, w.resumed_at) IS NULL
             AND w.stage <> 'overtaken' OR w.resume IS NOT NULL AND w.stage = 'started'
            THEN format('is not paused, but the plan has it go on at %s', w.resume)
        WHEN w.stage IN ('started', 'overtaken') AND w.paused_at IS NOT NULL AND w.resume IS NULL
            THEN format('was paused at %s, but the plan has it running', w.paused_at)
        WHEN w.stage <> 'planned' OR w.paused_at IS NULL THEN NULL
        WHEN w.resume IS NULL THEN 'is paused, but the plan does not say when it goes on'
        WHEN w.first_start IS DISTINCT FROM w.actual_start
            THEN format('started at %s, but the plan has %s', w.actual_start,
                        coalesce(w.first_start::text, 'no start'))
        WHEN w.resume < w.paused_at
            THEN format('was paused at %s, but the plan has it go on at %s', w.paused_at, w.resume)
        WHEN w.machine_id <> w.actual_machine_id AND w.duration IS NOT NULL
             AND w.machine_id IS DISTINCT FROM w.pinned_machine_id
             AND dfjsp_internal.can_stay(w.operation_id, w.actual_machine_id,
                                         coalesce(planned_at, w.paused_at))
            THEN format('was paused on "%s", but the plan has it go on on "%s"',
                        w.actual_machine_id, w.machine_id)
        END OFFSET 0) f (fault)
    WHERE num_nonnulls(w.resume, w.paused_at) > 0 AND f.fault IS NOT NULL
$$;

-- Whether begun work plainly has no cause to leave its machine, from an instant on.
CREATE OR REPLACE FUNCTION dfjsp_internal.can_stay(
    operation_id text, machine_id text, since timestamptz)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
BEGIN
    RETURN EXISTS (SELECT FROM dfjsp_internal.machining_times t
                   JOIN dfjsp.operations o USING (operation_id)
                   WHERE t.operation_id = can_stay.operation_id
                     AND t.machine_id = can_stay.machine_id AND NOT t.is_too_long
                     -- No stretch there may be long enough.
                     AND (o.may_pause OR dfjsp_internal.never_pauses(o.operation_id, t.machine_id)))
       AND can_stay.machine_id NOT IN (TABLE dfjsp_internal.closing_machines)
       AND NOT EXISTS (SELECT FROM dfjsp.breakdowns b
                       WHERE b.machine_id = can_stay.machine_id AND b.ends_at > since
                         AND b.starts_at <= @extschema@.dfjsp_now() + interval '1 second')
       -- Work leaves a machine where it may never find its people or tools.
       AND NOT EXISTS (
           SELECT FROM dfjsp_internal.needs_on(can_stay.operation_id, can_stay.machine_id) n
           LEFT JOIN dfjsp_internal.skilled s USING (skill)
           WHERE s.resource_id IS NULL
              OR s.resource_id IN (TABLE dfjsp_internal.closing_resources));
END
$$;
