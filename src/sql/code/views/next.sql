-- What a machine or fitter should take now. The plan says what matters most, and the reports say
-- what is there.

-- Planned machining that has not started. Only the first of a job can be ready.
CREATE OR REPLACE VIEW dfjsp_internal.listed_work AS
WITH open_work AS MATERIALIZED (
    SELECT o.operation_id, o.job_id, o.step, o.family, o.planned_priority = 'urgent' AS urgent,
           o.pinned_machine_id, o.pinned_start, o.proposed_machine_id, o.proposed_start,
           o.proposed_end, coalesce(o.proposed_setup_start, o.proposed_start) AS begins,
           o.rework_of IS NOT NULL AS is_rework,
           coalesce(o.actual_start, o.actual_machine_end, o.actual_end) IS NOT NULL AS begun,
           CASE WHEN o.actual_setup_start IS NOT NULL AND o.actual_start IS NULL
                     AND o.actual_machine_id = dfjsp_internal.reported_machine(o)
                THEN o.actual_machine_id END AS set_up_on
    FROM dfjsp.operations o WHERE o.settled IS NOT TRUE
), unstarted AS MATERIALIZED (
    -- Rework comes directly after its step. A step before one that has begun is a missed scan.
    SELECT o.*, 2 * o.step::bigint + o.is_rework::integer AS turn_in_job
    FROM open_work o
    WHERE o.proposed_start IS NOT NULL AND NOT o.begun
      AND NOT EXISTS (SELECT FROM open_work b
                      WHERE b.job_id = o.job_id AND b.begun AND b.step > o.step AND NOT o.is_rework)
)
SELECT o.operation_id, o.job_id, o.step, o.family, o.urgent, o.pinned_machine_id, o.pinned_start,
       o.set_up_on IS NOT NULL AS is_set_up,
       coalesce(o.set_up_on, o.proposed_machine_id) AS machine_id, o.begins, o.proposed_start,
       o.proposed_end,
       (o.job_id, o.turn_in_job) IN (SELECT job_id, min(turn_in_job) FROM unstarted GROUP BY job_id)
           AS is_first
FROM unstarted o;

CREATE OR REPLACE FUNCTION dfjsp_internal.machining_offers(
    here dfjsp.machines, now timestamptz, scarce_setters boolean)
RETURNS SETOF dfjsp_internal.offer
-- Each candidate looks up its job and its precedences, and a scan of a small table takes far longer.
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
DECLARE
    -- An offer's turn is its planned start, put back by these multiples of what it takes here. They
    -- were chosen on the benchmark's two simulated floors.
    setup_price CONSTANT double precision := 4;     -- a setup delays all that waits for the machine
    guest_price CONSTANT double precision := 2.5;   -- another list's work delays this list's
    slowness_price CONSTANT double precision := 20; -- a slower machine loses capacity for good
    -- Work changes lists only to end sooner by this share of its length, and by its slowness.
    least_gain CONSTANT double precision := 0.8;
    -- A scarce setter's time is dearer, but is shared among the ready work of a family. Work waits
    -- some setups for them, and nobody calls them to another list's work.
    setter_price CONSTANT double precision := 14;
    setter_wait CONSTANT double precision := CASE WHEN scarce_setters THEN 3 ELSE 0 END;
