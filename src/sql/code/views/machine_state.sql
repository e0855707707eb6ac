-- What a machine is set up for and when it will be free, by the reports as they stand.

CREATE OR REPLACE FUNCTION dfjsp_internal.setup_seconds(machine text, last_family text, family text)
RETURNS double precision
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN coalesce((
        SELECT ceil(date_part('epoch', s.duration)) FROM dfjsp.setups s
        WHERE s.machine_id = machine AND s.to_family = family
          AND coalesce(s.from_family = last_family, s.from_family IS NULL
                                                    AND family IS DISTINCT FROM last_family)
        ORDER BY s.from_family IS NULL LIMIT 1), 0);
END
$$;

-- The family of the last work that has left the machine, finished or not, and when it came there.
CREATE OR REPLACE FUNCTION dfjsp_internal.last_family_on(machine text)
RETURNS TABLE (family text, since timestamptz)
LANGUAGE plpgsql STABLE ROWS 1 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    (SELECT o.family, coalesce(o.actual_start, o.actual_machine_end, o.actual_end)
     FROM dfjsp.operations o
     WHERE o.actual_machine_id = machine
       AND coalesce(o.actual_machine_end, o.actual_end) IS NOT NULL
       AND NOT EXISTS (SELECT FROM dfjsp_internal.stints s
                       WHERE s.operation_id = o.operation_id AND s.starts_at >= o.actual_start
                       OFFSET 0)
     ORDER BY coalesce(o.actual_machine_end, o.actual_end) DESC LIMIT 1)
    UNION ALL
    SELECT p.family, coalesce(p.started_at, p.ended_at)
    FROM dfjsp_internal.past_work p WHERE p.machine_id = machine
    ORDER BY 2 DESC LIMIT 1;
END
$$;

-- Whether paused work finds a machine as it left it: no other work or setup has been there since.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_still_set_up(operation text, machine text)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    last dfjsp_internal.stints;
BEGIN
    SELECT s.* INTO last
    FROM dfjsp.operations o JOIN dfjsp_internal.stints s USING (operation_id)
    WHERE o.operation_id = operation AND o.paused_at IS NOT NULL ORDER BY s.place DESC LIMIT 1;
    IF last.machine_id IS DISTINCT FROM machine THEN
        RETURN false;
    END IF;
    RETURN NOT EXISTS (
        SELECT FROM dfjsp_internal.last_family_on(machine) f WHERE f.since > last.starts_at
        UNION ALL
        SELECT FROM dfjsp.operations o
        WHERE o.settled IS NOT TRUE AND o.actual_machine_id = machine
          AND o.operation_id <> operation
          AND greatest(o.actual_setup_start, coalesce(o.resumed_at, o.actual_start))
              > last.starts_at);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.is_down(machine text, at timestamptz) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (SELECT FROM dfjsp.breakdowns b
                   WHERE b.machine_id = machine AND b.starts_at <= is_down.at
                     AND coalesce(b.ends_at, 'infinity') > is_down.at);
END
$$;

-- `free_at` is when the running work and a repair will be over. A machine on another calendar than
-- `calendar` also waits for its next shift.
CREATE OR REPLACE FUNCTION dfjsp_internal.machine_states(
    machines text[], calendar text, now timestamptz)
RETURNS TABLE (machine_id text, takes_turns boolean, has_setups boolean, family text,
               free_at timestamptz)
LANGUAGE plpgsql STABLE ROWS 5 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    -- Stands in for a repair without an end, and for a shift that does not come within a week.
    far_off CONSTANT timestamptz := now + interval '8760 hours';
BEGIN
    RETURN QUERY
    WITH in_hand AS MATERIALIZED (
        SELECT DISTINCT ON (o.actual_machine_id) o.actual_machine_id AS machine_id, o.operation_id,
               o.family, o.actual_start IS NOT NULL AND o.paused_at IS NULL AS runs,
               CASE WHEN o.paused_at IS NULL
                    THEN coalesce(o.resumed_at, o.actual_start, o.actual_setup_start)
                    ELSE o.actual_setup_start END AS since
        FROM dfjsp.operations o
        WHERE o.settled IS NOT TRUE AND o.actual_machine_end IS NULL AND o.actual_end IS NULL
          AND coalesce(o.actual_start, o.actual_setup_start) IS NOT NULL
          AND (o.paused_at IS NULL OR o.actual_setup_start >= o.paused_at)
        ORDER BY o.actual_machine_id, 5 DESC
    )
    SELECT m.machine_id, m.kind <> 'subcontractor', s.has_setups,
           CASE WHEN s.has_setups THEN (
               SELECT f.family FROM (SELECT h.family, h.since
                                     UNION ALL
                                     SELECT * FROM dfjsp_internal.last_family_on(m.machine_id)) f
               ORDER BY f.since DESC NULLS LAST LIMIT 1) END,
           greatest(
               now,
               (SELECT w.machine_end FROM dfjsp_internal.work w
                WHERE w.operation_id = h.operation_id AND h.runs AND m.kind <> 'subcontractor'),
               (SELECT max(least(b.ends_at, far_off)) FROM dfjsp.breakdowns b
                WHERE b.machine_id = m.machine_id AND b.starts_at <= now),
               CASE WHEN m.calendar_id IS DISTINCT FROM calendar THEN coalesce(lower(
                   dfjsp_internal.working_time(m.calendar_id, now, now + interval '168 hours')),
                   far_off) END)
    FROM dfjsp.machines m
    CROSS JOIN LATERAL (
        SELECT m.kind <> 'subcontractor'
               AND EXISTS (SELECT FROM dfjsp.setups u WHERE u.machine_id = m.machine_id)
        OFFSET 0) s (has_setups)
    LEFT JOIN in_hand h ON h.machine_id = m.machine_id
    WHERE m.machine_id = ANY (machines);
END
$$;
