-- For dfjsp_explain: which operator or tool an operation waits for, while its machine is its own.

-- The times within `span` at which the other work leaves `amount` of these resources. An amount up
-- to 1 must come from one of them.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_spare(
    operation text, resources text[], amount numeric, span tstzrange)
RETURNS tstzmultirange
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH terms (resource_id, during, amount) AS (
        SELECT r.resource_id, t, r.capacity
        FROM dfjsp.resources r,
             unnest(dfjsp_internal.time_present(ARRAY[r.resource_id], lower(span), upper(span))) t
        WHERE r.resource_id = ANY (resources)
        UNION ALL
        SELECT b.resource_id, tstzrange(b.starts_at, b.ends_at), -b.amount
        FROM dfjsp_internal.booked b
        WHERE b.starts_at < upper(span) AND b.ends_at > lower(span)
          AND b.resource_id = ANY (resources) AND b.operation_id <> operation
    ), levels AS (
        SELECT e.at, lead(e.at) OVER in_time AS until, sum(sum(e.change)) OVER in_time AS spare
        FROM terms t,
             LATERAL (SELECT CASE WHEN $3 <= 1 THEN t.resource_id END) s (source),
             LATERAL (VALUES (lower(t.during), t.amount),
                             (upper(t.during), -t.amount)) e (at, change)
        GROUP BY s.source, e.at WINDOW in_time AS (PARTITION BY s.source ORDER BY e.at)
    )
    SELECT coalesce(range_agg(tstzrange(at, until)), '{}') FROM levels WHERE spare >= $3
$$;

-- What keeps a phase from its operators and tools within `span`. The times overlap, and the lowest
-- `turn` is the best reason: other work, then an absence, then the end of a shift.
CREATE OR REPLACE FUNCTION dfjsp_internal.resource_obstacles(
    operation text, machine text, activity text, span tstzrange)
RETURNS TABLE (turn bigint, cause text, skill text, resource_id text, waits_for text,
               during tstzmultirange)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH lacking AS MATERIALIZED (
        SELECT n.*, multirange(span) - dfjsp_internal.time_spare(operation, n.resources, n.amount,
                                                                 span) AS short
        FROM dfjsp_internal.skills_needed(operation, machine, activity) n
        WHERE n.resources IS NOT NULL
    )
    SELECT row_number() OVER (ORDER BY n.kind, n.skill COLLATE "C", x.rank, lower(x.during),
                                       upper(x.during) DESC, x.resource_id COLLATE "C",
                                       x.waits_for COLLATE "C"),
           x.cause, n.skill, x.resource_id, x.waits_for, x.during * n.short
    FROM lacking n
    CROSS JOIN LATERAL (
        SELECT 1, n.kind, b.resource_id, b.operation_id,
               range_agg(tstzrange(b.starts_at, b.ends_at))
        FROM dfjsp_internal.booked b
        WHERE b.starts_at < upper(span) AND b.ends_at > lower(span)
          AND b.resource_id = ANY (n.resources) AND b.operation_id <> operation
        GROUP BY b.resource_id, b.operation_id
        UNION ALL
        SELECT 2, 'absence', a.resource_id, NULL, dfjsp_internal.working_time(
                   r.calendar_id, greatest(a.starts_at, lower(span)), least(a.ends_at, upper(span)))
        FROM dfjsp.absences a JOIN dfjsp.resources r USING (resource_id)
        WHERE a.resource_id = ANY (n.resources) AND tstzrange(a.starts_at, a.ends_at) && span
        UNION ALL
        SELECT 3, 'shift', NULL, NULL, n.short WHERE n.kind = 'operator'
    ) x (rank, cause, resource_id, waits_for, during)
    WHERE NOT isempty(n.short) AND x.during && n.short
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.describe_wait(
    operation text, cause text, skill text, resource_id text, waits_for text, idle boolean)
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format('"%s" is waiting for ', operation)
           || CASE WHEN EXISTS (SELECT FROM dfjsp.resources r WHERE r.resource_id = skill)
                   THEN format('"%s"', skill)
                   -- A skill may be named for the work, and "a turning" is nobody.
                   WHEN skill LIKE '%ing' AND EXISTS (SELECT FROM dfjsp_internal.skilled s
                                                      WHERE s.skill = $3 AND s.kind = 'operator')
                   THEN format('an operator with the skill "%s"', skill)
                   WHEN skill COLLATE "C" ~* '^[aeiou]' THEN 'an ' || skill ELSE 'a ' || skill END
           || format(CASE
                  WHEN cause = 'shift' AND idle THEN ': it cannot begin before the shift ends'
                  WHEN cause = 'shift' THEN ' to come on shift'
                  WHEN cause = 'absence' AND idle
                  THEN ': it does not fit in before "%1$s" is absent'
                  WHEN cause = 'absence' THEN ': "%1$s" is absent'
                  WHEN idle THEN ': "%1$s" is kept free for "%2$s", which goes first'
                  ELSE ': "%1$s" is taken by "%2$s"' END, resource_id, waits_for)