BEGIN
    RETURN QUERY
    WITH listed AS MATERIALIZED (
        SELECT l.*, c.length_here, c.own_setup,
               CASE WHEN l.machine_id = here.machine_id THEN row_number() OVER (
                   ORDER BY l.machine_id <> here.machine_id, NOT l.is_set_up, l.proposed_start,
                            l.proposed_end, l.step, l.operation_id COLLATE "C") END AS place
        FROM (TABLE dfjsp_internal.listed_work OFFSET 0) l
        LEFT JOIN LATERAL (
            SELECT ceil(date_part('epoch', c.duration)), ceil(date_part('epoch', c.setup))
            FROM dfjsp.operation_machines c
            WHERE l.is_first AND c.operation_id = l.operation_id AND c.machine_id = here.machine_id
            OFFSET 0) c (length_here, own_setup) ON true
        WHERE l.is_first OR l.machine_id = here.machine_id
    ), states AS MATERIALIZED (
        SELECT * FROM dfjsp_internal.machine_states(
            here.machine_id || ARRAY(SELECT DISTINCT l.machine_id FROM listed l
                                     WHERE l.length_here IS NOT NULL), here.calendar_id, now)
    ), setups AS MATERIALIZED (
        -- By machine, the seconds that each family would need there.
        SELECT s.machine_id, jsonb_object_agg(f.family, dfjsp_internal.setup_seconds(
                   s.machine_id, s.family, f.family)) AS seconds
        FROM states s, (SELECT DISTINCT l.family FROM listed l
                        WHERE l.length_here IS NOT NULL AND l.family IS NOT NULL) f
        WHERE s.has_setups GROUP BY s.machine_id
    ), ready AS MATERIALIZED (
        -- With when each would end where it is planned, if that machine took only what is ready.
        SELECT l.*, t.length_there,
               date_part('epoch', s.free_at - now)
               + CASE WHEN s.takes_turns THEN sum(t.setup_there + t.length_there) OVER in_list
                      ELSE t.setup_there + t.length_there END
               + (1 + setter_wait) * coalesce((u.seconds -> l.family)::float8, 0) AS ends_there,
               count(*) FILTER (WHERE l.place IS NOT NULL) OVER (PARTITION BY l.family) AS alike
        FROM (SELECT * FROM listed l
              WHERE l.is_first AND l.machine_id IN (SELECT s.machine_id FROM states s) OFFSET 0) l
        JOIN states s USING (machine_id)
        LEFT JOIN setups u USING (machine_id)
        LEFT JOIN LATERAL (
            SELECT c.duration, c.setup FROM dfjsp.operation_machines c
            WHERE c.operation_id = l.operation_id AND c.machine_id = l.machine_id
            OFFSET 0) c ON true
        CROSS JOIN LATERAL (
            SELECT coalesce(ceil(date_part('epoch', c.duration)), l.length_here),
                   CASE WHEN l.is_set_up THEN 0 ELSE coalesce(ceil(date_part('epoch', c.setup)), 0)
                   END) t (length_there, setup_there)
        WHERE NOT EXISTS (SELECT FROM dfjsp_internal.waits w
                          WHERE w.operation_id = l.operation_id OFFSET 0)
        WINDOW in_list AS (PARTITION BY l.machine_id
                           ORDER BY NOT l.is_set_up, l.proposed_start, l.operation_id COLLATE "C")
    ), stops AS MATERIALIZED (
        SELECT b.starts_at, NULL::bigint AS place FROM dfjsp.breakdowns b
        WHERE b.machine_id = here.machine_id AND b.starts_at > now
          AND coalesce(b.ends_at, 'infinity') > b.starts_at
        UNION ALL
        SELECT l.begins, l.place FROM listed l WHERE l.place IS NOT NULL AND l.pinned_start > now
    )
    SELECT CASE WHEN r.is_set_up OR r.pinned_start IS NOT NULL THEN 0
                WHEN r.urgent THEN 1 ELSE 2 END,
           r.proposed_start + p.spare + interval '1 second' * (
               CASE WHEN r.is_set_up OR NOT scarce_setters THEN setup_price * t.setup
                    ELSE setter_price * (r.own_setup
                                         + (t.setup - r.own_setup) / greatest(r.alike, 1))
               END
               + CASE WHEN r.place IS NULL
                      THEN guest_price * r.length_here + slowness_price * t.slowness ELSE 0 END),
           r.place, r.operation_id, r.job_id, 'machining', r.machine_id, t.setup, r.length_here,
           r.begins + p.spare
    FROM ready r
    JOIN states s ON s.machine_id = here.machine_id
    CROSS JOIN dfjsp.settings policy
    CROSS JOIN LATERAL (
        SELECT CASE WHEN r.is_set_up THEN 0 ELSE r.own_setup + coalesce((
                   (SELECT u.seconds FROM setups u WHERE u.machine_id = here.machine_id)
                   -> r.family)::float8, 0) END,
               greatest(r.length_here - r.length_there, 0) OFFSET 0) t (setup, slowness)
    CROSS JOIN LATERAL (
        SELECT CASE WHEN scarce_setters AND r.length_here IS NOT NULL AND r.pinned_start IS NULL
                    THEN dfjsp_internal.time_to_spare(r.job_id, r.step, r.proposed_start)
                    ELSE '0' END OFFSET 0) p (spare)
    WHERE r.length_here IS NOT NULL
      -- Work that is held back on purpose waits for its time.
      AND (r.is_set_up OR r.begins <= now OR r.pinned_start IS NULL AND NOT policy.just_in_time)
      AND (r.place IS NOT NULL
           OR s.takes_turns AND NOT r.is_set_up AND r.pinned_start IS NULL
              AND NOT (scarce_setters AND t.setup > r.own_setup)
              AND coalesce(r.pinned_machine_id, here.machine_id) = here.machine_id
              AND (policy.freeze_time = '0' OR r.proposed_start >= now + policy.freeze_time)
              AND r.ends_there - t.setup - r.length_here >= least_gain * r.length_here + t.slowness)
      -- It must not run into maintenance, or into pinned work that the plan has before it.
      AND (r.is_set_up OR NOT EXISTS (
          SELECT FROM stops x
          WHERE (x.place IS NULL OR s.takes_turns AND (r.place <= x.place) IS NOT TRUE)
            AND x.starts_at < dfjsp_internal.estimate_machine_end(
                r.operation_id, here.machine_id, now + t.setup * interval '1 second')));
