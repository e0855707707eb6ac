-- The time axis of the Gantt chart, in the zone that dfjsp_gantt() has set.

-- Sets the session's zone, which the caller's TimeZone clause must undo.
CREATE OR REPLACE FUNCTION dfjsp_internal.use_time_zone(wanted text) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF dfjsp_internal.unknown_time_zone(ARRAY[wanted]) IS NOT NULL THEN
        RAISE invalid_parameter_value USING MESSAGE = format('there is no time zone "%s"', wanted),
            HINT = 'Use a name from pg_timezone_names, such as Europe/Berlin.';
    END IF;
    RETURN set_config('TimeZone', coalesce(wanted, s.time_zone), true)
           FROM dfjsp_internal.shop_time_zone s;
END
$$;

-- The time shown, and the box in pixels that it is drawn in.
CREATE TYPE dfjsp_internal.frame AS (
    since timestamptz, until timestamptz, x integer, y integer, width integer, height integer);

-- Instants outside the frame go to its edge.
CREATE OR REPLACE FUNCTION dfjsp_internal.x_of(f dfjsp_internal.frame, instant timestamptz)
RETURNS numeric
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN round((f.x + f.width * date_part('epoch', least(greatest(instant, f.since), f.until)
                                                     - f.since)
                        / date_part('epoch', f.until - f.since))::numeric, 1);
END
$$;

-- The finest round step that leaves its labels room. Each tick belongs to a day, month or year.
CREATE OR REPLACE FUNCTION dfjsp_internal.axis_ticks(f dfjsp_internal.frame)
RETURNS TABLE (x numeric, label text, period text)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.x_of(f, t::timestamptz), to_char(t, s.label), to_char(t, s.period)
    FROM (SELECT u.*, step
          FROM (VALUES
              ('{5s,15s,30s}'::interval[], 'minute', 'HH24:MI:SS', 'Dy FMDD Mon'),
              ('{1min,2min,5min,10min,15min,30min}', 'hour', 'HH24:MI', 'Dy FMDD Mon'),
              ('{1h,2h,3h,6h,12h}', 'day', 'HH24:MI', 'Dy FMDD Mon'),
              ('{1 day,2 days}', 'day', 'Dy FMDD', 'FMMonth YYYY'),
              ('{7 days}', 'week', 'FMDD Mon', 'YYYY'),
              ('{1 mon,3 mons,6 mons}', 'year', 'Mon', 'YYYY'),
              ('{1y,2y,5y,10y,50y,100y,1000y}', 'decade', 'YYYY', '')
          ) u (steps, aligned_to, label, period), unnest(u.steps) step
          WHERE date_part('epoch', step) * f.width >= 48 * date_part('epoch', f.until - f.since)
          ORDER BY step LIMIT 1) s,
         generate_series(date_trunc(s.aligned_to, f.since::timestamp),
                         f.until::timestamp + interval '1 hour', s.step) t
    -- The second test drops the times that a change of the clocks skips.
    WHERE t::timestamptz BETWEEN f.since AND f.until AND t::timestamptz::timestamp = t
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_axis(f dfjsp_internal.frame) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT string_agg(
        format('<path class="%s" d="M%s %sV%s"/><text class="tick" x="%2$s" y="%5$s">%6$s</text>',
               CASE WHEN opens THEN 'grid major' ELSE 'grid' END, x, f.y - 4, f.y + f.height,
               f.y - 8, label) ||
        CASE WHEN opens AND room >= 6.2 * length(period)
             THEN format('<text class="period" x="%s" y="%s">%s</text>', x - 14, f.y - 22, period)
             ELSE '' END, E'\n' ORDER BY x)
    FROM (SELECT *, lead(x, 1, f.x + f.width + 28) OVER (PARTITION BY opens ORDER BY x) - x AS room
          FROM (SELECT *, period IS DISTINCT FROM lag(period) OVER (ORDER BY x) AS opens
                FROM dfjsp_internal.axis_ticks(f)) ticks) periods
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_instant(
    f dfjsp_internal.frame, class text, label text, instant timestamptz)
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format(E'<path class="%s" d="M%s %sv%s"><title>%s: %s</title></path>\n',
                  class, dfjsp_internal.x_of(f, instant), f.y - 4, f.height + 8,
                  label, dfjsp_internal.clock_text(instant))
    WHERE instant BETWEEN f.since AND f.until
$$;