$$;

-- The causes of one wait. As with a machine, time in which all is there goes to the next obstacle,
-- up to `reach`: the work did not fit in before it. If there is none, the work was held back.
CREATE OR REPLACE FUNCTION dfjsp_internal.wait_causes(
    operation text, machine text, activities text[], waiting tstzmultirange, reach timestamptz)
RETURNS TABLE (cause text, waits_for text, detail text, during tstzmultirange)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH obstacles AS MATERIALIZED (
        SELECT a.phase, x.*,
               x.during * waiting - coalesce(range_agg(x.during) OVER (
                   ORDER BY a.phase, x.turn ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING), '{}')
               AS share
        FROM unnest(activities) WITH ORDINALITY a (activity, phase),
             dfjsp_internal.resource_obstacles(operation, machine, a.activity, tstzrange(
                 lower(waiting),
                 greatest(upper(waiting), CASE WHEN a.activity = 'machining' THEN reach END))) x
    )
    SELECT x.cause, x.waits_for,
           dfjsp_internal.describe_wait(operation, x.cause, x.skill, x.resource_id, x.waits_for,
                                        false), x.share
    FROM obstacles x WHERE NOT isempty(x.share)
    UNION ALL
    SELECT coalesce(x.cause, 'held back'), x.waits_for,
           CASE WHEN x.cause IS NOT NULL THEN dfjsp_internal.describe_wait(
               operation, x.cause, x.skill, x.resource_id, x.waits_for, true) END, multirange(gap)
    FROM unnest(waiting - (SELECT coalesce(range_agg(x.share), '{}') FROM obstacles x)) gap
    LEFT JOIN LATERAL (
        SELECT * FROM obstacles x WHERE upper(x.during) > upper(gap)
        ORDER BY lower(x.during * multirange(tstzrange(upper(gap), NULL))), x.phase, x.turn
        LIMIT 1) x ON true
$$;

-- Takes the waits for operators and tools out of time that is put down to `whole`: an operation's
-- setup, its machining, or being held back. `detail` is NULL for what has no such cause.
CREATE OR REPLACE FUNCTION dfjsp_internal.split_off_waits(
    whole text, operation text, times tstzmultirange)
RETURNS TABLE (cause text, waits_for text, detail text, during tstzmultirange)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o CONSTANT dfjsp.operations := (SELECT w FROM dfjsp.operations w
                                    WHERE w.operation_id = operation);
    goes_on CONSTANT timestamptz := coalesce(o.proposed_resume, o.proposed_start);
    paused tstzmultirange;
    worked_until timestamptz;
BEGIN
    IF whole = 'held back' AND upper(times) <= goes_on THEN
        RETURN QUERY
        SELECT * FROM dfjsp_internal.wait_causes(
            operation, o.proposed_machine_id,
            CASE WHEN o.proposed_setup_start < goes_on THEN '{setup,machining}'
                 ELSE '{machining}'::text[] END, times,
            -- A setup that needs nobody is put directly before the start, so it waits with that.
            CASE WHEN NOT EXISTS (SELECT FROM dfjsp_internal.pauses p
                                  WHERE p.operation_id = operation AND p.activity = 'setup')
                 THEN goes_on END);
        RETURN;
    END IF;

    SELECT p.during, p.worked_until INTO paused, worked_until
    FROM dfjsp_internal.pauses p WHERE p.operation_id = operation AND p.activity = whole;
    -- Unattended work pauses only if it was running when its tool went away.
    IF paused IS NULL AND whole = 'machining' AND o.actual_start IS NOT NULL THEN
        paused := times - nullif(
            dfjsp_internal.time_served(operation, o.proposed_machine_id, whole, times), '{}');
    END IF;

    RETURN QUERY
    SELECT whole, NULL, NULL, times - coalesce(paused, '{}')
    UNION ALL
    SELECT w.*
    FROM unnest(paused) t,
         dfjsp_internal.wait_causes(
             operation, o.proposed_machine_id,
             ARRAY[CASE WHEN lower(t) < worked_until THEN whole ELSE 'machining' END],
             times * multirange(t), upper(t)) w
    WHERE times && t;
END
$$;
