-- dfjsp_check(): a pin is kept where it can be.
--
-- A broken pin is an error if the check finds a way to keep it, and else a warning. What the run
-- said of it counts for nothing. Work gives way to a pinned start unless it is firm: started, with
-- a pinned start of its own, awaited by one, or on a machine or resource that closes, so that it
-- may have no other room.

CREATE TYPE dfjsp_internal.firm_time AS (machine_id text, times tstzmultirange);

-- What each pinned start waits for, as far back as started work or another pinned start.
CREATE OR REPLACE FUNCTION dfjsp_internal.awaited_by_pins(
    pin_ids text[], dependencies dfjsp_internal.dependency[])
RETURNS TABLE (pin_id text, operation_id text)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH RECURSIVE links AS MATERIALIZED (
        SELECT d.before_id, d.after_id FROM unnest(dependencies) d
        WHERE d.before_stage = 'planned'
          AND NOT EXISTS (SELECT FROM unnest(pin_ids) id WHERE id = d.before_id)
    ), awaited (pin_id, operation_id) AS (
        SELECT id, id FROM unnest(pin_ids) id
        UNION
        SELECT a.pin_id, l.before_id FROM awaited a JOIN links l ON l.after_id = a.operation_id
    )
    TABLE awaited
$$;

-- When the `awaited` work is through, if it goes first and one at a time on its planned machines.
-- NULL if that is not by `until`. `lags` has the longest wait that follows each.
CREATE OR REPLACE FUNCTION dfjsp_internal.end_if_hurried(
    awaited dfjsp_internal.judged[], lags interval[], firm dfjsp_internal.firm_time[],
    firm_ids text[], since timestamptz, until timestamptz)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    w dfjsp_internal.judged;
    machined tstzmultirange;
    fitted tstzmultirange;
