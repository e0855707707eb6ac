-- Which of a machine's offers find their operators and tools now, by the reports as they stand.

-- Offers are taken by `precedence`, then by `turn`.
CREATE TYPE dfjsp_internal.offer AS (
    precedence integer, -- 0: set up, or pinned to this time. 1: urgent. 2: the rest
                        -- 3: work that would run dry
    turn timestamptz,
    place bigint,       -- in the asking machine's own list
    operation_id text,
    job_id text,
    activity text,
    planned_machine_id text,
    setup_seconds double precision,
    seconds double precision,
    begins timestamptz, -- in the plan, with its setup, and put back by any time to spare
    is_paused boolean,
    scarce_setters boolean -- whether it was priced for them
);

-- Work that has operators and tools, or wants them. Claims are served by `precedence`, then by
-- `begins`.
CREATE TYPE dfjsp_internal.claim AS (
    standing text,      -- started, due (the plan has it set up by now) or offered
    precedence integer,
    begins timestamptz,
    operation_id text,
    machine_id text,
    attended text,      -- the phase whose operators it needs now, if any
    equipped text[],    -- the phases whose tools it needs
    operator text
);

-- So much of one skill, from these resources, the likeliest first.
CREATE TYPE dfjsp_internal.demand AS (amount numeric, resources text[]);

-- The seconds of setup that an operation needs after the last work that has left a machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.setup_needed(operation text, family text, machine text)
RETURNS double precision
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF dfjsp_internal.is_still_set_up(operation, machine) THEN
        RETURN 0;
    END IF;
    RETURN coalesce((SELECT ceil(date_part('epoch', c.setup)) FROM dfjsp.operation_machines c
                     WHERE c.operation_id = operation AND c.machine_id = machine), 0)
           + CASE WHEN family IS NULL THEN 0 ELSE dfjsp_internal.setup_seconds(
                 machine, (SELECT f.family FROM dfjsp_internal.last_family_on(machine) f), family)
             END;
END
$$;

-- Whether a setup that began at `since` has had less work than it needs.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_setting_up(
    operation text, family text, machine text, calendar text, since timestamptz, now timestamptz)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    length CONSTANT interval :=
        make_interval(secs => dfjsp_internal.setup_needed(operation, family, machine));
BEGIN
    IF now - since < length THEN
        RETURN true;
    END IF;
    RETURN length > dfjsp_internal.total_length(dfjsp_internal.time_served(
        operation, machine, 'setup', dfjsp_internal.working_time(calendar, since, now)
        - (SELECT coalesce(range_agg(tstzrange(b.starts_at, b.ends_at)), '{}')
           FROM dfjsp.breakdowns b WHERE b.machine_id = machine)));
END
$$;

-- What goes before the offers of `here`. What that machine has in hand does not: it must end first.
CREATE OR REPLACE FUNCTION dfjsp_internal.other_claims(
    here dfjsp.machines, now timestamptz, at_work text[], scarce_setters boolean)
