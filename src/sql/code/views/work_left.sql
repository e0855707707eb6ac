-- What is left of an operation's machining, and when that will be done, by the reports as they
-- stand.

-- The stints of the present attempt that are over. Work that was never paused has none.
CREATE OR REPLACE VIEW dfjsp_internal.past_stints AS
SELECT s.operation_id, s.place, s.machine_id, s.starts_at, s.ends_at
FROM dfjsp_internal.stints s JOIN dfjsp.operations o USING (operation_id)
WHERE s.starts_at >= o.actual_start AND s.ends_at >= s.starts_at;

-- When `length` of work is done within `open`, or NULL if that is too short.
CREATE OR REPLACE FUNCTION dfjsp_internal.worked_off(length interval, open tstzmultirange)
RETURNS timestamptz
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT min(s.ends - s.spare)
            FROM (SELECT upper(t) AS ends, sum(dfjsp_internal.seconds(upper(t) - lower(t)))
                                           OVER (ORDER BY t) - length AS spare
                  FROM unnest(open) t) s
            WHERE s.spare >= '0');
END
$$;

-- When so many seconds of an operation's machining are done, if it goes on at `start` and
-- stands still while `down`.
CREATE OR REPLACE FUNCTION dfjsp_internal.machined_by(
    operation text, machine text, start timestamptz, seconds numeric,
    down tstzmultirange DEFAULT '{}')
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    length CONSTANT interval := make_interval(secs => seconds);
    has_needs CONSTANT boolean := EXISTS (SELECT FROM dfjsp.needs);
    reach interval;
    open tstzmultirange;
    done_at timestamptz;
BEGIN
    -- Working time is dear, and most work ends within the shorter reach.
    FOREACH reach IN ARRAY ARRAY[length * 3 + interval '24 hours',
                                 length * 10 + interval '720 hours'] LOOP
        SELECT dfjsp_internal.working_time(m.calendar_id, start, start + reach) - down INTO open
        FROM dfjsp.machines m WHERE m.machine_id = machine;
        done_at := dfjsp_internal.worked_off(length, CASE WHEN has_needs AND length > '0'
            THEN dfjsp_internal.time_served(operation, machine, 'machining', open) ELSE open END);
        IF done_at IS NOT NULL THEN
            RETURN done_at;
        END IF;
    END LOOP;
    -- As in a run, work that cannot be served goes on without.
    RETURN coalesce(dfjsp_internal.worked_off(length, open), start + length, start);
END
$$;

-- When a machine is down, by the breakdowns that begin before `known`. Work that came to it while
-- it was down is not held up by that: its report shows that the machine works.
CREATE OR REPLACE FUNCTION dfjsp_internal.down_under(
    machine text, came_at timestamptz, known timestamptz)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT coalesce(range_agg(down), '{}')
            FROM unnest((SELECT range_agg(tstzrange(b.starts_at, b.ends_at)) FROM dfjsp.breakdowns b
                         WHERE b.machine_id = machine AND b.starts_at < known)) down
            WHERE lower(down) >= came_at);
END
$$;

-- The times between two instants at which an operation's machining can advance on a machine, by
-- the breakdowns and absences that begin before `known`, or by all.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_to_machine(
    operation text, machine text, since timestamptz, until timestamptz,
    came_at timestamptz DEFAULT '-infinity', known timestamptz DEFAULT NULL)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    open CONSTANT tstzmultirange :=
        dfjsp_internal.working_time(
            (SELECT m.calendar_id FROM dfjsp.machines m WHERE m.machine_id = machine), since, until)
        - dfjsp_internal.down_under(machine, came_at, least(until, known));
BEGIN
    IF open <> '{}' AND EXISTS (SELECT FROM dfjsp.needs) THEN
        RETURN dfjsp_internal.time_served(operation, machine, 'machining', open, known);
    END IF;
    RETURN open;
END
$$;

-- Whether machining of `length` seconds fits before the next break, after a setup that begins at
-- `start` or with the next shift.
CREATE OR REPLACE FUNCTION dfjsp_internal.fits_one_stretch(
    operation text, machine text, start timestamptz, setup numeric, length numeric)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- Two weeks more reach the next shift, also across a works holiday.
    reach CONSTANT timestamptz := start + make_interval(secs => setup + length + 14 * 86400);
    set_up_at timestamptz := start;
    open tstzmultirange;
