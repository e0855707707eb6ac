-- dfjsp_check(): a step that is sent pieces ahead neither starts before them nor ends before the
-- last of them can have passed through it.

-- A sender, and the next step, which may overlap it by the counts as they stand. The sender has
-- `pieces_behind` still to make when those that go ahead are done.
CREATE TYPE dfjsp_internal.handover AS (
    sender_id text, receiver_id text, pieces_ahead numeric, pieces_behind numeric,
    quantity numeric);

CREATE OR REPLACE FUNCTION dfjsp_internal.handovers(work dfjsp_internal.judged[])
RETURNS dfjsp_internal.handover[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
    SELECT ARRAY(
        SELECT (s.operation_id, s.next_id, p.ahead, p.behind, p.quantity)::dfjsp_internal.handover
        FROM (SELECT w.operation_id, w.step, w.send_ahead, w.fitting,
                     lead(w.operation_id) OVER in_job AS next_id,
                     lead(w.step) OVER in_job AS next_step
              FROM unnest(work) w
              -- Rework that was added since the run has not come between them yet.
              WHERE w.stage <> 'deleted'
                AND NOT (w.is_rework AND w.stage = 'unplanned' AND w.planned_status IS NULL)
              WINDOW in_job AS (PARTITION BY w.job_id
                                ORDER BY w.step, w.is_rework, w.operation_id COLLATE "C")) s,
        LATERAL (SELECT trunc(s.send_ahead, 9) AS ahead, trunc(p.quantity, 9) AS quantity,
                        trunc(p.to_make, 9) - trunc(coalesce(o.scrap, 0), 9)
                        - trunc(s.send_ahead, 9) AS behind
                 FROM dfjsp_internal.pieces p JOIN dfjsp.operations o USING (operation_id)
                 WHERE p.operation_id = s.operation_id OFFSET 0) p
        WHERE s.send_ahead IS NOT NULL AND s.fitting = '0' AND s.next_step > s.step
          AND p.behind > 0)
$$;

-- When the plan has an operation machined. What it has booked for running work starts at the run.
CREATE OR REPLACE FUNCTION dfjsp_internal.times_machined(w dfjsp_internal.judged, since timestamptz)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
DECLARE
    calendar text := (SELECT m.calendar_id FROM dfjsp.machines m WHERE m.machine_id = w.machine_id);
    attended tstzmultirange;
BEGIN
    IF w.stage = 'planned' THEN
        SELECT range_agg(tstzrange(b.starts_at, b.ends_at)) INTO attended
        FROM dfjsp_internal.booked b JOIN dfjsp.resources r USING (resource_id)
        WHERE b.operation_id = w.operation_id AND b.activity = 'machining' AND r.kind = 'operator'
          AND b.starts_at < b.ends_at;
    END IF;
    RETURN coalesce(attended, '{(,)}') * CASE WHEN calendar IS NULL
        THEN dfjsp_internal.working_time(NULL, since, w.machine_end)
        ELSE dfjsp_internal.open_times(calendar, since, w.machine_end) END;
END
$$;

-- The first instant by which `length` of the times has passed. NULL if there is none.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_after(times tstzmultirange, length interval)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    to_go float8 := date_part('epoch', length);
    t tstzrange;
BEGIN
    FOR t IN SELECT unnest(times) LOOP
        to_go := to_go - date_part('epoch', upper(t) - lower(t));
        IF to_go <= 0 AND length > '0' THEN
            RETURN upper(t) + make_interval(secs => to_go);
        END IF;
    END LOOP;
    RETURN NULL;
END
$$;

-- The time for some of the job's pieces, on the machine where the plan has an operation.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_for(
    w dfjsp_internal.judged, pieces numeric, quantity numeric)
RETURNS interval
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT make_interval(secs => ceil(
        coalesce(dfjsp_internal.whole_machining(w.operation_id, w.machine_id), 0)
        * pieces / quantity))
$$;

-- The soonest that a sender can have its first pieces done: when no more than `rest` is left.
CREATE OR REPLACE FUNCTION dfjsp_internal.first_pieces_done(s dfjsp_internal.judged, rest interval)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    since CONSTANT timestamptz := coalesce(s.counts_from, s.start);
    times tstzmultirange;
    length interval;