RETURNS SETOF dfjsp_internal.claim
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    WITH shop AS MATERIALIZED (
        SELECT m.machine_id, m.calendar_id, m.kind <> 'subcontractor' AS takes_turns,
               (m.calendar_id IS NULL OR m.calendar_id = ANY (at_work))
               AND NOT dfjsp_internal.is_down(m.machine_id, now) AS works
        FROM dfjsp.machines m WHERE m.machine_id <> here.machine_id OR m.kind = 'subcontractor'
    ), begun AS MATERIALIZED (
        -- Other work that begins on a machine ends what was there.
        SELECT DISTINCT ON (m.machine_id, CASE WHEN NOT m.takes_turns THEN o.operation_id END)
               m.*, o.operation_id, o.family, o.operator, r.runs,
               CASE WHEN r.runs THEN coalesce(o.resumed_at, o.actual_start)
                    ELSE o.actual_setup_start END AS since
        FROM dfjsp.operations o JOIN shop m ON m.machine_id = o.actual_machine_id
        CROSS JOIN LATERAL (SELECT o.actual_start IS NOT NULL AND o.paused_at IS NULL) r (runs)
        WHERE o.settled IS NOT TRUE AND o.actual_machine_end IS NULL AND o.actual_end IS NULL
          AND (r.runs
               OR o.actual_setup_start >= coalesce(o.paused_at, '-infinity')
                  AND o.job_id NOT IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled)
                  AND o.actual_machine_id = dfjsp_internal.reported_machine(o)
                  AND NOT (m.takes_turns AND EXISTS (
                      SELECT FROM dfjsp_internal.last_family_on(m.machine_id) f
                      WHERE f.since > o.actual_setup_start)))
        ORDER BY m.machine_id, CASE WHEN NOT m.takes_turns THEN o.operation_id END, since DESC
    ), due AS MATERIALIZED (
        SELECT m.machine_id, o.operation_id, o.family,
               o.proposed_setup_start + CASE WHEN scarce_setters AND o.pinned_start IS NULL
                   THEN dfjsp_internal.time_to_spare(
                       o.job_id, o.step, coalesce(o.proposed_resume, o.proposed_start))
                   ELSE '0' END AS begins,
               CASE WHEN o.pinned_start IS NOT NULL THEN 0
                    WHEN o.planned_priority = 'urgent' THEN 1 ELSE 2 END AS precedence
        FROM dfjsp.operations o JOIN shop m ON m.machine_id = o.proposed_machine_id
        WHERE o.settled IS NOT TRUE AND o.proposed_setup_start <= now
          AND (o.actual_machine_id IS NULL OR o.proposed_resume >= o.paused_at)
          AND m.works AND m.takes_turns
          AND m.machine_id NOT IN (SELECT b.machine_id FROM begun b)
    ), stops AS MATERIALIZED (
        SELECT b.machine_id, b.starts_at FROM dfjsp.breakdowns b WHERE b.starts_at > now
        UNION ALL
        SELECT o.proposed_machine_id,
               coalesce(o.proposed_setup_start, o.proposed_resume, o.proposed_start)
        FROM dfjsp.operations o WHERE o.settled IS NOT TRUE AND o.pinned_start > now
    )
    SELECT 'started', -1, b.since, b.operation_id, b.machine_id,
           CASE WHEN NOT b.works THEN NULL
                WHEN b.runs THEN 'machining'
                WHEN dfjsp_internal.is_setting_up(b.operation_id, b.family, b.machine_id,
                                                  b.calendar_id, b.since, now) THEN 'setup' END,
           ARRAY[CASE WHEN b.runs THEN 'machining' ELSE 'setup' END], b.operator
    FROM begun b
    UNION ALL
    -- People are kept only for a setup that its own machine would be offered, or both would wait.
    SELECT 'due', d.precedence, d.begins, d.operation_id, d.machine_id, 'setup',
           '{setup,machining}', NULL
    FROM (SELECT DISTINCT machine_id FROM due) m
    CROSS JOIN LATERAL (
        SELECT d.*, dfjsp_internal.setup_needed(d.operation_id, d.family, d.machine_id) AS seconds
        FROM (SELECT * FROM due d WHERE d.machine_id = m.machine_id
              ORDER BY d.precedence, d.begins, d.operation_id COLLATE "C" OFFSET 0) d
        WHERE NOT EXISTS (SELECT FROM dfjsp_internal.waits w
                          WHERE w.operation_id = d.operation_id OFFSET 0)
          AND EXISTS (SELECT FROM dfjsp_internal.operation_status s
                      JOIN dfjsp.operation_machines c USING (operation_id, machine_id)
                      WHERE s.operation_id = d.operation_id AND s.status IN ('scheduled', 'paused')
                      OFFSET 0)
        LIMIT 1) d
    WHERE d.seconds > 0 AND NOT EXISTS (
        SELECT FROM stops x
        WHERE CASE WHEN x.machine_id = d.machine_id
                   THEN x.starts_at < dfjsp_internal.estimate_machine_end(
                       d.operation_id, d.machine_id, now + d.seconds * interval '1 second') END);
