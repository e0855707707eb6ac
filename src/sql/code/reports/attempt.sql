-- An operation's present attempt: which reports belong to it, and where and when it began.

-- Its reports came after the last attempt was made void or taken back, and are not dated before the
-- last interruption.
CREATE OR REPLACE FUNCTION dfjsp_internal.attempt_bounds(
    o dfjsp.operations, OUT after_id bigint, OUT since timestamptz, OUT is_restart boolean)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    after_id := greatest(o.void_report_id, dfjsp_internal.undone_until(o.operation_id, 'start'));
    since := (SELECT max(i.interrupted_at) FROM dfjsp.interruptions i
              WHERE i.operation_id = o.operation_id);
    is_restart := since IS NOT NULL;
    since := least(coalesce(since, '-infinity'), nullif(o.actual_start, o.implied_start));
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.planned_machine(o dfjsp.operations) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN coalesce(o.proposed_machine_id, o.pinned_machine_id,
                    (SELECT min(m.machine_id) FROM dfjsp.operation_machines m
                     WHERE m.operation_id = o.operation_id HAVING count(*) = 1));
END
$$;

-- Where it began, or would if a report named no machine. actual_machine_id moves on with the work.
CREATE OR REPLACE FUNCTION dfjsp_internal.first_machine(o dfjsp.operations) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    bounds record;
    machine text;
BEGIN
    IF o.actual_start IS NULL THEN
        RETURN coalesce(dfjsp_internal.reported_machine(o), dfjsp_internal.planned_machine(o));
    ELSIF o.actual_start IS DISTINCT FROM o.implied_start THEN
        SELECT r.machine_id INTO machine FROM dfjsp.reports r
        WHERE (r.operation_id, r.kind, r.at) = (o.operation_id, 'start', o.actual_start)
        ORDER BY r.report_id + 0 DESC LIMIT 1;
    ELSE
        bounds := dfjsp_internal.attempt_bounds(o);
        SELECT r.machine_id INTO machine FROM dfjsp.reports r
        WHERE r.operation_id = o.operation_id AND r.kind = 'setup'
          AND r.at BETWEEN bounds.since AND o.actual_start
          AND r.report_id > greatest(bounds.after_id,
                                     dfjsp_internal.undone_until(o.operation_id, 'setup'))
          AND NOT EXISTS (SELECT FROM dfjsp.breakdowns b
                          WHERE b.machine_id = r.machine_id AND b.starts_at <= o.actual_start
                            AND coalesce(b.ends_at, 'infinity') > r.at)
          AND NOT EXISTS (SELECT FROM dfjsp.reports p
                          WHERE (p.operation_id, p.kind, p.at) = (o.operation_id, 'pause', r.at)
                            AND p.report_id < r.report_id)
        ORDER BY r.report_id + 0 DESC LIMIT 1;

        -- A resumption that came first says nothing of where the work was before it.
        IF machine IS NULL AND EXISTS (
            SELECT FROM dfjsp.reports r
            WHERE (r.operation_id, r.kind, r.at) = (o.operation_id, 'resume', o.actual_start)
              AND r.machine_id IS NOT NULL) THEN
            machine := dfjsp_internal.planned_machine(o);
        END IF;
    END IF;
    RETURN coalesce(machine,
                    (SELECT s.machine_id FROM dfjsp_internal.stints s
                     WHERE (s.operation_id, s.place, s.starts_at)
                           = (o.operation_id, 1, o.actual_start)),
                    o.actual_machine_id, dfjsp_internal.planned_machine(o));
END
$$;

-- The earliest report that shows the work to have begun. After a breakdown a pause does not, nor
-- does a count while the machine is down: both tell of the attempt that was lost.
CREATE OR REPLACE FUNCTION dfjsp_internal.implied_start(o dfjsp.operations, machine text)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp
SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    bounds record := dfjsp_internal.attempt_bounds(o);
    until timestamptz := coalesce(o.actual_machine_end, 'infinity');
BEGIN
    IF machine IS NULL THEN
        SELECT i.machine_id INTO machine FROM dfjsp.interruptions i
        WHERE i.operation_id = o.operation_id AND i.interrupted_at = bounds.since;
    END IF;
    RETURN least(
        (SELECT min(r.at) FROM dfjsp.reports r
         WHERE r.operation_id = o.operation_id AND r.kind IN ('pause', 'resume')
           AND r.at BETWEEN bounds.since AND until AND r.report_id + 0 > bounds.after_id
           AND (r.kind = 'resume' OR NOT bounds.is_restart)),
        (SELECT r.at FROM dfjsp.reports r
         WHERE r.operation_id = o.operation_id AND r.kind = 'progress'
           AND r.at > bounds.since AND r.at <= until AND r.report_id + 0 > bounds.after_id
           AND NOT (bounds.is_restart AND EXISTS (
               SELECT FROM dfjsp.breakdowns b
               WHERE b.machine_id = machine AND b.starts_at <= r.at
                 AND coalesce(b.ends_at, 'infinity') > r.at))
         ORDER BY r.at LIMIT 1));
END
$$;

-- Whether a lost attempt's start was only implied. Its operation no longer tells.
CREATE OR REPLACE FUNCTION dfjsp_internal.was_implied(lost dfjsp.interruptions) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT coalesce(bool_and(r.kind <> 'start'), false) FROM dfjsp.reports r
            WHERE r.operation_id = lost.operation_id AND r.at = lost.started_at
              AND r.kind IN ('start', 'progress', 'pause', 'resume'));
END
$$;

-- Whether the attempt of that time had been paused. If so, a start or a setup is for going on.
CREATE OR REPLACE FUNCTION dfjsp_internal.was_paused_by(o dfjsp.operations, until timestamptz)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM dfjsp_internal.stints s
                   WHERE s.operation_id = o.operation_id AND s.starts_at >= o.actual_start
                     AND s.ends_at <= until)
        OR EXISTS (SELECT FROM dfjsp.interruptions i JOIN dfjsp.reports r USING (operation_id)
                   WHERE i.operation_id = o.operation_id AND until < i.interrupted_at
                     AND r.kind = 'pause' AND r.at BETWEEN i.started_at AND until);
END
$$;

-- The machine that a plan has moved paused work to, if it was made between the pause and then.
CREATE OR REPLACE FUNCTION dfjsp_internal.proposed_move(o dfjsp.operations, at timestamptz)
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF (o.proposed_resume >= o.paused_at AND at >= o.paused_at
        AND o.proposed_machine_id <> o.actual_machine_id) IS NOT TRUE
       OR o.actual_setup_start >= o.paused_at THEN
        RETURN NULL;
    END IF;
    RETURN (SELECT m.machine_id FROM dfjsp.machines m
            WHERE m.machine_id = o.proposed_machine_id AND NOT EXISTS (
                SELECT FROM dfjsp.runs r
                WHERE r.run_id = (SELECT a.run_id FROM dfjsp_internal.applied_plan a)
                  AND r.planned_at NOT BETWEEN date_trunc('second', o.paused_at) AND at));
END
$$;
