-- dfjsp_check(): where there plainly is room for work. Every doubt counts against it, so a setup is
-- taken to be the longest that it could be.

-- Down until further notice, or with nothing but overtime to work in.
CREATE OR REPLACE VIEW dfjsp_internal.closing_machines AS
SELECT m.machine_id FROM dfjsp.machines m
WHERE m.machine_id IN (SELECT b.machine_id FROM dfjsp.breakdowns b WHERE b.ends_at IS NULL)
   OR m.calendar_id NOT IN (SELECT s.calendar_id FROM dfjsp.shifts s) AND m.calendar_id IS NOT NULL;

CREATE OR REPLACE VIEW dfjsp_internal.closing_resources AS
SELECT r.resource_id FROM dfjsp.resources r
WHERE r.resource_id IN (SELECT a.resource_id FROM dfjsp.absences a WHERE a.ends_at IS NULL)
   OR r.calendar_id NOT IN (SELECT s.calendar_id FROM dfjsp.shifts s) AND r.calendar_id IS NOT NULL;

-- Whether only a breakdown could ever make an operation stand still on a machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.never_pauses(operation_id text, machine_id text)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN NOT EXISTS (SELECT FROM dfjsp_internal.needs_on(operation_id, machine_id))
       AND EXISTS (SELECT FROM dfjsp.machines m
                   WHERE m.machine_id = never_pauses.machine_id AND m.calendar_id IS NULL);
END
$$;

-- The times at which an operation might lack something on a machine that works at the `open` times.
-- Each skill is given one resource for all the time: the one that is least often away, or booked
-- for the `firm_ids`.
CREATE OR REPLACE FUNCTION dfjsp_internal.times_in_doubt(
    operation_id text, machine_id text, open tstzmultirange, firm_ids text[])
RETURNS tstzmultirange
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH chosen AS (
        SELECT DISTINCT ON (n.skill) s.resource_id, t.times
        FROM (SELECT skill, sum(amount) AS amount
              FROM dfjsp_internal.needs_on(operation_id, machine_id) GROUP BY skill) n
        LEFT JOIN dfjsp_internal.skilled s ON s.skill = n.skill AND s.capacity >= n.amount,
        LATERAL (SELECT open - dfjsp_internal.times_there(s.resource_id, lower(open), upper(open))
                        + coalesce(range_agg(u.span), '{}') AS times
                 FROM (SELECT a.span FROM dfjsp_internal.absent_spans a
                       WHERE a.resource_id = s.resource_id
                       UNION ALL
                       SELECT tstzrange(b.starts_at, b.ends_at) FROM dfjsp_internal.booked b
                       WHERE b.resource_id = s.resource_id AND b.operation_id = ANY (firm_ids)
                         AND b.operation_id <> times_in_doubt.operation_id
                         AND b.starts_at < b.ends_at) u) t
        ORDER BY n.skill, dfjsp_internal.total_length(t.times * open), s.resource_id COLLATE "C"
    )
    SELECT CASE WHEN count(DISTINCT c.resource_id) < count(*) THEN '{(,)}'
                ELSE coalesce(range_agg(c.times), '{}') END
    FROM chosen c
$$;

-- The gaps that breakdowns, the `taken` times and an operation's needs leave on a machine. Each has
-- its working times, the operation's setup there, and how much of the gap the two may fill: what
-- follows it may need a setup as well. Without an operation, the work is fitting.
CREATE OR REPLACE FUNCTION dfjsp_internal.gaps_on(
    machine_id text, operation_id text, taken tstzmultirange, firm_ids text[], since timestamptz,
    until timestamptz)
RETURNS TABLE (times tstzmultirange, setup interval, room interval)
LANGUAGE plpgsql STABLE ROWS 3 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    machine dfjsp.machines;
    open tstzmultirange;
    down tstzmultirange;
    next_setup interval;
    next_is_in_doubt boolean;
    family text := (SELECT o.family FROM dfjsp.operations o
                    WHERE o.operation_id = gaps_on.operation_id);
