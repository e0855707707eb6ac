-- How full each machine is, day by day.

-- Every day with work, and the idle days of the first year in between, in the session's zone.
CREATE OR REPLACE FUNCTION dfjsp_internal.days_of_load(work tstzmultirange) RETURNS datemultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    days CONSTANT datemultirange := (
        SELECT range_agg(daterange(lower(t)::date,
                                   (upper(t) - interval '1 microsecond')::date, '[]'))
        FROM unnest(work) t);
    first_day CONSTANT date := least(@extschema@.dfjsp_now()::date, lower(days));
BEGIN
    RETURN coalesce(days, '{}') + multirange(daterange(
        first_day, least(greatest(upper(days), first_day + 1), first_day + 366)));
END
$$;

-- The function's TimeZone clause undoes set_config() on return.
CREATE OR REPLACE FUNCTION dfjsp_internal.daily_load(
    machine_id text, work tstzmultirange, setups tstzmultirange)
RETURNS TABLE (day date, available interval, busy interval, setup interval)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 30
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
    calendar text;
    zone text;
    has_needs CONSTANT boolean := EXISTS (SELECT FROM dfjsp.needs);
    days datemultirange;
    down tstzmultirange;
BEGIN
    SELECT m.calendar_id, coalesce(c.time_zone, s.time_zone) INTO calendar, zone
    FROM dfjsp_internal.shop_time_zone s, dfjsp.machines m
    LEFT JOIN dfjsp.calendars c USING (calendar_id)
    WHERE m.machine_id = daily_load.machine_id;
    PERFORM set_config('TimeZone', zone, true);

    days := dfjsp_internal.days_of_load(work + setups);

    -- Started work counts only while its operators and tools are there.
    IF has_needs THEN
        SELECT work - coalesce(range_agg(t.span - dfjsp_internal.time_served(
                   o.operation_id, o.machine_id, 'machining', t.span)), '{}')
        INTO work
        FROM dfjsp_internal.work o,
             LATERAL (SELECT multirange(tstzrange(o.stint_start, o.machine_end)) AS span) t
        WHERE o.actual_machine_id = daily_load.machine_id AND o.actual_start IS NOT NULL
          AND o.actual_machine_end IS NULL AND o.paused_at IS NULL;
    END IF;
    SELECT work + coalesce(range_agg(CASE WHEN has_needs THEN dfjsp_internal.time_served(
               t.operation_id, daily_load.machine_id, 'machining', t.span) ELSE t.span END), '{}')
    INTO work
    FROM (SELECT o.operation_id, multirange(tstzrange(coalesce(o.actual_start, least(
                     o.proposed_start, o.actual_machine_end)), o.actual_machine_end))
          FROM dfjsp.operations o
          WHERE o.actual_machine_id = daily_load.machine_id
            AND coalesce(o.actual_machine_end, o.actual_end) > lower(days)::timestamptz
            AND NOT EXISTS (SELECT FROM dfjsp_internal.stints s
                            WHERE s.operation_id = o.operation_id AND s.starts_at >= o.actual_start
                            OFFSET 0)
          UNION ALL
          SELECT s.operation_id, multirange(tstzrange(s.starts_at, s.ends_at))
          FROM dfjsp_internal.past_stints s
          WHERE s.machine_id = daily_load.machine_id AND s.ends_at > lower(days)::timestamptz
         ) t (operation_id, span);

    SELECT coalesce(range_agg(tstzrange(b.starts_at, b.ends_at)), '{}') INTO down
    FROM dfjsp.breakdowns b WHERE b.machine_id = daily_load.machine_id;

    RETURN QUERY
    WITH stretches AS MATERIALIZED (
        SELECT d AS dates, dfjsp_internal.working_time(calendar, lower(d), upper(d)) - down AS open
        FROM unnest(days) d
    ), open_days AS MATERIALIZED (
        SELECT d.day, s.open * multirange(tstzrange(d.day, d.day + 1)) AS open
        FROM stretches s, generate_series(0, upper(s.dates) - lower(s.dates) - 1) n,
             LATERAL (SELECT lower(s.dates) + n AS day) d
    )
    SELECT o.day, dfjsp_internal.total_length(o.open),
           dfjsp_internal.total_length(o.open * work),
           dfjsp_internal.total_length(o.open * setups - work)
    FROM open_days o;
END
$$;

CREATE OR REPLACE VIEW dfjsp.machine_load AS
SELECT m.machine_id, m.name AS machine_name, m.work_center, d.day, d.available, d.busy, d.setup,
       round(extract(epoch FROM d.busy + d.setup) / nullif(extract(epoch FROM d.available), 0), 3)
       AS load
FROM dfjsp.machines m
LEFT JOIN (SELECT w.machine_id,
                  range_agg(multirange(tstzrange(w.starts_at, w.ends_at)) - p.during) AS work,
                  range_agg(multirange(tstzrange(least(w.setup_start, w.starts_at), w.starts_at))
                            - p.during) AS setups
           FROM dfjsp_internal.work_ahead w
           CROSS JOIN LATERAL (
               SELECT coalesce(range_agg(p.during), '{}') AS during FROM dfjsp_internal.pauses p
               WHERE EXISTS (SELECT FROM dfjsp.needs) AND w.activity = 'machining'
                 AND p.operation_id = w.operation_id AND p.holds) p
           WHERE w.starts_at IS NOT NULL GROUP BY w.machine_id) b USING (machine_id)
CROSS JOIN LATERAL dfjsp_internal.daily_load(
    m.machine_id, coalesce(b.work, '{}'), coalesce(b.setups, '{}')) d
ORDER BY m.machine_id, d.day;
COMMENT ON VIEW dfjsp.machine_load IS
    'The working time of each machine and fitter by day, from today to its last planned work.';