END
$$;

-- `taken` once the demands are met too. It is NULL if they cannot be, unless the work has started:
-- that takes what there is. `capacity` and `taken` are amounts by resource.
CREATE OR REPLACE FUNCTION dfjsp_internal.meet_demands(
    capacity jsonb, taken jsonb, demands dfjsp_internal.demand[], started boolean)
RETURNS jsonb
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    demand dfjsp_internal.demand;
    resource text;
    used numeric;
    spare numeric;
    in_pieces boolean;
BEGIN
    <<each_demand>>
    FOREACH demand IN ARRAY demands LOOP
        FOREACH in_pieces IN ARRAY '{false,true}'::boolean[] LOOP
            EXIT WHEN in_pieces AND demand.amount <= 1 AND NOT started;
            FOREACH resource IN ARRAY demand.resources LOOP
                used := coalesce((taken -> resource)::numeric, 0);
                spare := (capacity -> resource)::numeric - used;
                IF spare >= demand.amount OR in_pieces AND spare > 0 THEN
                    taken := taken || jsonb_build_object(resource,
                                                         used + least(spare, demand.amount));
                    demand.amount := demand.amount - spare;
                    CONTINUE each_demand WHEN demand.amount <= 0;
                END IF;
            END LOOP;
        END LOOP;
        IF NOT started THEN
            RETURN NULL;
        END IF;
    END LOOP;
    RETURN taken;
END
$$;

-- An offer needs the operators of its first phase, and all of its tools.
CREATE OR REPLACE FUNCTION dfjsp_internal.served_offers(
    offers dfjsp_internal.offer[], here dfjsp.machines, now timestamptz)
