-- dfjsp_check(): how much machining is left of work that has been counted or paused.

-- When work on a machine could advance: it was up, and someone with each of the skills was there.
-- A machine that was said to be down when the work came onto it has evidently worked.
CREATE OR REPLACE FUNCTION dfjsp_internal.times_workable(
    operation_id text, machine_id text, came_at timestamptz, since timestamptz, until timestamptz)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    times tstzmultirange := dfjsp_internal.open_times(
        (SELECT m.calendar_id FROM dfjsp.machines m WHERE m.machine_id = times_workable.machine_id),
        since, until);
    wanted text;
BEGIN
    times := times - (
        SELECT coalesce(range_agg(stop), '{}')
        FROM unnest((SELECT range_agg(tstzrange(to_timestamp(ceil(date_part('epoch', b.starts_at))),
                                                to_timestamp(ceil(date_part('epoch', b.ends_at)))))
                     FROM dfjsp.breakdowns b WHERE b.machine_id = times_workable.machine_id)) stop
        WHERE lower(stop) >= came_at);
    FOR wanted IN SELECT DISTINCT n.skill FROM dfjsp_internal.needs_on(operation_id, machine_id) n
                  WHERE n.during <> 'setup'
    LOOP
        times := times * (
            SELECT coalesce(range_agg(dfjsp_internal.times_there(s.resource_id, since, until)),
                            '{}')
            FROM dfjsp_internal.skilled s WHERE s.skill = wanted);
    END LOOP;
    RETURN times;
END
$$;

-- In seconds. Work on a machine that is not listed takes the operation's shortest time.
CREATE OR REPLACE FUNCTION dfjsp_internal.whole_machining(operation_id text, machine_id text)
RETURNS numeric
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
BEGIN
    RETURN (SELECT ceil(extract(epoch FROM t.duration)) FROM dfjsp_internal.machining_times t
            WHERE t.operation_id = whole_machining.operation_id
            ORDER BY (t.machine_id = whole_machining.machine_id) IS NOT TRUE, t.duration LIMIT 1);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.takes_too_long(operation_id text, machine_id text)
RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
    SELECT t.is_too_long FROM dfjsp_internal.machining_times t
    WHERE t.operation_id = takes_too_long.operation_id AND t.machine_id = takes_too_long.machine_id
$$;

-- The `length` that is left on a machine: now, or for running work as of `since`, a time in its
-- last stint. An estimate is given by the newest count or delay, or else at the start, and the
-- stints since then come off it. The length may be out by `slack`, because what is left is rounded
-- each time that it is scaled to another machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.machining_left(
    id text, planned_machine_id text, OUT since timestamptz, OUT length interval,
    OUT slack interval)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
DECLARE
    o dfjsp.operations;
    stint record;
    here CONSTANT numeric := dfjsp_internal.whole_machining(id, planned_machine_id);
    there numeric;
    estimated_at timestamptz;
    is_delayed boolean;
    -- Both are in seconds on the planned machine.
    rest numeric;
    doubt numeric := 0;
    expected tstzmultirange;
BEGIN
    SELECT * INTO o FROM dfjsp.operations WHERE operation_id = id;
    SELECT ceil(here * trunc(p.pieces_left, 9) / trunc(p.quantity, 9)) INTO rest
    FROM dfjsp_internal.pieces p WHERE p.operation_id = id;
    is_delayed := o.expected_machine_end IS NOT NULL;
    estimated_at := to_timestamp(ceil(date_part('epoch', greatest(
        o.actual_start, CASE WHEN is_delayed THEN o.expected_reported_at ELSE o.progress_at END))));

    FOR stint IN
        SELECT s.machine_id, s.ends_at IS NULL AS is_open,
               to_timestamp(ceil(date_part('epoch', s.starts_at))) AS came_at,
               greatest(to_timestamp(ceil(date_part('epoch', s.starts_at))), estimated_at) AS since,
               to_timestamp(ceil(date_part('epoch', s.ends_at))) AS until,
               lead(s.starts_at) OVER (ORDER BY s.place) AS next_at
        FROM dfjsp_internal.stints s WHERE s.operation_id = id AND s.starts_at >= o.actual_start
        ORDER BY s.place
    LOOP
        CONTINUE WHEN stint.next_at <= estimated_at;
        there := dfjsp_internal.whole_machining(id, stint.machine_id);
        IF there <> here THEN
            -- A share of no time at all says nothing about the time elsewhere.
            doubt := doubt + CASE there WHEN 0 THEN here ELSE 1 + ceil(here / there) END;
        END IF;
        there := coalesce(here / nullif(there, 0), 1);
        IF is_delayed THEN
            -- Which of the breakdowns and absences were known when it was given, nobody can say.
            expected := dfjsp_internal.open_times(
                (SELECT m.calendar_id FROM dfjsp.machines m WHERE m.machine_id = stint.machine_id),
                estimated_at, to_timestamp(ceil(date_part('epoch', o.expected_machine_end))));
            rest := there * extract(epoch FROM dfjsp_internal.total_length(
                expected * dfjsp_internal.times_workable(id, stint.machine_id, stint.came_at,
                                                         lower(expected), upper(expected))));
            doubt := doubt + there * extract(epoch FROM dfjsp_internal.total_length(expected))
                     - rest;
            is_delayed := false;
        END IF;
        IF stint.is_open THEN
            since := stint.since;
        ELSE
            rest := rest - there * extract(epoch FROM dfjsp_internal.total_length(
                dfjsp_internal.times_workable(id, stint.machine_id, stint.came_at, stint.since,
                                              stint.until)));
        END IF;
    END LOOP;

    IF o.actual_start IS NOT NULL AND o.paused_at IS NULL THEN
        since := coalesce(since, estimated_at);
    END IF;
    length := make_interval(secs => CASE WHEN rest < 0 THEN 0 ELSE ceil(round(rest, 6)) END);
    slack := make_interval(secs => ceil(round(doubt, 6)));
END
$$;

-- Gives each operation the length that its pieces take, and paused work the pins that count for it.
CREATE OR REPLACE FUNCTION dfjsp_internal.in_pieces(
    work dfjsp_internal.judged[], planned_at timestamptz)
RETURNS dfjsp_internal.judged[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
DECLARE
    w dfjsp_internal.judged;
    completed dfjsp_internal.judged[] := ARRAY[]::dfjsp_internal.judged[];
BEGIN
    FOREACH w IN ARRAY work LOOP
        IF w.goes_by_piece THEN
            SELECT t.duration, t.is_too_long INTO w.duration, w.is_too_long
            FROM dfjsp_internal.machining_times t
            WHERE t.operation_id = w.operation_id AND t.machine_id = w.machine_id;
        END IF;
        IF w.follows_reports AND w.actual_machine_end IS NULL
           AND (w.duration IS NOT NULL OR w.stage = 'started') THEN
            SELECT l.since, l.length, l.slack INTO w.counts_from, w.duration, w.slack
            FROM dfjsp_internal.machining_left(w.operation_id, w.machine_id) l;
        END IF;
        -- A pin was for the first start, unless it is for a time after the pause.
        IF w.paused_at IS NOT NULL AND (w.pinned_start > w.paused_at) IS NOT TRUE THEN
            w.pinned_start := NULL;
            IF NOT EXISTS (SELECT FROM dfjsp.breakdowns b
                           WHERE b.machine_id = w.actual_machine_id AND b.starts_at <= planned_at
                             AND coalesce(b.ends_at, 'infinity') > planned_at) THEN
                w.pinned_machine_id := NULL;
            END IF;
        END IF;
        completed := completed || w;
    END LOOP;
    RETURN completed;
END
$$;
