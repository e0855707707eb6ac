-- How full each machine is, day by day.

-- The zone that most machines work in. Without calendars there is none to go by, so it is UTC.
CREATE OR REPLACE VIEW dfjsp_internal.shop_time_zone AS
SELECT coalesce(mode() WITHIN GROUP (ORDER BY c.time_zone COLLATE "C"), 'UTC') COLLATE "default"
       AS time_zone
FROM dfjsp.calendars c
LEFT JOIN dfjsp.machines m USING (calendar_id);

-- Every day with work, and the idle days of the first year in between.
-- The function's TimeZone clause undoes set_config() on return.
CREATE OR REPLACE FUNCTION dfjsp_internal.daily_load(
    machine_id text, work tstzmultirange, setups tstzmultirange)
RETURNS TABLE (day date, available interval, busy interval, setup interval)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 30
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
    calendar text;
    zone text;
    first_day date;
    days datemultirange;
    down tstzmultirange;
BEGIN
    SELECT m.calendar_id, coalesce(c.time_zone, s.time_zone) INTO calendar, zone
    FROM dfjsp_internal.shop_time_zone s, dfjsp.machines m
    LEFT JOIN dfjsp.calendars c USING (calendar_id)
    WHERE m.machine_id = daily_load.machine_id;
    PERFORM set_config('TimeZone', zone, true);

    SELECT range_agg(daterange(lower(t)::date, (upper(t) - interval '1 microsecond')::date, '[]'))
    INTO days FROM unnest(work + setups) t;
    first_day := least(@extschema@.dfjsp_now()::date, lower(days));
    days := coalesce(days, '{}') + multirange(daterange(
        first_day, least(greatest(upper(days), first_day + 1), first_day + 366)));

    SELECT work + coalesce(range_agg(tstzrange(coalesce(o.actual_start, least(o.proposed_start,
                                               o.actual_machine_end)), o.actual_machine_end)), '{}')
    INTO work
    FROM dfjsp.operations o
    WHERE o.actual_machine_id = daily_load.machine_id
      AND coalesce(o.actual_machine_end, o.actual_end) > first_day::timestamptz;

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
LEFT JOIN (SELECT machine_id,
                  range_agg(tstzrange(starts_at, ends_at)) AS work,
                  range_agg(tstzrange(least(setup_start, starts_at), starts_at)) AS setups
           FROM dfjsp_internal.work_ahead WHERE starts_at IS NOT NULL
           GROUP BY machine_id) b USING (machine_id)
CROSS JOIN LATERAL dfjsp_internal.daily_load(
    m.machine_id, coalesce(b.work, '{}'), coalesce(b.setups, '{}')) d
ORDER BY m.machine_id, d.day;
COMMENT ON VIEW dfjsp.machine_load IS
    'The working time of each machine and fitter by day, from today to its last planned work.';
