-- The report: the page of src/report, filled with a run's data.

-- The plan asked for comes first. Its alternatives follow while the page stays quick to open.
-- `stored_id` is the plan that `open` was read from, or NULL for the applied one.
CREATE OR REPLACE FUNCTION dfjsp_internal.chart_plans(
    plan_id bigint, stored_id bigint, open dfjsp_internal.bar[], now timestamptz, since timestamptz,
    until timestamptz, with_others boolean)
RETURNS dfjsp_internal.charted_plan[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    max_bars CONSTANT integer := 100000;
    charted dfjsp_internal.charted_plan[];
    bars dfjsp_internal.bar[];
    booked dfjsp_internal.bar[];
    planned_at CONSTANT timestamptz := (
        SELECT r.planned_at FROM dfjsp.plans p JOIN dfjsp.runs r USING (run_id)
        WHERE p.plan_id = chart_plans.plan_id);
    others bigint[] := ARRAY(
        SELECT other.plan_id
        FROM dfjsp.plans p JOIN dfjsp.plans other USING (run_id)
        WHERE p.plan_id = chart_plans.plan_id AND other.plan_id <> p.plan_id AND with_others
        ORDER BY other.selected DESC, other.plan_id);
BEGIN
    LOOP
        bars := dfjsp_internal.select_bars(open, since, until, NULL, NULL, max_bars);
        booked := dfjsp_internal.booked_bars(stored_id, bars);
        bars := ARRAY(SELECT b FROM dfjsp_internal.assign_lanes(
            dfjsp_internal.with_pauses(stored_id, bars, booked, planned_at)) b);
        charted := charted || (plan_id, dfjsp_internal.plan_summary(plan_id, open, now),
                               bars, booked)::dfjsp_internal.charted_plan;
        plan_id := others[cardinality(charted)];
        EXIT WHEN plan_id IS NULL
               OR (cardinality(charted) + 1)
                  * (greatest(cardinality(open), cardinality(bars), 500) + cardinality(booked))
                  > max_bars;
        stored_id := plan_id;
        open := dfjsp_internal.open_bars(plan_id);
    END LOOP;
    RETURN charted;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_report_data(
    run_id bigint = NULL, time_zone text = NULL, alternatives boolean = true,
    details boolean = true)
RETURNS json
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' SET jit = off
SET extra_float_digits = 1 AS $$
DECLARE
    max_bars CONSTANT integer := 20000;
    zone text := dfjsp_internal.use_time_zone(time_zone);
    stored_id bigint := CASE WHEN run_id IS NOT NULL THEN dfjsp_internal.resolve_plan(run_id) END;
    shown_id bigint := coalesce(stored_id, (SELECT plan_id FROM dfjsp_internal.applied_plan));
    open dfjsp_internal.bar[] := dfjsp_internal.open_bars(stored_id);
    run dfjsp.runs;
    now timestamptz;
    since timestamptz;
    until timestamptz;
    cut_at timestamptz;
BEGIN
    SELECT r.* INTO run
    FROM dfjsp.plans p JOIN dfjsp.runs r USING (run_id) WHERE p.plan_id = shown_id;
    now := CASE WHEN stored_id IS NULL THEN @extschema@.dfjsp_now() ELSE run.planned_at END;
    SELECT * INTO since, until FROM dfjsp_internal.default_range(open, now, NULL, NULL, NULL, NULL);
    SELECT greatest(until, max(p.finish_at) + (max(p.makespan) / 100)) INTO until
    FROM dfjsp.plans p WHERE p.run_id = run.run_id;

    -- A shop too large to draw gives up its past first, then the far end of the plan.
    IF cardinality(dfjsp_internal.select_bars(open, since, until, NULL, NULL, max_bars + 1))
       > max_bars THEN
        SELECT min(starts_at), (array_agg(starts_at ORDER BY starts_at))[max_bars + 1]
        INTO since, cut_at FROM unnest(open) WHERE status = 'scheduled';
        since := least(since, now, until - interval '1 hour');
        until := CASE WHEN cut_at IS NULL THEN until
                      ELSE greatest(cut_at, since + interval '1 second') END;
    END IF;

    RETURN json_build_object(
        'zone', zone, 'now', dfjsp_internal.unix_time(now),
        'since', dfjsp_internal.unix_time(since), 'until', dfjsp_internal.unix_time(until),
        'cutShort', cut_at IS NOT NULL,
        'lastRun', (SELECT max(r.run_id) FROM dfjsp.runs r),
        'run', dfjsp_internal.run_json(run.run_id),
        'forecast', CASE WHEN details AND stored_id IS NULL
                         THEN dfjsp_internal.forecast_json(open) END,
        'resources', dfjsp_internal.resources_json(since, until),
        'charts', dfjsp_internal.charts_json(dfjsp_internal.chart_plans(
            shown_id, stored_id, open, now, since, until, alternatives), details));
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_report_data(bigint, text, boolean, boolean) IS
    'What dfjsp_report_page() draws. Its layout belongs to that page, and changes with it.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_report_page() RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.asset('report.html')
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_report_page() IS
    'The report''s page, with {{data}} in the place of dfjsp_report_data() as HTML text.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_report(run_id bigint = NULL, time_zone text = NULL)
RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.for_client(replace(@extschema@.dfjsp_report_page(), '{{data}}',
        dfjsp_internal.escape_text(@extschema@.dfjsp_report_data($1, $2)::text)))
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_report(bigint, text) IS
    'A run as one HTML page that loads nothing from outside; NULL is the applied plan.';
