-- When a machine does better to stand for a moment than to begin long work: pressing work on its
-- list is about to come, and would be late behind that.

-- When work that waits will be there. NULL unless all that it waits for is under way or has a date.
CREATE OR REPLACE FUNCTION dfjsp_internal.comes_at(operation text, now timestamptz)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- Estimates are wrong by about this share, so a step is given that much longer. Once that has
    -- passed too, nobody can say when it will end.
    overrun CONSTANT double precision := 0.25;
BEGIN
    RETURN (
        SELECT CASE WHEN bool_and((t.until > now) IS TRUE) THEN max(t.until) END
        FROM dfjsp_internal.waits w
        CROSS JOIN LATERAL (
            SELECT coalesce(w.until, (
                SELECT b.ends_at + dfjsp_internal.seconds(w.lag)
                       + overrun * make_interval(
                           secs => (dfjsp_internal.work_left(b.operation_id, b.machine_id)).seconds)
                FROM dfjsp_internal.work b
                WHERE b.operation_id = w.before_id
                  AND (b.actual_machine_end IS NOT NULL
                       OR NOT dfjsp_internal.is_down(b.machine_id, now))
                  AND CASE b.status
                      WHEN 'running' THEN true
                      -- It is due to start, and nothing is in its way.
                      WHEN 'scheduled' THEN coalesce(b.setup_start, b.starts_at) <= now
                          AND dfjsp_internal.estimate_machine_end(NULL, b.machine_id, now) = now
                          AND NOT EXISTS (SELECT FROM dfjsp_internal.waits x
                                          WHERE x.operation_id = b.operation_id OFFSET 0) END))
            OFFSET 0) t (until)
        WHERE w.operation_id = operation);
END
$$;

-- How far an operation may slip behind its plan before its job is late, or one that waits for it.
-- NULL if no due date hangs on it.
CREATE OR REPLACE FUNCTION dfjsp_internal.may_slip(operation text) RETURNS interval
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    deepest CONSTANT integer := 4; -- jobs may wait for each other in turn, so the walk must end
BEGIN
    RETURN (
        WITH RECURSIVE reached (job_id, step, slack, depth) AS (
            SELECT o.job_id, o.step, interval '0', 0
            FROM dfjsp.operations o WHERE o.operation_id = operation
            UNION
            SELECT l.job_id, l.step, r.slack + l.slack, r.depth + 1
            FROM reached r CROSS JOIN LATERAL (
                SELECT l.job_id, l.step,
                       greatest(min(a.proposed_start - l.ends_at - l.lag), '0') AS slack
                FROM (SELECT a.job_id, a.step, b.proposed_end AS ends_at, p.lag
                      FROM dfjsp.operations b
                      JOIN dfjsp.precedences p ON p.before_id = b.operation_id
                      JOIN dfjsp.operations a ON a.operation_id = p.after_id
                      WHERE b.job_id = r.job_id AND b.step >= r.step AND a.job_id <> r.job_id
                      UNION ALL
                      SELECT p.job_id, p.step, b.proposed_end, p.lag
                      FROM dfjsp_internal.part_links p
                      JOIN dfjsp.operations b ON b.operation_id = p.before_id
                      WHERE p.part_id = r.job_id) l
                JOIN dfjsp.operations a USING (job_id, step)
                GROUP BY l.job_id, l.step) l
            WHERE r.depth < deepest
        )
        SELECT min(r.slack + (j.due_at - (SELECT max(o.proposed_end) FROM dfjsp.operations o
                                          WHERE o.job_id = j.job_id)))
        FROM reached r JOIN dfjsp.jobs j USING (job_id)
        WHERE j.weight > 0 AND NOT j.cancelled);
END
$$;

-- The most seconds of other work that a machine should begin now, for the sake of an operation that
-- is not there yet and that the plan has it begin at `begins`. NULL: any.
CREATE OR REPLACE FUNCTION dfjsp_internal.room_before(
    operation text, urgent boolean, begins timestamptz, calendar text, now timestamptz,
    longest_offer double precision)
RETURNS double precision
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- A wait holds up the machine's whole list, so it has to save this many times as much lateness.
    wait_price CONSTANT double precision := 4;
    far_off CONSTANT timestamptz := now + interval '720 hours'; -- working time is dear to work out
    comes CONSTANT timestamptz := dfjsp_internal.comes_at(operation, now);
    wait double precision;
    slip interval;
BEGIN
    IF (comes < far_off) IS NOT TRUE THEN
        RETURN NULL;
    END IF;
    wait := date_part('epoch', dfjsp_internal.total_length(
        dfjsp_internal.working_time(calendar, now, comes)));
    IF (1 + wait_price) * wait >= longest_offer THEN
        RETURN NULL;
    END IF;
    slip := CASE WHEN urgent THEN '0'
                 ELSE dfjsp_internal.seconds(dfjsp_internal.may_slip(operation)) END;
    IF (begins + slip < far_off) IS NOT TRUE THEN
        RETURN NULL;
    END IF;
    -- Other work makes it late by its own length, less the wait and the time to spare after that.
    -- This must not be more than wait_price * wait.
    RETURN (1 + wait_price) * wait + date_part('epoch', dfjsp_internal.total_length(
        dfjsp_internal.working_time(calendar, comes, begins + slip)));
END
$$;

-- The offers that do not stand in the way of pressing work which the machine's list has before them.
CREATE OR REPLACE FUNCTION dfjsp_internal.short_enough(
    offers dfjsp_internal.offer[], here dfjsp.machines, now timestamptz)
RETURNS dfjsp_internal.offer[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    in_sight CONSTANT integer := 5; -- each is dear to ask about, and later ones are far off
BEGIN
    RETURN ARRAY(
        WITH offered AS MATERIALIZED (
            SELECT o AS offer, o.operation_id, o.precedence, o.setup_seconds + o.seconds AS length,
                   -- Another list's work comes after all of this one's.
                   CASE WHEN o.place IS NULL THEN 'infinity'
                        ELSE coalesce(p.proposed_resume, p.proposed_start) END AS planned
            FROM unnest(offers) o JOIN dfjsp.operations p USING (operation_id)
        ), awaited AS MATERIALIZED (
            SELECT a.*, dfjsp_internal.room_before(a.operation_id, a.urgent, a.begins,
                                                   here.calendar_id, now,
                                                   (SELECT max(length) FROM offered)) AS room
            FROM (SELECT o.operation_id, o.planned_priority = 'urgent' AS urgent,
                         o.proposed_start AS planned,
                         coalesce(o.proposed_setup_start, o.proposed_start) AS begins
                  FROM dfjsp.operations o
                  WHERE o.proposed_machine_id = here.machine_id AND o.settled IS NOT TRUE
                    AND o.actual_machine_id IS NULL AND o.pinned_start IS NULL
                    AND o.proposed_start < (SELECT max(planned) FROM offered)
                    AND o.operation_id NOT IN (SELECT operation_id FROM offered)
                    AND o.job_id NOT IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled)
                  ORDER BY o.proposed_start LIMIT in_sight) a
        )
        SELECT f.offer FROM offered f
        WHERE f.precedence = 0 OR NOT EXISTS (
            SELECT FROM awaited a
            WHERE f.length > a.room AND a.planned < f.planned AND (a.urgent OR f.precedence > 1)));
END
$$;