RETURNS dfjsp_internal.offer[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    at_work CONSTANT text[] := ARRAY(
        SELECT c.calendar_id FROM dfjsp.calendars c
        WHERE dfjsp_internal.working_time(c.calendar_id, now, now + interval '1 second') @> now);
    present CONSTANT jsonb := (
        SELECT coalesce(jsonb_object_agg(r.resource_id, r.capacity), '{}') FROM dfjsp.resources r
        WHERE (r.calendar_id IS NULL OR r.calendar_id = ANY (at_work))
          AND NOT EXISTS (SELECT FROM dfjsp.absences a
                          WHERE a.resource_id = r.resource_id AND a.starts_at <= now
                            AND coalesce(a.ends_at, 'infinity') > now));
    work record;
    taken jsonb := '{}'::jsonb;
    with_it jsonb;
    unserved text[] := '{}'::text[];
BEGIN
    FOR work IN
        WITH claims AS MATERIALIZED (
            SELECT * FROM dfjsp_internal.other_claims(here, now, at_work,
                                                      (offers[1]).scarce_setters)
            UNION ALL
            SELECT 'offered', o.precedence, CASE WHEN o.setup_seconds > 0 OR o.precedence > 0
                                                 THEN o.begins ELSE '-infinity' END,
                   o.operation_id, here.machine_id,
                   CASE WHEN o.setup_seconds > 0 THEN 'setup'
                        WHEN o.seconds > 0 THEN 'machining' END,
                   ARRAY[CASE WHEN o.setup_seconds > 0 THEN 'setup' END,
                         CASE WHEN o.seconds > 0 THEN 'machining' END], NULL
            FROM unnest(offers) o
        ), needed AS MATERIALIZED (
            SELECT c.*, n.*
            FROM claims c
            CROSS JOIN LATERAL (
                SELECT n.skill,
                       sum(trunc(n.amount, 9)) FILTER (WHERE n.during <> 'machining') AS setup,
                       sum(trunc(n.amount, 9)) FILTER (WHERE n.during <> 'setup') AS machining
                FROM (SELECT * FROM dfjsp.needs n
                      WHERE n.operation_id = c.operation_id
                        AND coalesce(n.machine_id, c.machine_id) = c.machine_id
                      UNION ALL
                      SELECT * FROM dfjsp.needs n
                      WHERE n.operation_id IS NULL AND n.machine_id = c.machine_id) n
                GROUP BY n.skill) n
        ), holders AS MATERIALIZED (
            -- Those who can do least go first, which leaves the most open to other work.
            SELECT s.skill, min(s.kind) AS kind,
                   array_agg(s.resource_id ORDER BY coalesce(k.skills, 0),
                                                    s.resource_id COLLATE "C")
                       FILTER (WHERE present ? s.resource_id) AS resources
            FROM dfjsp_internal.skilled s
            LEFT JOIN (SELECT resource_id, count(*) AS skills FROM dfjsp.skills
                       GROUP BY resource_id) k USING (resource_id)
            WHERE s.skill = ANY (ARRAY(SELECT DISTINCT skill FROM needed))
            GROUP BY s.skill
        ), demands AS (
            SELECT n.standing, n.precedence, n.begins, n.operation_id, n.skill, h.kind, a.amount,
                   n.operator = ANY (h.resources) AS is_named,
                   bool_or(h.resources IS NULL AND h.kind IS NOT NULL)
                       OVER (PARTITION BY n.standing, n.operation_id) AS is_paused,
                   coalesce(cardinality(h.resources), 0) AS choices,
                   CASE WHEN n.standing <> 'started' THEN coalesce(h.resources, '{}')
                        WHEN n.operator = ANY (h.resources)
                        THEN n.operator || CASE WHEN a.amount > 1 THEN h.resources END
                        ELSE ARRAY(SELECT b.resource_id FROM dfjsp_internal.booked b
                                   WHERE b.operation_id = n.operation_id AND b.skill = n.skill
                                     AND b.resource_id = ANY (h.resources)
                                   ORDER BY b.ends_at <= now, b.starts_at) || h.resources
                   END AS resources
            FROM needed n LEFT JOIN holders h USING (skill)
            -- A skill that nobody has counts as a missing tool, so that nothing is set up in vain.
            CROSS JOIN LATERAL (
                SELECT CASE WHEN h.kind = 'operator' THEN ARRAY[n.attended] ELSE n.equipped END
            ) p (phases)
            CROSS JOIN LATERAL (
                SELECT greatest(CASE WHEN 'setup' = ANY (p.phases) THEN n.setup END,
                                CASE WHEN 'machining' = ANY (p.phases) THEN n.machining END)
            ) a (amount)
            WHERE a.amount IS NOT NULL
        )
        SELECT d.standing, d.operation_id,
               array_agg((d.amount, d.resources)::dfjsp_internal.demand
                         ORDER BY d.choices, d.amount DESC, d.skill COLLATE "C") AS demands
        FROM demands d
        WHERE NOT (d.standing = 'started' AND d.is_paused AND d.kind = 'operator')
        GROUP BY d.standing, d.operation_id, d.precedence, d.begins
        ORDER BY d.precedence, bool_or(d.is_named) IS NOT TRUE,
                 CASE WHEN d.standing = 'started' THEN min(d.choices) END, d.begins,
                 d.standing = 'due', d.operation_id COLLATE "C"
    LOOP
        with_it := dfjsp_internal.meet_demands(present, taken, work.demands,
                                               work.standing = 'started');
        IF work.standing <> 'offered' THEN
            taken := coalesce(with_it, taken);
        ELSIF with_it IS NULL THEN
            unserved := unserved || work.operation_id;
        END IF;
    END LOOP;
    RETURN ARRAY(SELECT o FROM unnest(offers) o WHERE o.operation_id <> ALL (unserved));
END
$$;
