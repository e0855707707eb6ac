-- dfjsp_check() is the solver's deliberate twin: it judges by the same rules and shares no code.

-- The planner cannot see how long an array is, and would join two of them in a nested loop.
CREATE OR REPLACE FUNCTION @extschema@.dfjsp_check()
RETURNS TABLE (severity text, code text, subject text, message text)
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_nestloop = off SET jit = off SET work_mem = '64MB'
SET TimeZone = 'UTC' SET DateStyle = 'ISO' SET IntervalStyle = 'postgres' AS $$
DECLARE
    applied record;
    -- A rule that has nothing to judge is not even planned.
    shop record;
    work dfjsp_internal.judged[];
    bookings dfjsp_internal.booking[];
    handovers dfjsp_internal.handover[];
    dependencies dfjsp_internal.dependency[];
    requests dfjsp_internal.request[];
    attendances dfjsp_internal.attendance[];
    standings dfjsp_internal.standing[];
    has_needs CONSTANT boolean :=
        EXISTS (SELECT FROM dfjsp.needs) OR EXISTS (SELECT FROM dfjsp_internal.booked);
BEGIN
    SELECT p.plan_id, r.run_id, r.planned_at, r.reason INTO applied
    FROM dfjsp_internal.applied_plan p JOIN dfjsp.runs r USING (run_id);
    work := dfjsp_internal.work_to_judge(applied.plan_id, applied.planned_at);
    SELECT bool_or(w.goes_by_piece OR w.follows_reports) AS has_pieces,
           bool_or(w.send_ahead IS NOT NULL) AS sends_ahead,
           bool_or(w.part_of IS NOT NULL) AS has_parts,
           bool_or(coalesce(w.resume, w.paused_at) IS NOT NULL) AS has_pauses,
           bool_or(w.setup_start IS NOT NULL OR w.own_setup > '0')
               OR EXISTS (SELECT FROM dfjsp.setups) AS has_setups,
           bool_or(w.pinned_machine_id <> w.machine_id OR w.pinned_start <> w.start)
               AS has_broken_pins,
           bool_or(w.stage = 'planned' AND w.planned_priority <> 'normal') AS has_classes,
           bool_or(w.stage = 'unplanned') AS has_unplanned
    INTO shop FROM unnest(work) w;
    IF shop.has_pieces THEN
        work := dfjsp_internal.in_pieces(work, applied.planned_at);
    END IF;
    bookings := dfjsp_internal.bookings(work);
    IF shop.sends_ahead THEN
        handovers := dfjsp_internal.handovers(work);
    END IF;
    dependencies := dfjsp_internal.dependencies(work, handovers);
    IF shop.has_parts THEN
        dependencies := dependencies || dfjsp_internal.assemblies(work);
    END IF;
    IF has_needs THEN
        requests := dfjsp_internal.requests(work, applied.planned_at);
        attendances := dfjsp_internal.attendances(requests);
    END IF;
    -- A refresh keeps the order of work, whatever has become of the classes.
    IF applied.reason IS DISTINCT FROM 'refresh' AND (has_needs OR shop.has_classes) THEN
        standings := dfjsp_internal.standings(work, dependencies, applied.planned_at);
    END IF;

    RETURN QUERY
    SELECT CASE WHEN f.is_error THEN 'error' ELSE 'warning' END, f.code, f.subject, f.message
    FROM (SELECT * FROM dfjsp_internal.check_places(work, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_lengths(work, attendances)
          UNION ALL SELECT * FROM dfjsp_internal.check_fitting(work)
          UNION ALL SELECT * FROM dfjsp_internal.check_pins(
              work, bookings, dependencies, applied.run_id, applied.planned_at)
              WHERE shop.has_broken_pins
          UNION ALL SELECT * FROM dfjsp_internal.check_order(dependencies, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_handovers(work, handovers)
              WHERE handovers <> '{}'
          UNION ALL SELECT * FROM dfjsp_internal.check_cycles(dependencies)
              WHERE shop.has_unplanned
          UNION ALL SELECT * FROM dfjsp_internal.check_overlaps(bookings)
          UNION ALL SELECT * FROM dfjsp_internal.check_breakdowns(
              bookings, applied.run_id, applied.planned_at)
              WHERE EXISTS (SELECT FROM dfjsp.breakdowns)
          UNION ALL SELECT * FROM dfjsp_internal.check_setups(
              work, attendances, applied.run_id, applied.planned_at)
              WHERE shop.has_setups
          UNION ALL SELECT * FROM dfjsp_internal.check_facts(
              work, attendances, handovers, applied.planned_at)
          UNION ALL SELECT * FROM dfjsp_internal.check_pauses(work, applied.planned_at)
              WHERE shop.has_pauses
          UNION ALL SELECT * FROM dfjsp_internal.check_classes(work, bookings, standings)
              WHERE standings IS NOT NULL
          UNION ALL SELECT * FROM dfjsp_internal.check_resource_classes(
              work, bookings, standings, applied.planned_at)
              WHERE has_needs AND standings IS NOT NULL
          UNION ALL SELECT * FROM dfjsp_internal.check_needs(work, requests) WHERE has_needs
          UNION ALL SELECT * FROM dfjsp_internal.check_unneeded(work, requests) WHERE has_needs
          UNION ALL SELECT * FROM dfjsp_internal.check_named_operators(work, requests)
              WHERE has_needs
          UNION ALL SELECT * FROM dfjsp_internal.check_capacities() WHERE has_needs
          UNION ALL SELECT * FROM dfjsp_internal.check_resources(requests, applied.run_id)
              WHERE has_needs
          UNION ALL SELECT * FROM dfjsp_internal.check_skills(work)
          UNION ALL SELECT * FROM dfjsp_internal.check_parts(work) WHERE shop.has_parts
          UNION ALL SELECT * FROM dfjsp_internal.check_orphans()
          UNION ALL SELECT * FROM dfjsp_internal.check_data(work)) f
    ORDER BY 1, f.code COLLATE "C", f.subject COLLATE "C", f.message COLLATE "C";
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_check() IS
    'Faults in the applied plan (errors), and odd data or news to the plan (warnings).';
