-- dfjsp_check() is the solver's deliberate twin: it judges by the same rules and shares no code.

-- The planner cannot see how long an array is, and would join two of them in a nested loop.
CREATE OR REPLACE FUNCTION @extschema@.dfjsp_check()
RETURNS TABLE (severity text, code text, subject text, message text)
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_nestloop = off SET jit = off SET work_mem = '64MB'
SET TimeZone = 'UTC' SET DateStyle = 'ISO' SET IntervalStyle = 'postgres' AS $$
DECLARE
    applied record;
    work dfjsp_internal.judged[];
    bookings dfjsp_internal.booking[];
    dependencies dfjsp_internal.dependency[];
BEGIN
    SELECT p.plan_id, r.run_id, r.planned_at, r.reason INTO applied
    FROM dfjsp_internal.applied_plan p JOIN dfjsp.runs r USING (run_id);
    work := dfjsp_internal.work_to_judge(applied.plan_id, applied.planned_at);
    bookings := dfjsp_internal.bookings(work);
    dependencies := dfjsp_internal.dependencies(work);

    RETURN QUERY
    SELECT CASE WHEN f.is_error THEN 'error' ELSE 'warning' END, f.code, f.subject, f.message
    FROM (SELECT * FROM dfjsp_internal.check_places(work, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_lengths(work)
          UNION ALL SELECT * FROM dfjsp_internal.check_fitting(work)
          UNION ALL SELECT * FROM dfjsp_internal.check_pins(
              work, bookings, dependencies, applied.run_id, applied.planned_at)
              -- Its query takes longer to plan than a small shop takes to check.
              WHERE EXISTS (SELECT FROM unnest(work) w
                            WHERE w.pinned_machine_id <> w.machine_id OR w.pinned_start <> w.start)
          UNION ALL SELECT * FROM dfjsp_internal.check_order(dependencies, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_cycles(dependencies)
          UNION ALL SELECT * FROM dfjsp_internal.check_overlaps(bookings)
          UNION ALL SELECT * FROM dfjsp_internal.check_breakdowns(
              bookings, applied.run_id, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_setups(work, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_facts(work, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_classes(
              work, bookings, dependencies, applied.planned_at)
              -- A refresh keeps the order of work, whatever has become of the classes.
              WHERE applied.reason IS DISTINCT FROM 'refresh'
          UNION ALL SELECT * FROM dfjsp_internal.check_orphans()
          UNION ALL SELECT * FROM dfjsp_internal.check_data(work)) f
    ORDER BY 1, f.code COLLATE "C", f.subject COLLATE "C", f.message COLLATE "C";
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_check() IS
    'Faults in the applied plan (errors), and odd data or news to the plan (warnings).';