BEGIN
    -- When the pieces of finished work, or those of a count, came off is not known.
    IF s.actual_machine_end IS NOT NULL AND s.stage = 'started' OR s.follows_reports AND (
           SELECT o.good >= o.send_ahead FROM dfjsp.operations o
           WHERE o.operation_id = s.operation_id) THEN
        -- A count may be older than this attempt.
        RETURN least(s.start, (SELECT o.progress_at FROM dfjsp.operations o
                               WHERE o.operation_id = s.operation_id AND s.stage <> 'planned'));
    ELSIF s.stage = 'started' THEN
        times := dfjsp_internal.times_workable(
            s.operation_id, s.machine_id, coalesce(s.resumed_at, s.start), since, s.machine_end);
    ELSE
        times := dfjsp_internal.times_machined(s, since);
    END IF;
    -- Running work may end later than its length says: it overruns, or waits for pieces itself.
    length := least(dfjsp_internal.total_length(times),
                    CASE WHEN s.stage = 'started' AND s.expected_machine_end IS NULL
                         THEN s.duration - s.slack END);
    RETURN coalesce(dfjsp_internal.time_after(times, length - rest), s.start);
END
$$;

-- Where the next step waits for the whole of its sender, there is nothing to ask.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_handovers(
    work dfjsp_internal.judged[], handovers dfjsp_internal.handover[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH pairs AS MATERIALIZED (
        SELECT h.sender_id, h.receiver_id, r.start, r.machine_end, s.edited OR r.edited AS edited,
               r.stage = 'planned' AND s.stage <> 'overtaken' AND NOT r.follows_reports
                   AND (s.stage = 'planned' OR s.actual_start = s.start
                        AND s.expected_machine_end IS NULL) AS is_certain,
               CASE WHEN r.stage = 'planned' THEN s.transfer + dfjsp_internal.first_pieces_done(
                   s, dfjsp_internal.time_for(s, h.pieces_behind, h.quantity)) END AS first_at,
               s.machine_end + s.transfer AS last_at,
               dfjsp_internal.times_machined(r, r.start) AS times,
               least(dfjsp_internal.time_for(r, h.pieces_ahead, h.quantity),
                     CASE WHEN r.stage = 'started' THEN r.duration - r.slack END) AS tail
        FROM unnest(handovers) h
        JOIN unnest(work) s ON s.operation_id = h.sender_id
        JOIN unnest(work) r ON r.operation_id = h.receiver_id
        WHERE r.start < s.machine_end + s.transfer AND s.start <= s.machine_end
          AND r.start <= r.machine_end
          AND (r.stage = 'planned' AND s.stage IN ('planned', 'started', 'overtaken')
               OR r.stage = 'started' AND r.actual_machine_end IS NULL AND s.stage = 'started'
                  AND s.actual_machine_end IS NULL AND r.duration > r.slack
                  -- A delay can give it time to go though it has made all of its pieces.
                  AND (SELECT p.pieces_left > 0 FROM dfjsp_internal.pieces p
                       WHERE p.operation_id = r.operation_id))
    ), faults AS (
        SELECT p.*, ARRAY['before_first_pieces', format(
                   'starts at %s, but its first pieces do not come from "%s" before %s',
                   p.start, p.sender_id, p.first_at)] AS fault
        FROM pairs p WHERE p.start < p.first_at
        UNION ALL
        SELECT p.*, ARRAY['before_last_pieces', format(
                   'ends at %s, but its last pieces come from "%s" at %s and take %s',
                   p.machine_end, p.sender_id, p.last_at, t.tail)]
        FROM pairs p,
        LATERAL (SELECT greatest(least(p.tail, dfjsp_internal.total_length(p.times)), '0')) t (tail)
        WHERE p.machine_end < p.last_at OR t.tail > dfjsp_internal.total_length(
            p.times * multirange(tstzrange(p.last_at, NULL)))
    )
    SELECT x.is_error, CASE WHEN x.is_error THEN f.fault[1] ELSE 'reported_since' END,
           f.receiver_id, format('operation "%s" %s', f.receiver_id, f.fault[2])
    FROM faults f, LATERAL (SELECT f.edited OR f.is_certain IS TRUE AS is_error) x
$$;
