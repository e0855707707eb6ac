-- dfjsp_check(): when machines work and operators and tools are there, in whole seconds.

CREATE OR REPLACE FUNCTION dfjsp_internal.open_times(
    calendar_id text, since timestamptz, until timestamptz)
RETURNS tstzmultirange
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT coalesce(range_agg(tstzrange(to_timestamp(ceil(date_part('epoch', lower(t)))),
                                        to_timestamp(ceil(date_part('epoch', upper(t)))))), '{}')
    -- No run plans further, and a mistyped year must not take minutes to judge.
    FROM unnest(dfjsp_internal.working_time(
        calendar_id, since, CASE WHEN until > since + interval '101 years'
                                 THEN since + interval '101 years' ELSE until END)) t
$$;

CREATE OR REPLACE VIEW dfjsp_internal.absent_spans AS
SELECT a.resource_id, tstzrange(to_timestamp(ceil(date_part('epoch', a.starts_at))),
                                to_timestamp(ceil(date_part('epoch', a.ends_at)))) AS span
FROM dfjsp.absences a;

CREATE OR REPLACE FUNCTION dfjsp_internal.times_there(
    resource_id text, since timestamptz, until timestamptz)
RETURNS tstzmultirange
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.open_times(r.calendar_id, since, until) - (
               SELECT coalesce(range_agg(a.span), '{}') FROM dfjsp_internal.absent_spans a
               WHERE a.resource_id = r.resource_id)
    FROM dfjsp.resources r WHERE r.resource_id = times_there.resource_id
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.times_up(
    machine_id text, since timestamptz, until timestamptz)
RETURNS tstzmultirange
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.open_times(m.calendar_id, since, until) - (
               SELECT coalesce(range_agg(tstzrange(
                   to_timestamp(ceil(date_part('epoch', b.starts_at))),
                   to_timestamp(ceil(date_part('epoch', b.ends_at))))), '{}')
               FROM dfjsp.breakdowns b WHERE b.machine_id = m.machine_id)
    FROM dfjsp.machines m WHERE m.machine_id = times_up.machine_id
$$;
