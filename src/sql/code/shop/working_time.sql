-- Working time for the SQL half: dfjsp_check, the views and the pictures. The solver has its own.

CREATE OR REPLACE FUNCTION dfjsp_internal.seconds(length interval) RETURNS interval
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
    SELECT make_interval(secs => ceil(extract(epoch FROM length)))
$$;

-- In hours, never days: adding days to an instant depends on the session's time zone.
CREATE OR REPLACE FUNCTION dfjsp_internal.total_length(times tstzmultirange) RETURNS interval
LANGUAGE sql IMMUTABLE PARALLEL SAFE SET search_path = pg_catalog, pg_temp AS $$
    SELECT make_interval(secs => coalesce(sum(extract(epoch FROM upper(t) - lower(t))), 0))
    FROM unnest(times) t
$$;

-- The function's TimeZone clause undoes set_config() on return. The setting takes a zone by name,
-- where AT TIME ZONE would read 'CET' as an abbreviation without summer time.
CREATE OR REPLACE FUNCTION dfjsp_internal.working_time(
    calendar_id text, since timestamptz, until timestamptz)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET TimeZone = 'UTC' AS $$
DECLARE
    span tstzrange;
    shifts tstzmultirange;
    holidays tstzmultirange;
    overtime tstzmultirange;
BEGIN
    IF (since < until) IS NOT TRUE THEN
        RETURN '{}'::tstzmultirange;
    END IF;
    span := tstzrange(since, until);
    IF calendar_id IS NULL THEN
        RETURN multirange(span);
    END IF;
    PERFORM set_config('TimeZone', c.time_zone, true)
    FROM dfjsp.calendars c WHERE c.calendar_id = working_time.calendar_id;

    SELECT coalesce(range_agg(tstzrange(t.starts, t.ends)), '{}') INTO shifts
    FROM generate_series(-2, until::date - since::date) n
    CROSS JOIN LATERAL (SELECT since::date + n AS day) d
    JOIN dfjsp.shifts s
      ON s.calendar_id = working_time.calendar_id AND s.weekday = extract(isodow FROM d.day)
    CROSS JOIN LATERAL (
        SELECT (d.day + s.starts)::timestamptz AS starts,
               (d.day + (s.ends <= s.starts)::integer + s.ends)::timestamptz AS ends) t
    WHERE t.starts < t.ends;

    SELECT coalesce(range_agg(tstzrange(e.starts_at, e.ends_at)) FILTER (WHERE NOT e.working), '{}'),
           coalesce(range_agg(tstzrange(e.starts_at, e.ends_at)) FILTER (WHERE e.working), '{}')
    INTO holidays, overtime
    FROM dfjsp.calendar_exceptions e
    WHERE e.calendar_id = working_time.calendar_id AND e.ends_at > since AND e.starts_at < until;

    RETURN (shifts - holidays + overtime) * multirange(span);
END
$$;
