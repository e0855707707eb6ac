-- The Gantt chart as one SVG.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_chart_filters(
    since timestamptz, until timestamptz, work_center text, order_id text)
RETURNS void
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF until - interval '1 second' < since OR least(since, until) < '0001-01-01 00:00+00'
       OR greatest(since, until) > '10000-01-02 00:00+00' THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('a chart cannot run from %s to %s',
                             coalesce(since::text, 'NULL'), coalesce(until::text, 'NULL')),
            HINT = 'Give "since" at least a second before "until", both in the years 1 to 9999.';
    END IF;
    IF work_center IS NOT NULL AND NOT EXISTS (
        SELECT FROM dfjsp.machines m WHERE m.work_center = check_chart_filters.work_center) THEN
        RAISE no_data_found USING MESSAGE = format('there is no work centre "%s"', work_center),
            HINT = 'Give a work_center from dfjsp.machines.';
    END IF;
    IF order_id IS NOT NULL AND NOT EXISTS (
        SELECT FROM dfjsp.orders r WHERE r.order_id = check_chart_filters.order_id) THEN
        RAISE no_data_found USING MESSAGE = format('there is no order "%s"', order_id),
            HINT = 'Give an order_id from dfjsp.orders.';
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_chart(
    title text, subtitle text, since timestamptz, until timestamptz, now timestamptz,
    chart_rows dfjsp_internal.chart_row[], bars dfjsp_internal.bar[], booked dfjsp_internal.bar[],
    open dfjsp_internal.bar[])
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    width CONSTANT integer := 1280;
    heading_height CONSTANT integer := 30;
    resource_rows CONSTANT dfjsp_internal.chart_row[] := dfjsp_internal.lay_out_resources(
        booked, (SELECT max(r.y + r.height) + heading_height FROM unnest(chart_rows) r));
    all_rows CONSTANT dfjsp_internal.chart_row[] := chart_rows || resource_rows;
    f dfjsp_internal.frame := (since, until, 0, 116, 0, 0);
    work text;
    keys text;
    room_for_keys integer;
    last_machine_end timestamptz;
    last_end timestamptz;
BEGIN
    SELECT least(220, greatest(48, 21 + ceil(11 * max(dfjsp_internal.text_width(r.label))))),
           greatest(54, max(r.y + r.height))
    INTO f.x, f.height FROM unnest(all_rows) r;
    f.width := width - f.x - 24;
    SELECT max(b.machine_end), max(b.ends_at) INTO last_machine_end, last_end FROM unnest(open) b;
    work := dfjsp_internal.draw_bars(
        f, chart_rows, bars, ARRAY(SELECT job_id FROM dfjsp_internal.late_jobs(open, now)), now);
    keys := dfjsp_internal.draw_keys(work);
    room_for_keys := CASE WHEN keys IS NULL THEN 0 ELSE 22 END;

    RETURN concat_ws(E'\n',
        format('<svg xmlns="http://www.w3.org/2000/svg" class="dfjsp-chart" role="img" '
               'width="%s" height="%s" viewBox="0 0 %1$s %2$s">',
               width, f.y + room_for_keys + f.height + 16),
        format('<title>%s</title>', dfjsp_internal.escape_text(title)),
        format('<style>%s</style>', dfjsp_internal.asset('chart.css')),
        '<rect width="100%" height="100%" fill="#fff"/>',
        format('<text class="title" x="12" y="24">%s</text>', dfjsp_internal.fit_text(title, 80)),
        format('<text class="subtitle" x="12" y="42">%s</text>', dfjsp_internal.escape_text(
            concat_ws('. ', subtitle, 'The plan ends ' || dfjsp_internal.clock_text(last_end),
                      CASE WHEN bars = '{}' THEN 'No work is planned in this time' END) || '.')),
        format('<g transform="translate(10 52)">%s</g>', dfjsp_internal.asset('legend.svg')),
        keys || format('<g transform="translate(0 %s)">', room_for_keys),
        dfjsp_internal.draw_axis(f),
        dfjsp_internal.draw_rows(f, all_rows),
        work,
        dfjsp_internal.draw_bookings(f, resource_rows, booked, bars),
        dfjsp_internal.draw_time_off(f, all_rows),
        dfjsp_internal.draw_instant(f, 'makespan', 'Makespan', last_end),
        dfjsp_internal.draw_instant(f, 'machine-end', 'Last machine end', last_machine_end),
        dfjsp_internal.draw_instant(f, 'now', 'Now', now),
        dfjsp_internal.draw_resource_heading(f, resource_rows[1], heading_height),
        CASE WHEN keys IS NOT NULL THEN '</g>' END,
        '</svg>');
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_gantt(
    plan_id bigint = NULL, since timestamptz = NULL, until timestamptz = NULL,
    work_center text = NULL, order_id text = NULL, time_zone text = NULL)
RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' SET jit = off AS $$
DECLARE
    max_bars CONSTANT integer := 25000;
    zone text := dfjsp_internal.use_time_zone(time_zone);
    title text := 'Applied plan';
    now timestamptz := @extschema@.dfjsp_now();
    open dfjsp_internal.bar[];
    bars dfjsp_internal.bar[];
    booked dfjsp_internal.bar[];
BEGIN
    PERFORM dfjsp_internal.check_chart_filters(since, until, work_center, order_id);
    IF plan_id IS NOT NULL THEN
        plan_id := dfjsp_internal.resolve_plan(plan_id);
        SELECT format('Plan %s of run %s', p.plan_id, r.run_id), r.planned_at INTO title, now
        FROM dfjsp.plans p JOIN dfjsp.runs r USING (run_id) WHERE p.plan_id = dfjsp_gantt.plan_id;
    END IF;

    open := dfjsp_internal.open_bars(plan_id);
    IF since IS NULL OR until IS NULL THEN
        SELECT * INTO since, until
        FROM dfjsp_internal.default_range(open, now, work_center, order_id, since, until);
    END IF;
    bars := dfjsp_internal.select_bars(open, since, until, work_center, order_id, max_bars + 1);
    IF cardinality(bars) > max_bars THEN
        RAISE program_limit_exceeded USING
            MESSAGE = format('the chart would show more than %s operations', max_bars),
            DETAIL = format('It runs from %s to %s.', since, until),
            HINT = 'Narrow it with the arguments since, until, work_center or order_id.';
    END IF;
    booked := dfjsp_internal.booked_bars(plan_id, bars);
    bars := ARRAY(SELECT b FROM dfjsp_internal.assign_lanes(
        dfjsp_internal.with_pauses(plan_id, bars, booked, now)) b);

    RETURN dfjsp_internal.for_client(dfjsp_internal.draw_chart(
        concat_ws(', ', title, 'work centre ' || work_center, 'order ' || order_id),
        format('%s to %s, %s', to_char(since, 'FMDD Mon YYYY'), to_char(until, 'FMDD Mon YYYY'),
               zone),
        since, until, now,
        dfjsp_internal.lay_out_rows(bars, work_center, only_used => order_id IS NOT NULL),
        bars, ARRAY(SELECT k FROM unnest(booked) k WHERE k.ends_at > since AND k.starts_at < until),
        open));
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_gantt(bigint, timestamptz, timestamptz, text, text, text) IS
    'A plan as an SVG Gantt chart; NULL is the applied one. The other arguments narrow it.';
