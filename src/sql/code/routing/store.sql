-- Stores the rows that one statement sent to dfjsp.routing. Only what differs is written, so an
-- unchanged row is not locked and starts no event. New rows go in sorted, which keeps the indexes
-- cheap to fill and a job's operations together.

CREATE OR REPLACE FUNCTION dfjsp_internal.store_machines(
    machines dfjsp_internal.routing_rows[], orders dfjsp_internal.routing_rows[],
    jobs dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    created text[];
BEGIN
    WITH new AS (
        INSERT INTO dfjsp.machines (machine_id, kind)
        SELECT v.machine_id, CASE WHEN bool_or(v.fits) THEN 'fitter' ELSE 'machine' END
        FROM (SELECT machine_id, false FROM unnest(machines)
              UNION ALL
              SELECT order_fitter_id, true FROM unnest(orders)
              UNION ALL
              SELECT fitter_id, true FROM unnest(jobs)) v (machine_id, fits)
        WHERE v.machine_id IS NOT NULL
          AND NOT EXISTS (SELECT FROM dfjsp.machines m WHERE m.machine_id = v.machine_id)
        GROUP BY v.machine_id
        ON CONFLICT DO NOTHING
        RETURNING machine_id)
    SELECT array_agg(new.machine_id ORDER BY new.machine_id COLLATE "C") INTO created FROM new;

    -- A misspelt machine is a new one that works round the clock, so it must not pass in silence.
    IF created IS NOT NULL THEN
        RAISE NOTICE 'new in dfjsp.machines, without a calendar: %',
            array_to_string(created[:20], ', ') ||
            CASE WHEN cardinality(created) > 20
                 THEN format(' and %s more', cardinality(created) - 20) ELSE '' END;
    END IF;

    UPDATE dfjsp.machines m
    SET name = coalesce(n.machine_name, m.name),
        work_center = coalesce(n.work_center, m.work_center)
    FROM unnest(machines) n
    WHERE m.machine_id = n.machine_id
      AND (coalesce(n.machine_name, m.name), coalesce(n.work_center, m.work_center))
          IS DISTINCT FROM (m.name, m.work_center);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.store_orders(orders dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    WITH created AS (
        INSERT INTO dfjsp.orders (order_id, name, fitter_id)
        SELECT n.order_id, n.order_name, n.order_fitter_id FROM unnest(orders) n
        WHERE NOT EXISTS (SELECT FROM dfjsp.orders r WHERE r.order_id = n.order_id)
        ON CONFLICT DO NOTHING)
    UPDATE dfjsp.orders r
    SET name = coalesce(n.order_name, r.name), fitter_id = coalesce(n.order_fitter_id, r.fitter_id)
    FROM unnest(orders) n
    WHERE r.order_id = n.order_id
      AND (coalesce(n.order_name, r.name), coalesce(n.order_fitter_id, r.fitter_id))
          IS DISTINCT FROM (r.name, r.fitter_id);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.store_jobs(jobs dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    WITH created AS (
        INSERT INTO dfjsp.jobs
            (job_id, order_id, name, category, release_at, due_at, urgent, on_hold, fitter_id,
             quantity, weight, part_of, part_of_step, cancelled)
        SELECT n.job_id, n.order_id, n.job_name, n.category, n.release_at, n.due_at,
               n.urgent IS TRUE, n.on_hold IS TRUE, n.fitter_id, coalesce(n.quantity, 1),
               coalesce(n.weight, 1), n.part_of, n.part_of_step, n.cancelled IS TRUE
        FROM unnest(jobs) n
        WHERE NOT EXISTS (SELECT FROM dfjsp.jobs j WHERE j.job_id = n.job_id)
        ON CONFLICT DO NOTHING)
    UPDATE dfjsp.jobs j
    SET order_id = coalesce(n.order_id, j.order_id), name = coalesce(n.job_name, j.name),
        category = coalesce(n.category, j.category),
        release_at = coalesce(n.release_at, j.release_at), due_at = coalesce(n.due_at, j.due_at),
        urgent = coalesce(n.urgent, j.urgent), on_hold = coalesce(n.on_hold, j.on_hold),
        fitter_id = coalesce(n.fitter_id, j.fitter_id), quantity = coalesce(n.quantity, j.quantity),
        weight = coalesce(n.weight, j.weight), part_of = coalesce(n.part_of, j.part_of),
        part_of_step = coalesce(n.part_of_step, j.part_of_step),
        cancelled = coalesce(n.cancelled, j.cancelled)
    FROM unnest(jobs) n
    WHERE j.job_id = n.job_id
      AND (coalesce(n.order_id, j.order_id), coalesce(n.job_name, j.name),
           coalesce(n.category, j.category), coalesce(n.release_at, j.release_at),
           coalesce(n.due_at, j.due_at), coalesce(n.urgent, j.urgent),
           coalesce(n.on_hold, j.on_hold), coalesce(n.fitter_id, j.fitter_id),
           coalesce(n.quantity, j.quantity), coalesce(n.weight, j.weight),
           coalesce(n.part_of, j.part_of), coalesce(n.part_of_step, j.part_of_step),
           coalesce(n.cancelled, j.cancelled))
          IS DISTINCT FROM (j.order_id, j.name, j.category, j.release_at, j.due_at, j.urgent,
                            j.on_hold, j.fitter_id, j.quantity, j.weight, j.part_of,
                            j.part_of_step, j.cancelled);
END
$$;

-- Steps are unique row by row, so those that move first step aside, to the lowest integers.
-- Rework keeps the step of its original.
CREATE OR REPLACE FUNCTION dfjsp_internal.store_steps(operations dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    ids text[];
    steps integer[];
BEGIN
    SELECT array_agg(m.operation_id), array_agg(m.step) INTO ids, steps
    FROM (SELECT same.operation_id, s.step
          FROM unnest(operations) s
          JOIN dfjsp.operations o ON o.operation_id = s.operation_id AND o.step <> s.step
          JOIN dfjsp.operations same ON same.job_id = o.job_id AND same.step = o.step) m;
    IF ids IS NOT NULL THEN
        UPDATE dfjsp.operations o SET step = m.n - 2147483648
        FROM unnest(ids) WITH ORDINALITY m (id, n) WHERE o.operation_id = m.id;
        UPDATE dfjsp.operations o SET step = m.step
        FROM unnest(ids, steps) m (id, step) WHERE o.operation_id = m.id;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.store_operations(operations dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    WITH created AS (
        INSERT INTO dfjsp.operations
            (operation_id, job_id, step, name, fitting, transfer, family, urgent,
             send_ahead, release_at, may_pause)
        SELECT n.operation_id, n.job_id, n.step, n.operation_name, coalesce(n.fitting, '0'),
               coalesce(n.transfer, '0'), n.family, n.operation_urgent IS TRUE,
               n.send_ahead, n.operation_release_at, n.may_pause IS NOT FALSE
        FROM unnest(operations) n
        WHERE NOT EXISTS (SELECT FROM dfjsp.operations o WHERE o.operation_id = n.operation_id)
        ORDER BY n.job_id COLLATE "C", n.step)
    UPDATE dfjsp.operations o
    SET name = coalesce(n.operation_name, o.name), fitting = coalesce(n.fitting, o.fitting),
        transfer = coalesce(n.transfer, o.transfer), family = coalesce(n.family, o.family),
        urgent = coalesce(n.operation_urgent, o.urgent),
        send_ahead = coalesce(n.send_ahead, o.send_ahead),
        release_at = coalesce(n.operation_release_at, o.release_at),
        may_pause = coalesce(n.may_pause, o.may_pause)
    FROM unnest(operations) n
    WHERE o.operation_id = n.operation_id
      AND (coalesce(n.operation_name, o.name), coalesce(n.fitting, o.fitting),
           coalesce(n.transfer, o.transfer), coalesce(n.family, o.family),
           coalesce(n.operation_urgent, o.urgent), coalesce(n.send_ahead, o.send_ahead),
           coalesce(n.operation_release_at, o.release_at), coalesce(n.may_pause, o.may_pause))
          IS DISTINCT FROM (o.name, o.fitting, o.transfer, o.family, o.urgent,
                            o.send_ahead, o.release_at, o.may_pause);
END
$$;

-- Each length that a row gives for a machine wins over that for its work centre.
CREATE OR REPLACE FUNCTION dfjsp_internal.store_choices(
    choices dfjsp_internal.routing_rows[], work_centers dfjsp_internal.routing_rows[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    bad record;
BEGIN
    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id, 'foreign_key_violation',
        format('names the work centre "%s", which has no machine', s.work_center),
        'Set work_center in dfjsp.machines, or give a machine_id.')
    FROM unnest(work_centers) s
    WHERE NOT EXISTS (SELECT FROM dfjsp.machines m WHERE m.work_center = s.work_center);

    WITH named AS (
        SELECT coalesce(s.job_id, w.job_id) AS job_id, coalesce(s.step, w.step) AS step,
               operation_id, machine_id, coalesce(s.duration, w.duration) AS duration,
               coalesce(s.per_piece, w.per_piece) AS per_piece, coalesce(s.setup, w.setup) AS setup
        FROM unnest(choices) s
        FULL JOIN (SELECT c.job_id, c.step, c.operation_id, m.machine_id,
                          c.duration, c.per_piece, c.setup
                   FROM unnest(work_centers) c JOIN dfjsp.machines m USING (work_center)) w
            USING (operation_id, machine_id)
    ), new AS (
        SELECT n.* FROM named n
        WHERE NOT EXISTS (SELECT FROM dfjsp.operation_machines c
                          WHERE c.operation_id = n.operation_id AND c.machine_id = n.machine_id)
    ), created AS (
        INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration, per_piece, setup)
        SELECT n.operation_id, n.machine_id, coalesce(n.duration, '0'), coalesce(n.per_piece, '0'),
               coalesce(n.setup, '0')
        FROM new n WHERE coalesce(n.duration, n.per_piece) IS NOT NULL
        ORDER BY n.operation_id COLLATE "C", n.machine_id COLLATE "C"
    ), changed AS (
        UPDATE dfjsp.operation_machines c
        SET duration = coalesce(n.duration, c.duration),
            per_piece = coalesce(n.per_piece, c.per_piece), setup = coalesce(n.setup, c.setup)
        FROM named n
        WHERE c.operation_id = n.operation_id AND c.machine_id = n.machine_id
          AND (c.duration <> n.duration OR c.per_piece <> n.per_piece OR c.setup <> n.setup))
    SELECT n.job_id, n.step, n.operation_id, n.machine_id INTO bad
    FROM new n WHERE coalesce(n.duration, n.per_piece) IS NULL LIMIT 1;
    IF FOUND THEN
        PERFORM dfjsp_internal.refuse_routing(bad.job_id, bad.step, bad.operation_id,
            'not_null_violation', format('has no duration on "%s"', bad.machine_id),
            'A row that is not stored yet needs a duration or a per_piece.');
    END IF;
END
$$;

-- Plans are generic because a custom one would copy the whole batch as a constant.
CREATE OR REPLACE FUNCTION dfjsp_internal.store_routing_batch() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET work_mem = '64MB' SET enable_nestloop = on
SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    batch bigint := dfjsp_internal.close_routing_batch();
    written dfjsp_internal.routing_rows[] := dfjsp_internal.take_routing_batch(batch);
    withdrawn dfjsp_internal.routing_rows[] := dfjsp_internal.take_routing_batch(-batch);
    large boolean := cardinality(written) > 1000;
    sent dfjsp_internal.routing_rows[];
    book dfjsp_internal.order_book;
BEGIN
    IF written IS NULL THEN
        IF withdrawn IS NOT NULL THEN
            PERFORM dfjsp_internal.withdraw_operations(withdrawn, NULL);
            PERFORM dfjsp_internal.withdraw_jobs(withdrawn);
        END IF;
        RETURN NULL;
    END IF;
    -- A large batch can outgrow the tables' statistics at once. Query plans made for small tables,
    -- the foreign keys' included, would then take quadratic time.
    IF large THEN
        SET LOCAL enable_nestloop = off;
        DISCARD PLANS;
    END IF;

    sent := dfjsp_internal.complete_routing(written);
    PERFORM dfjsp_internal.refuse_malformed_rows(sent);
    book := dfjsp_internal.gather_order_book(sent);
    IF withdrawn IS NOT NULL THEN
        PERFORM dfjsp_internal.withdraw_operations(withdrawn, sent);
    END IF;
    PERFORM dfjsp_internal.refuse_taken_keys(sent);
    PERFORM dfjsp_internal.store_machines(book.machines, book.orders, book.jobs);
    PERFORM dfjsp_internal.store_orders(book.orders);
    -- Stored links follow their steps first, because a part_of_step that is sent means a new step.
    PERFORM dfjsp_internal.store_steps(book.operations);
    PERFORM dfjsp_internal.store_jobs(book.jobs);
    PERFORM dfjsp_internal.store_operations(book.operations);
    PERFORM dfjsp_internal.store_choices(book.choices, book.work_centers);
    IF withdrawn IS NOT NULL THEN
        PERFORM dfjsp_internal.withdraw_jobs(withdrawn);
    END IF;

    IF large THEN
        DISCARD PLANS;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER store_batch AFTER INSERT OR UPDATE OR DELETE ON dfjsp.routing
    EXECUTE FUNCTION dfjsp_internal.store_routing_batch();
