-- What a machine or fitter should take now. The plan says what matters most, and the reports say
-- what is there.

CREATE OR REPLACE FUNCTION dfjsp_internal.is_to_come(operation text) RETURNS boolean
LANGUAGE plpgsql STABLE COST 1 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT s.status <> 'finished' FROM dfjsp_internal.operation_status s
            WHERE s.operation_id = operation);
END
$$;

-- Planned machining that has not started, and paused work. Until a run has planned its rest, that
-- is on its own machine's list as of its pause. Only the first of a job can be ready, unless pieces
-- have been sent ahead.
CREATE OR REPLACE VIEW dfjsp_internal.listed_work AS
WITH open_work AS MATERIALIZED (
    SELECT o.operation_id, o.job_id, o.step, o.family, o.planned_priority = 'urgent' AS urgent,
           o.pinned_machine_id, o.may_pause, o.send_ahead IS NOT NULL AS sends,
           CASE WHEN o.paused_at IS NULL OR o.pinned_start > o.paused_at THEN o.pinned_start END
           AS pinned_start,
           CASE WHEN p.is_planned THEN o.proposed_machine_id ELSE o.actual_machine_id END
           AS proposed_machine_id,
           p.proposed_start, o.proposed_end,
           coalesce(CASE WHEN p.is_planned THEN o.proposed_setup_start END, p.proposed_start)
           AS begins,
           o.rework_of IS NOT NULL AS is_rework, o.paused_at IS NOT NULL AS is_paused,
           o.good IS NOT NULL AS is_counted,
           coalesce(o.actual_start, o.actual_machine_end, o.actual_end) IS NOT NULL AS begun,
           CASE WHEN o.actual_setup_start >= o.paused_at
                  OR o.actual_setup_start IS NOT NULL AND o.actual_start IS NULL
                     AND o.actual_machine_id = dfjsp_internal.reported_machine(o)
                THEN o.actual_machine_id END AS set_up_on
    FROM dfjsp.operations o
    CROSS JOIN LATERAL (
        SELECT o.paused_at IS NULL OR o.proposed_resume >= o.paused_at AS is_planned,
               CASE WHEN o.paused_at IS NULL THEN o.proposed_start
                    WHEN o.planned_status IS DISTINCT FROM 'blocked'
                    THEN greatest(o.proposed_resume, o.paused_at) END AS proposed_start) p
    WHERE o.settled IS NOT TRUE
      AND o.job_id NOT IN (SELECT j.job_id FROM dfjsp.jobs j WHERE j.cancelled)
), unstarted AS MATERIALIZED (
    -- Rework comes directly after its step. A step before one that has begun is a missed scan, but
    -- for some that send pieces ahead.
    SELECT o.*, 2 * o.step::bigint + o.is_rework::integer AS turn_in_job
    FROM open_work o
    WHERE o.proposed_start IS NOT NULL AND (o.is_paused OR NOT o.begun)
      AND NOT EXISTS (SELECT FROM open_work b
                      WHERE b.job_id = o.job_id AND b.begun AND b.step > o.step
                        AND NOT (o.is_rework OR o.is_paused OR o.sends))
      AND (NOT o.sends OR dfjsp_internal.is_to_come(o.operation_id))
)
SELECT o.operation_id, o.job_id, o.step, o.family, o.urgent, o.pinned_machine_id, o.pinned_start,
       o.set_up_on IS NOT NULL AS is_set_up,
       coalesce(o.set_up_on, o.proposed_machine_id) AS machine_id, o.begins, o.proposed_start,
       o.proposed_end,
       (o.job_id, o.turn_in_job) IN (SELECT job_id, min(turn_in_job) FROM unstarted GROUP BY job_id)
       OR o.job_id IN (SELECT job_id FROM unstarted WHERE sends AND (is_paused OR is_counted))
           AS is_first,
       o.is_paused, o.is_counted, o.may_pause,
       o.job_id IN (SELECT job_id FROM open_work WHERE sends) AS may_receive
FROM unstarted o;

CREATE OR REPLACE FUNCTION dfjsp_internal.machining_offers(
    here dfjsp.machines, now timestamptz, with_needs boolean)
RETURNS SETOF dfjsp_internal.offer
-- Each candidate looks up its job and its precedences, and to scan a small table is far slower.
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
    setter_wait CONSTANT double precision := 3;