BEGIN
    IF setup > 0 THEN
        set_up_at := dfjsp_internal.worked_off(
            make_interval(secs => setup),
            dfjsp_internal.time_served(operation, machine, 'setup', dfjsp_internal.working_time(
                (SELECT m.calendar_id FROM dfjsp.machines m WHERE m.machine_id = machine),
                start, reach)));
    END IF;
    open := dfjsp_internal.time_to_machine(operation, machine, set_up_at, reach);
    RETURN length = 0
           OR open @> tstzrange(lower(open), lower(open) + make_interval(secs => length));
END
$$;

-- The seconds of the whole quantity on a machine. Off the routing, the shortest stands in.
CREATE OR REPLACE FUNCTION dfjsp_internal.whole_seconds(operation text, machine text)
RETURNS numeric
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ceil(extract(epoch FROM coalesce(
        (SELECT c.duration FROM dfjsp_internal.machining_times c
         WHERE c.operation_id = operation AND c.machine_id = machine),
        dfjsp_internal.shortest_duration(operation))));
END
$$;

-- The work of the past stints since an instant, in seconds on `machine`.
CREATE OR REPLACE FUNCTION dfjsp_internal.seconds_in_stints(
    operation text, machine text, since timestamptz)
RETURNS numeric
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN coalesce((
        SELECT sum(extract(epoch FROM dfjsp_internal.total_length(dfjsp_internal.time_to_machine(
                       operation, s.machine_id, greatest(s.starts_at, since), s.ends_at,
                       s.starts_at)))
                   * dfjsp_internal.whole_seconds(operation, machine)
                   / nullif(dfjsp_internal.whole_seconds(operation, s.machine_id), 0))
        FROM dfjsp_internal.past_stints s
        WHERE s.operation_id = operation AND s.ends_at > since), 0);
END
$$;

-- The seconds of machining that are left on `machine` once the past stints are taken off, and the
-- time of the count or the delay that they go by.
CREATE OR REPLACE FUNCTION dfjsp_internal.work_left(
    operation text, machine text, OUT seconds numeric, OUT as_of timestamptz)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    whole CONSTANT numeric := dfjsp_internal.whole_seconds(operation, machine);
    o record;
    stint record;
    there numeric;
BEGIN
    SELECT w.actual_machine_id, w.actual_start, w.expected_machine_end, w.expected_reported_at,
           greatest(w.progress_at, w.actual_start) AS counted_at, p.quantity, p.pieces_left,
           w.actual_start IS NOT NULL AND w.expected_machine_end IS NOT NULL AS is_delayed,
           coalesce(w.paused_at, w.resumed_at) IS NOT NULL AS has_stints
    INTO o
    FROM dfjsp.operations w JOIN dfjsp_internal.pieces p USING (operation_id)
    WHERE w.operation_id = operation;

    IF o.is_delayed THEN
        as_of := coalesce(o.expected_reported_at, o.counted_at);
        SELECT s.machine_id, CASE WHEN s.ends_at < as_of THEN as_of ELSE s.starts_at END AS came_at
        INTO stint FROM dfjsp_internal.stints s
        WHERE s.operation_id = operation AND s.starts_at <= as_of AND o.has_stints
        ORDER BY s.place DESC LIMIT 1;
        o.actual_machine_id := coalesce(stint.machine_id, o.actual_machine_id);
        there := dfjsp_internal.whole_seconds(operation, o.actual_machine_id);
        seconds := extract(epoch FROM dfjsp_internal.total_length(dfjsp_internal.time_to_machine(
                       operation, o.actual_machine_id, as_of, o.expected_machine_end,
                       coalesce(stint.came_at, o.actual_start), as_of)));
        seconds := coalesce(seconds * whole / nullif(there, 0), seconds);
    ELSE
        as_of := o.counted_at;
        seconds := whole * trunc(o.pieces_left, 9) / trunc(o.quantity, 9);
    END IF;

    IF o.has_stints THEN
        seconds := seconds - dfjsp_internal.seconds_in_stints(operation, machine, as_of);
    END IF;
    seconds := CASE WHEN seconds < 0 THEN 0 ELSE ceil(seconds) END;
END
$$;
