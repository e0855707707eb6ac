-- dfjsp_check(): where there plainly is room for work. Every doubt counts against it, so a setup is
-- taken to be the longest that it could be.

-- Down until further notice, or with nothing but overtime to work in.
CREATE OR REPLACE VIEW dfjsp_internal.closing_machines AS
SELECT m.machine_id FROM dfjsp.machines m
WHERE m.machine_id IN (SELECT b.machine_id FROM dfjsp.breakdowns b WHERE b.ends_at IS NULL)
   OR m.calendar_id NOT IN (SELECT s.calendar_id FROM dfjsp.shifts s) AND m.calendar_id IS NOT NULL;

-- The gaps that breakdowns and the `taken` times leave on a machine. Each has its working times,
-- the setup that work of that family needs there, and how much of the gap the two may fill: what
-- follows it may need a setup as well.
CREATE OR REPLACE FUNCTION dfjsp_internal.gaps_on(
    machine_id text, family text, taken tstzmultirange, since timestamptz, until timestamptz)
RETURNS TABLE (times tstzmultirange, setup interval, room interval)
LANGUAGE plpgsql STABLE ROWS 3 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    machine dfjsp.machines;
    open tstzmultirange;
    down tstzmultirange;
    next_setup interval;
BEGIN
    SELECT * INTO machine FROM dfjsp.machines m WHERE m.machine_id = gaps_on.machine_id;
    open := dfjsp_internal.working_time(machine.calendar_id, since, until);
    taken := CASE WHEN machine.kind = 'subcontractor' THEN '{}' ELSE coalesce(taken, '{}') END;

    SELECT coalesce(range_agg(d.stop), '{}') INTO down
    FROM dfjsp.breakdowns b,
    LATERAL (SELECT tstzrange(to_timestamp(ceil(date_part('epoch', b.starts_at))),
                              to_timestamp(ceil(date_part('epoch', b.ends_at)))) AS stop) d
    WHERE b.machine_id = machine.machine_id AND open && d.stop;

    SELECT dfjsp_internal.seconds(
               coalesce(max(s.duration) FILTER (WHERE s.to_family = gaps_on.family), '0')),
           dfjsp_internal.seconds(coalesce(max(s.duration), '0'))
    INTO setup, next_setup
    FROM dfjsp.setups s WHERE s.machine_id = machine.machine_id AND machine.kind <> 'subcontractor';

    RETURN QUERY
    SELECT open * multirange(gap), setup,
           dfjsp_internal.total_length(open * multirange(gap))
           - CASE WHEN upper(gap) < upper(taken) THEN next_setup ELSE '0' END
    FROM unnest(multirange(tstzrange(since, greatest(since, until))) - taken - down) gap;
END
$$;

-- When work would end in the first gap that has room for it, or NULL.
CREATE OR REPLACE FUNCTION dfjsp_internal.end_in_first_gap(
    machine_id text, family text, length interval, taken tstzmultirange, since timestamptz,
    until timestamptz)
RETURNS timestamptz
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT min(s.ends - s.spare)
    FROM (SELECT upper(t) AS ends,
                 sum(dfjsp_internal.seconds(upper(t) - lower(t)))
                     OVER (PARTITION BY lower(g.times) ORDER BY t) - g.needed AS spare
          FROM (SELECT *, setup + greatest(length, '1 second') AS needed
                FROM dfjsp_internal.gaps_on(machine_id, family, taken, since, until)) g,
               unnest(g.times) t
          WHERE g.room >= g.needed) s
    WHERE s.spare >= '0'
$$;

-- Whether work can start at an instant, with a setup that begins no sooner than `since`. The
-- calendar is laid out for a month either way, and ten times the length for short shifts.
CREATE OR REPLACE FUNCTION dfjsp_internal.has_room_at(
    machine_id text, family text, length interval, taken tstzmultirange, since timestamptz,
    start timestamptz)
RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT since <= start AND EXISTS (
        SELECT FROM dfjsp_internal.gaps_on(machine_id, family, taken,
                                           greatest(since, start - interval '720 hours'),
                                           start + length * 10 + interval '720 hours') g,
        LATERAL dfjsp_internal.total_length(g.times * multirange(tstzrange(NULL, start))) ahead
        WHERE g.times @> start AND ahead >= g.setup
          AND g.room - ahead >= greatest(length, '1 second'))
$$;