BEGIN
    RETURN QUERY
    WITH listed AS MATERIALIZED (
        SELECT l.*, c.length_here, c.own_setup, c.is_whole,
               CASE WHEN l.machine_id = here.machine_id THEN row_number() OVER (
                   ORDER BY l.machine_id <> here.machine_id, NOT l.is_set_up, l.proposed_start,
                            l.proposed_end, l.step, l.operation_id COLLATE "C") END AS place
        FROM (TABLE dfjsp_internal.listed_work OFFSET 0) l
        LEFT JOIN LATERAL (
            -- work_left() is dear, and most work takes just its duration.
            SELECT CASE WHEN c.is_whole AND c.per_piece = '0'
                        THEN ceil(date_part('epoch', c.duration))
                        ELSE (dfjsp_internal.work_left(l.operation_id, here.machine_id)).seconds
                   END, ceil(date_part('epoch', c.setup)), c.is_whole
            FROM (SELECT c.duration, c.per_piece, c.setup,
                         NOT (l.is_paused OR l.is_counted OR EXISTS (
                             SELECT FROM dfjsp.operations e
                             WHERE e.job_id = l.job_id AND e.scrap > 0 OFFSET 0)) AS is_whole
                  FROM dfjsp.operation_machines c
                  WHERE l.is_first AND c.operation_id = l.operation_id
                    AND c.machine_id = here.machine_id OFFSET 0) c
            OFFSET 0) c (length_here, own_setup, is_whole) ON true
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
    ), setters AS MATERIALIZED (
        -- A dear question, which is asked only once there is something to offer.
        SELECT with_needs AND dfjsp_internal.setters_are_scarce() AS are_scarce
    ), ready AS MATERIALIZED (
        -- With when each would end where it is planned, if that machine took only what is ready.
        SELECT l.*, t.length_there,
               date_part('epoch', s.free_at - now)
               + CASE WHEN s.takes_turns THEN sum(t.setup_there + t.length_there) OVER in_list
                      ELSE t.setup_there + t.length_there END
               + t.change_there AS ends_there, t.change_there,
               count(*) FILTER (WHERE l.place IS NOT NULL) OVER (PARTITION BY l.family) AS alike
        FROM (SELECT * FROM listed l
              WHERE l.is_first AND l.machine_id IN (SELECT s.machine_id FROM states s) OFFSET 0) l
        JOIN states s USING (machine_id)
        LEFT JOIN setups u USING (machine_id)
        LEFT JOIN LATERAL (
            SELECT CASE WHEN l.machine_id = here.machine_id THEN l.length_here
                        WHEN c.per_piece = '0'
                             AND coalesce(l.is_whole, NOT (l.is_paused OR l.is_counted))
                        THEN ceil(date_part('epoch', c.duration))
                        ELSE (dfjsp_internal.work_left(l.operation_id, l.machine_id)).seconds
                   END AS length, c.setup
            FROM dfjsp.operation_machines c
            WHERE c.operation_id = l.operation_id AND c.machine_id = l.machine_id
            OFFSET 0) c ON true
        CROSS JOIN LATERAL (
            SELECT coalesce(c.length, l.length_here),
                   CASE WHEN l.is_set_up THEN 0 ELSE coalesce(ceil(date_part('epoch', c.setup)), 0)
                   END,
                   coalesce((u.seconds -> l.family)::float8, 0)
        ) t (length_there, setup_there, change_there)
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
                WHEN t.runs_dry THEN 3 WHEN r.urgent THEN 1 ELSE 2 END,
           r.proposed_start + p.spare + interval '1 second' * (
               CASE WHEN r.is_set_up OR NOT t.scarce_setters OR t.setup < r.own_setup
                    THEN setup_price * t.setup
                    ELSE setter_price * (r.own_setup
                                         + (t.setup - r.own_setup) / greatest(r.alike, 1))
               END
               + CASE WHEN r.place IS NULL
                      THEN guest_price * r.length_here + slowness_price * t.slowness ELSE 0 END),
           r.place, r.operation_id, r.job_id, 'machining', r.machine_id, t.setup, r.length_here,
           r.begins + p.spare, r.is_paused, t.scarce_setters
    FROM ready r
    JOIN states s ON s.machine_id = here.machine_id
    CROSS JOIN dfjsp.settings policy
    CROSS JOIN LATERAL (
        SELECT t.setup, greatest(r.length_here - r.length_there, 0),
               (SELECT are_scarce FROM setters),
               r.may_receive AND dfjsp_internal.would_run_dry(
                   r.operation_id, r.job_id, here.machine_id, now + t.setup * interval '1 second',
                   r.length_here::numeric)
        FROM (SELECT CASE WHEN r.is_set_up THEN 0
                          WHEN r.is_paused AND dfjsp_internal.is_still_set_up(r.operation_id,
                                                                              here.machine_id)
                          THEN 0
                          ELSE r.own_setup + coalesce((
                              (SELECT u.seconds FROM setups u WHERE u.machine_id = here.machine_id)
                              -> r.family)::float8, 0) END OFFSET 0) t (setup)
        OFFSET 0) t (setup, slowness, scarce_setters, runs_dry)
    CROSS JOIN LATERAL (
        SELECT CASE WHEN t.scarce_setters AND r.length_here IS NOT NULL AND r.pinned_start IS NULL
                    THEN dfjsp_internal.time_to_spare(r.job_id, r.step, r.proposed_start)
                    ELSE '0' END OFFSET 0) p (spare)
    WHERE r.length_here IS NOT NULL
      -- Work that is held back on purpose waits for its time.
      AND (r.is_set_up OR r.begins <= now OR r.pinned_start IS NULL AND NOT policy.just_in_time)
      AND (r.place IS NOT NULL
           OR s.takes_turns AND NOT (r.is_set_up OR r.is_paused) AND r.pinned_start IS NULL
              AND NOT (t.scarce_setters AND t.setup > r.own_setup)
              AND coalesce(r.pinned_machine_id, here.machine_id) = here.machine_id
              AND (policy.freeze_time = '0' OR r.proposed_start >= now + policy.freeze_time)
              AND r.ends_there + t.scarce_setters::integer * setter_wait * r.change_there
                  - t.setup - r.length_here >= least_gain * r.length_here + t.slowness)
      -- Work that would run dry keeps its machine standing. That costs nothing only if it is next
      -- there anyway, may pause, and ties up no operator or tool.
      AND (NOT t.runs_dry OR r.place = 1 AND r.may_pause AND NOT EXISTS (
          SELECT FROM dfjsp_internal.skills_needed(r.operation_id, here.machine_id, 'machining')))
      AND (r.may_pause OR dfjsp_internal.fits_one_stretch(
          r.operation_id, here.machine_id, now, t.setup::numeric, r.length_here::numeric))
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
           ceil(date_part('epoch', l.fitting)), l.proposed_fitting_start, false, false
    FROM (SELECT o.*, row_number() OVER (ORDER BY o.proposed_fitting_start,
                                                  o.operation_id COLLATE "C") AS place
          FROM (SELECT o.operation_id, o.job_id, o.planned_priority, o.proposed_fitting_start,
                       o.fitting, o.actual_machine_end, o.status
                FROM dfjsp_internal.operation_status o
                WHERE o.settled IS NOT TRUE AND o.proposed_fitter_id = here AND o.fitting > '0'
                OFFSET 0) o
          WHERE o.status IN ('scheduled', 'running', 'paused')) l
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
BEGIN
    IF machine_id IS NULL THEN
        RAISE null_value_not_allowed USING MESSAGE = 'machine_id must not be NULL',
            HINT = 'Give a machine_id from dfjsp.machines.';
    END IF;
    PERFORM dfjsp_internal.require_machine(machine_id);
    SELECT * INTO here FROM dfjsp.machines m WHERE m.machine_id = dfjsp_next.machine_id;
    IF dfjsp_internal.is_down(here.machine_id, now) THEN
        RETURN;
    END IF;

    offers := ARRAY(SELECT o FROM dfjsp_internal.machining_offers(here, now, with_needs) o);
    IF cardinality(offers) > 0 AND with_needs THEN
        offers := dfjsp_internal.served_offers(offers, here, now);
    END IF;
    IF cardinality(offers) > 0 AND here.kind <> 'subcontractor' THEN
        offers := dfjsp_internal.short_enough(offers, here, now);
    END IF;
    -- Nor may work that would run dry stand in the way of other work.
    IF cardinality(offers) > 1 THEN
        offers := ARRAY(SELECT o FROM unnest(offers) o WHERE o.precedence < 3);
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
           CASE WHEN a.is_paused THEN 'paused'
                WHEN a.place IS NULL THEN 'other list'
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
    'its operators and tools, paused work too, and from another list where that ends it much '
    'sooner. It leaves out long work that would make pressing work late. It changes nothing.';
