-- How full each operator and tool is, day by day.

-- The function's TimeZone clause undoes set_config() on return.
CREATE OR REPLACE FUNCTION dfjsp_internal.daily_bookings(
    resource text, spans tstzrange[], amounts numeric[])
RETURNS TABLE (day date, available interval, booked interval)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 30
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' SET jit = off AS $$
DECLARE
    capacity numeric;
    zone text;
BEGIN
    SELECT r.capacity, coalesce(c.time_zone, s.time_zone) INTO capacity, zone
    FROM dfjsp_internal.shop_time_zone s, dfjsp.resources r
    LEFT JOIN dfjsp.calendars c USING (calendar_id)
    WHERE r.resource_id = resource;
    PERFORM set_config('TimeZone', zone, true);

    RETURN QUERY
    WITH stretches AS MATERIALIZED (
        SELECT d AS dates, dfjsp_internal.time_present(ARRAY[resource], lower(d), upper(d)) AS open
        FROM unnest(dfjsp_internal.days_of_load((SELECT range_agg(t) FROM unnest(spans) t))) d
    ), open_days AS MATERIALIZED (
        SELECT d.day, s.open * multirange(tstzrange(d.day, d.day + 1)) AS open
        FROM stretches s, generate_series(0, upper(s.dates) - lower(s.dates) - 1) n,
             LATERAL (SELECT lower(s.dates) + n AS day) d
    ), pieces AS MATERIALIZED (
        SELECT lower(b.span)::date + n AS day, b.span, b.amount
        FROM unnest(spans, amounts) b (span, amount),
             generate_series(0, upper(b.span)::date - lower(b.span)::date) n
    )
    SELECT o.day, dfjsp_internal.total_length(o.open) * capacity::float8,
           coalesce(sum(dfjsp_internal.total_length(o.open * multirange(p.span))
                        * p.amount::float8), '0')
    FROM open_days o LEFT JOIN pieces p ON p.day = o.day
    GROUP BY o.day, o.open;
END
$$;

CREATE OR REPLACE VIEW dfjsp.resource_load AS
SELECT r.resource_id, r.name AS resource_name, r.kind, r.capacity, d.day, d.available, d.booked,
       round(extract(epoch FROM d.booked) / nullif(extract(epoch FROM d.available), 0), 3) AS load
FROM dfjsp.resources r
LEFT JOIN (SELECT resource_id, array_agg(tstzrange(starts_at, ends_at)) AS spans,
                  array_agg(amount) AS amounts
           FROM dfjsp_internal.bookings_ahead GROUP BY resource_id) b USING (resource_id)
CROSS JOIN LATERAL dfjsp_internal.daily_bookings(r.resource_id, b.spans, b.amounts) d
ORDER BY r.resource_id, d.day;
COMMENT ON VIEW dfjsp.resource_load IS
    'The time of each operator and tool by day, from today to its last booking, and how much of '
    'it the work ahead takes.';