END
$$;

-- An order keeps its fitter, so fitting never changes lists.
CREATE OR REPLACE FUNCTION dfjsp_internal.fitting_offers(here text)
RETURNS SETOF dfjsp_internal.offer
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT CASE WHEN l.planned_priority = 'urgent' THEN 1 ELSE 2 END, l.proposed_fitting_start,
           l.place, l.operation_id, l.job_id, 'fitting', here, 0::float8,
           ceil(date_part('epoch', l.fitting)), l.proposed_fitting_start
    FROM (SELECT o.*, row_number() OVER (ORDER BY o.proposed_fitting_start,
                                                  o.operation_id COLLATE "C") AS place
          FROM (SELECT o.operation_id, o.job_id, o.planned_priority, o.proposed_fitting_start,
                       o.fitting, o.actual_machine_end, o.status
                FROM dfjsp_internal.operation_status o
                WHERE o.settled IS NOT TRUE AND o.proposed_fitter_id = here AND o.fitting > '0'
                OFFSET 0) o
          WHERE o.status IN ('scheduled', 'running')) l
    WHERE l.actual_machine_end IS NOT NULL;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_next(machine_id text)
RETURNS TABLE ("position" integer, operation_id text, reason text, job_id text, activity text,
               planned_machine_id text, setup interval, duration interval)
LANGUAGE plpgsql STABLE SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    now CONSTANT timestamptz := @extschema@.dfjsp_now();
    here dfjsp.machines;
    offers dfjsp_internal.offer[];
    with_needs CONSTANT boolean := EXISTS (SELECT FROM dfjsp.needs);
    scarce_setters CONSTANT boolean := with_needs AND dfjsp_internal.setters_are_scarce();
BEGIN
    IF machine_id IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'machine_id must not be NULL',
            HINT = 'Give a machine_id from dfjsp.machines.';
    END IF;
    PERFORM dfjsp_internal.require_machine(machine_id);
    SELECT * INTO here FROM dfjsp.machines m WHERE m.machine_id = dfjsp_next.machine_id;
    IF EXISTS (SELECT FROM dfjsp.breakdowns b
               WHERE b.machine_id = here.machine_id AND b.starts_at <= now
                 AND coalesce(b.ends_at, 'infinity') > now) THEN
        RETURN;
    END IF;

    offers := ARRAY(SELECT o FROM dfjsp_internal.machining_offers(here, now, scarce_setters) o);
    IF cardinality(offers) > 0 AND with_needs THEN
        offers := dfjsp_internal.served_offers(offers, here, now, scarce_setters);
    END IF;

    RETURN QUERY
    WITH answer AS MATERIALIZED (
        SELECT o.*, row_number() OVER (ORDER BY o.precedence, o.turn, o.place,
                                                o.operation_id COLLATE "C") AS number
        FROM (SELECT * FROM unnest(offers)
              UNION ALL
              SELECT * FROM dfjsp_internal.fitting_offers(here.machine_id)) o
    )
    SELECT a.number::integer, a.operation_id,
           CASE WHEN a.place IS NULL THEN 'other list'
                -- All that the list has before it has been offered before it.
                WHEN a.place = count(*) OVER in_list AND a.number = max(a.number) OVER in_list
                THEN 'planned'
                ELSE 'out of order' END,
           a.job_id, a.activity, a.planned_machine_id,
           make_interval(secs => a.setup_seconds), make_interval(secs => a.seconds)
    FROM answer a WINDOW in_list AS (PARTITION BY a.activity ORDER BY a.place)
    ORDER BY a.number;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_next(text) IS
    'What this machine or fitter should take now, best first: only work that is there and finds '
    'its operators and tools, and from another list where that ends it much sooner. '
    'It changes nothing.';