BEGIN
    SELECT * INTO machine FROM dfjsp.machines m WHERE m.machine_id = gaps_on.machine_id;
    open := dfjsp_internal.working_time(machine.calendar_id, since, until);
    taken := CASE WHEN machine.kind = 'subcontractor' THEN '{}' ELSE coalesce(taken, '{}') END;

    SELECT coalesce(range_agg(d.stop), '{}') INTO down
    FROM dfjsp.breakdowns b,
    LATERAL (SELECT tstzrange(to_timestamp(ceil(date_part('epoch', b.starts_at))),
                              to_timestamp(ceil(date_part('epoch', b.ends_at)))) AS stop) d
    WHERE b.machine_id = machine.machine_id AND open && d.stop;
    IF operation_id IS NOT NULL
       AND EXISTS (SELECT FROM dfjsp_internal.needs_on(operation_id, machine_id)) THEN
        down := down + dfjsp_internal.times_in_doubt(operation_id, machine_id, open, firm_ids);
    END IF;

    SELECT dfjsp_internal.seconds(
               coalesce(max(s.duration) FILTER (WHERE s.to_family = family), '0')),
           dfjsp_internal.seconds(coalesce(max(s.duration), '0'))
    INTO setup, next_setup
    FROM dfjsp.setups s WHERE s.machine_id = machine.machine_id AND machine.kind <> 'subcontractor';
    setup := setup + coalesce((
        SELECT dfjsp_internal.seconds(m.setup) FROM dfjsp.operation_machines m
        WHERE m.operation_id = gaps_on.operation_id AND m.machine_id = machine.machine_id), '0');
    -- There may be nobody for a longer setup of the work that follows.
    next_is_in_doubt := next_setup > '0' AND EXISTS (
        SELECT FROM dfjsp.needs n
        WHERE n.during <> 'machining'
          AND (n.machine_id = machine.machine_id OR n.operation_id = ANY (firm_ids)));

    RETURN QUERY
    SELECT open * multirange(gap), setup,
           dfjsp_internal.total_length(open * multirange(gap))
           - CASE WHEN upper(gap) < upper(taken) THEN next_setup ELSE '0' END
    FROM unnest(multirange(tstzrange(since, greatest(since, until))) - taken - down) gap
    WHERE (next_is_in_doubt AND upper(gap) < upper(taken)) IS NOT TRUE;
END
$$;

-- When work would end in the first gap that has room for it, or NULL.
CREATE OR REPLACE FUNCTION dfjsp_internal.end_in_first_gap(
    machine_id text, operation_id text, length interval, taken tstzmultirange, firm_ids text[],
    since timestamptz, until timestamptz)
RETURNS timestamptz
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT min(s.ends - s.spare)
    FROM (SELECT upper(t) AS ends,
                 sum(dfjsp_internal.seconds(upper(t) - lower(t)))
                     OVER (PARTITION BY lower(g.times) ORDER BY t) - g.needed AS spare
          FROM (SELECT *, setup + greatest(length, '1 second') AS needed
                FROM dfjsp_internal.gaps_on(machine_id, operation_id, taken, firm_ids, since,
                                            until)) g,
               unnest(g.times) t
          WHERE g.room >= g.needed) s
    WHERE s.spare >= '0'
$$;

-- Whether work can start at an instant, with a setup that begins no sooner than `since`. The
-- calendar is laid out for a month either way, and ten times the length for short shifts.
CREATE OR REPLACE FUNCTION dfjsp_internal.has_room_at(
    machine_id text, operation_id text, length interval, taken tstzmultirange, firm_ids text[],
    since timestamptz, start timestamptz)
RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT since <= start AND EXISTS (
        SELECT FROM dfjsp_internal.gaps_on(machine_id, operation_id, taken, firm_ids,
                                           greatest(since, start - interval '720 hours'),
                                           start + length * 10 + interval '720 hours') g,
        LATERAL dfjsp_internal.total_length(g.times * multirange(tstzrange(NULL, start))) ahead
        WHERE g.times @> start AND ahead >= g.setup
          AND g.room - ahead >= greatest(length, '1 second'))
$$;