BEGIN
    FOR i IN 1 .. cardinality(awaited) LOOP
        w := awaited[i];
        IF w.follows_reports AND NOT w.edited
           OR NOT (w.may_pause OR dfjsp_internal.never_pauses(w.operation_id, w.machine_id)) THEN
            RETURN NULL;
        END IF;
        SELECT range_agg(f.times) FILTER (WHERE f.machine_id = w.machine_id),
               range_agg(f.times) FILTER (WHERE f.machine_id = w.fitter_id)
        INTO machined, fitted FROM unnest(firm) f;

        since := dfjsp_internal.end_in_first_gap(w.machine_id, w.operation_id, w.duration, machined,
                                                 firm_ids, greatest(since, w.release_at), until);
        IF w.fitter_id IS NULL OR since IS NULL THEN
            since := since + w.fitting;
        ELSE
            since := dfjsp_internal.end_in_first_gap(w.fitter_id, NULL, w.fitting, fitted, firm_ids,
                                                     since, until);
        END IF;
        since := since + lags[i];
        IF (since <= until) IS NOT TRUE THEN
            RETURN NULL;
        END IF;
    END LOOP;
    RETURN since;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_pins(
    work dfjsp_internal.judged[], bookings dfjsp_internal.booking[],
    dependencies dfjsp_internal.dependency[], run_id bigint, planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH broken AS (
        SELECT w.*, coalesce(planned_at, @extschema@.dfjsp_now()) AS present FROM unnest(work) w
        WHERE w.stage = 'planned'
          AND (w.pinned_machine_id <> w.machine_id OR w.pinned_start <> w.start)
    ), awaited AS (
        -- What one pin alone waits for is its own to move.
        SELECT a.operation_id, CASE WHEN count(*) = 1 THEN min(a.pin_id) END AS pin_id
        FROM dfjsp_internal.awaited_by_pins(
            ARRAY(SELECT w.operation_id FROM unnest(work) w
                  WHERE w.pinned_start IS NOT NULL AND w.stage IN ('planned', 'overtaken')),
            dependencies) a
        GROUP BY a.operation_id
    ), firm AS (
        -- Nothing is planned ahead of started work, and work of no length takes its instant.
        SELECT b.machine_id, b.operation_id, a.pin_id,
               tstzrange(CASE WHEN b.is_open OR b.stage = 'overtaken' THEN b.since END,
                         greatest(b.until, b.since + interval '1 microsecond')) AS span
        FROM unnest(bookings) b LEFT JOIN awaited a USING (operation_id)
        WHERE b.stage <> 'planned' OR a.operation_id IS NOT NULL
           OR b.machine_id IN (TABLE dfjsp_internal.closing_machines)
           OR b.operation_id IN (SELECT k.operation_id FROM dfjsp_internal.booked k
                                 JOIN dfjsp_internal.skilled s USING (skill)
                                 JOIN dfjsp_internal.closing_resources c
                                     ON c.resource_id = s.resource_id)
    ), firm_work AS (
        SELECT ARRAY(SELECT DISTINCT f.operation_id FROM firm f) AS ids
    ), firm_by_machine AS (
        SELECT f.machine_id, range_agg(f.span) AS times FROM firm f GROUP BY f.machine_id
    ), waits AS (
        SELECT d.before_id, d.after_id, d.ready_at FROM unnest(dependencies) d
        UNION ALL
        -- Rework may also wait for the transfer of a later step.
        SELECT NULL, w.operation_id, j.ready_at
        FROM unnest(work) w
        JOIN (SELECT s.job_id, max(s.finish + s.transfer) AS ready_at FROM unnest(work) s
              WHERE s.stage <> 'planned' GROUP BY s.job_id) j USING (job_id)
        WHERE w.stage = 'planned' AND w.is_rework
        UNION ALL
        -- A skipped step was over by the time that a later one began.
        SELECT NULL, p.after_id, dfjsp_internal.seconds(p.lag) + (
                   SELECT min(coalesce(o.actual_start, o.actual_machine_end))
                   FROM dfjsp.operations o WHERE o.job_id = w.job_id AND o.step > w.step)
        FROM unnest(work) w JOIN dfjsp.precedences p ON p.before_id = w.operation_id
        WHERE w.stage = 'skipped'
    ), ready AS (
        SELECT w.after_id AS operation_id, max(w.ready_at) AS ready_at FROM waits w GROUP BY 1
    ), own AS (
        SELECT a.* FROM awaited a
        JOIN broken b ON b.operation_id = a.pin_id AND b.pinned_start >= b.present
    ), own_waits AS (
        SELECT o.pin_id, w.before_id, w.ready_at, (b.pin_id = o.pin_id) IS TRUE AS is_movable
        FROM own o JOIN waits w ON w.after_id = o.operation_id
        LEFT JOIN own b ON b.operation_id = w.before_id
    ), freed AS (
        SELECT f.pin_id, f.machine_id, m.times - range_agg(f.span) AS times,
               m.times - range_agg(f.span) FILTER (WHERE f.operation_id = f.pin_id) AS without_pin
        FROM firm f JOIN firm_by_machine m USING (machine_id)
        WHERE f.operation_id IN (SELECT o.operation_id FROM own o)
        GROUP BY f.pin_id, f.machine_id, m.times
    ), hurried AS MATERIALIZED (
        SELECT b.operation_id, dfjsp_internal.end_if_hurried(
                   m.work, m.lags, f.firm, (TABLE firm_work), greatest(b.present, s.ready_at),
                   b.pinned_start) AS ready_at
        FROM broken b
        JOIN (SELECT l.pin_id, array_agg(w ORDER BY w.start, w.finish, w.operation_id) AS work,
                     array_agg(dfjsp_internal.seconds(l.ready_at - w.finish)
                               ORDER BY w.start, w.finish, w.operation_id) AS lags
              FROM (SELECT o.pin_id, o.before_id, max(o.ready_at) AS ready_at FROM own_waits o
                    WHERE o.is_movable GROUP BY o.pin_id, o.before_id) l
              JOIN unnest(work) w ON w.operation_id = l.before_id
              GROUP BY l.pin_id) m ON m.pin_id = b.operation_id
        JOIN (SELECT f.pin_id, array_agg((f.machine_id, f.times)::dfjsp_internal.firm_time) AS firm
              FROM freed f GROUP BY f.pin_id) f USING (pin_id)
        LEFT JOIN (SELECT o.pin_id, max(o.ready_at) AS ready_at FROM own_waits o
                   WHERE NOT o.is_movable GROUP BY o.pin_id) s USING (pin_id)
    ), tries AS (
        -- Each machine that a broken pin leaves open: may the work go there, and start as pinned?
        SELECT b.operation_id, c.machine_id = b.pinned_machine_id AND CASE
                   WHEN c.machine_id NOT IN (TABLE dfjsp_internal.closing_machines)
                        AND NOT EXISTS (
                            SELECT FROM dfjsp_internal.needs_on(b.operation_id, c.machine_id))
                       THEN true
                   WHEN b.pinned_start IS NOT NULL THEN dfjsp_internal.has_room_at(
                       c.machine_id, b.operation_id, c.duration, m.times, (TABLE firm_work),
                       b.present, b.start)
                   ELSE dfjsp_internal.end_in_first_gap(
                       c.machine_id, b.operation_id, c.duration, m.times, (TABLE firm_work),
                       greatest(b.present, b.release_at, r.ready_at),
                       b.machine_end + CASE WHEN a.operation_id IS NULL
                                            THEN c.duration * 10 + interval '720 hours'
                                            ELSE '0' END) IS NOT NULL
               END AS keeps_machine,
               CASE WHEN (b.pinned_start <> b.start) IS NOT TRUE
                         OR b.pinned_start < greatest(b.present, b.release_at) THEN false
                    WHEN (r.ready_at > b.pinned_start) IS NOT TRUE AND dfjsp_internal.has_room_at(
                        c.machine_id, b.operation_id, c.duration, coalesce(f.without_pin, m.times),
                        (TABLE firm_work), b.present, b.pinned_start) THEN true
                    WHEN h.ready_at IS NOT NULL THEN dfjsp_internal.has_room_at(
                        c.machine_id, b.operation_id, c.duration, coalesce(f.times, m.times),
                        (TABLE firm_work), h.ready_at, b.pinned_start)
               END AS keeps_start,
               NOT b.edited AND c.machine_id IN (SELECT w.machine_id FROM unnest(work) w
                                                 WHERE w.stage = 'deleted')
               OR b.follows_reports AND NOT b.edited
               -- No stretch there may be long enough.
               OR NOT (b.may_pause OR dfjsp_internal.never_pauses(b.operation_id, c.machine_id))
               -- A setup that has begun wins over a pin.
               OR b.actual_setup_start IS NOT NULL
               OR b.pinned_start IS NOT NULL AND EXISTS (
                   SELECT FROM unnest(work) w WHERE w.actual_setup_start IS NOT NULL) AS has_news
        FROM broken b
        CROSS JOIN LATERAL (
            SELECT machine_id, dfjsp_internal.seconds(CASE WHEN b.follows_reports THEN (
                       SELECT l.length + l.slack
                       FROM dfjsp_internal.machining_left(operation_id, machine_id) l)
                   ELSE duration END) AS duration
            FROM dfjsp_internal.machining_times
            WHERE operation_id = b.operation_id AND NOT is_too_long
              AND (b.paused_at IS NULL OR machine_id IN (b.pinned_machine_id, b.machine_id))
              AND (b.pinned_machine_id IS NULL OR machine_id IN (b.pinned_machine_id, b.machine_id))
            OFFSET 0) c
        LEFT JOIN ready r USING (operation_id)
        LEFT JOIN awaited a USING (operation_id)
        LEFT JOIN hurried h USING (operation_id)
        LEFT JOIN firm_by_machine m ON m.machine_id = c.machine_id
        LEFT JOIN freed f ON f.pin_id = b.operation_id AND f.machine_id = c.machine_id
    )
    -- Room that a deletion or a repair has made since the run is news to the plan.
    SELECT p.could_hold IS TRUE
           AND (b.edited OR NOT (SELECT dfjsp_internal.breakdowns_are_news(run_id))),
           'pin_not_kept', b.operation_id,
           format('operation "%s" is pinned to %s, but planned for %s',
                  b.operation_id, p.pinned, p.planned)
    FROM broken b
    LEFT JOIN (SELECT t.operation_id, bool_or(t.keeps_machine) AS keeps_machine,
                      bool_or(t.keeps_start) AS keeps_start
               FROM tries t WHERE t.has_news IS NOT TRUE GROUP BY t.operation_id) t
        USING (operation_id),
    LATERAL (
        SELECT format('"%s"', b.pinned_machine_id), format('"%s"', b.machine_id), t.keeps_machine
        WHERE b.pinned_machine_id <> b.machine_id
        UNION ALL
        SELECT b.pinned_start::text, b.start::text, t.keeps_start WHERE b.pinned_start <> b.start
    ) p (pinned, planned, could_hold)
$$;
