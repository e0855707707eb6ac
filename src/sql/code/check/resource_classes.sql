-- dfjsp_check(): classes hold for operators and tools, and started work is served first.
--
-- Only what is certain is reported: work with needs that starts just as a lower class lets go of
-- its machine, operator or tool, and that without the lower classes could start a second sooner
-- with the same people, tools and setup.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_resource_classes(
    work dfjsp_internal.judged[], bookings dfjsp_internal.booking[],
    standings dfjsp_internal.standing[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH ranked AS MATERIALIZED (
        SELECT w.operation_id, w.stage, w.edited, w.planned_priority, w.machine_id, w.family,
               w.setup_start, w.start, s.ready_at,
               CASE WHEN w.stage = 'started' THEN -1
                    WHEN w.actual_setup_start IS NOT NULL THEN 0 ELSE s.class END AS class
        FROM unnest(work) w JOIN unnest(standings) s USING (operation_id)
    ), holds (operation_id, is_machine, held_id, since, until, class, edited) AS MATERIALIZED (
        SELECT b.operation_id, false, b.resource_id, b.starts_at, b.ends_at, r.class, r.edited
        FROM dfjsp_internal.booked b JOIN ranked r USING (operation_id)
        UNION ALL
        SELECT b.operation_id, true, b.machine_id, b.since, b.until, r.class, r.edited
        FROM unnest(bookings) b JOIN ranked r USING (operation_id)
        JOIN dfjsp.machines m ON m.machine_id = b.machine_id AND m.kind <> 'subcontractor'
    ), starts AS (
        SELECT b.operation_id, b.resource_id, b.starts_at, r.class,
               rank() OVER (PARTITION BY b.operation_id, b.activity ORDER BY b.starts_at) AS turn
        FROM dfjsp_internal.booked b JOIN ranked r USING (operation_id)
        WHERE r.class IN (-1, 1, 2, 3)
    ), takes (operation_id, is_machine, held_id, at, class) AS MATERIALIZED (
        -- What each phase takes at its first instant.
        SELECT s.operation_id, false, s.resource_id, s.starts_at, s.class
        FROM starts s WHERE s.turn = 1
        UNION
        SELECT r.operation_id, true, r.machine_id,
               unnest(CASE WHEN r.class < 0 THEN ARRAY[s.starts_at]
                           ELSE ARRAY[least(r.setup_start, r.start), r.start] END), r.class
        FROM starts s JOIN ranked r USING (operation_id) WHERE s.turn = 1
    ), suspects AS MATERIALIZED (
        SELECT DISTINCT ON (r.operation_id) r.*, t.held_id, h.operation_id AS ahead_id,
               h.edited AS ahead_edited
        FROM takes t JOIN ranked r USING (operation_id)
        JOIN holds h ON (h.is_machine, h.held_id, h.until) = (t.is_machine, t.held_id, t.at)
        WHERE h.class > t.class AND h.since < h.until AND (r.class < 0 OR r.ready_at < r.start)
        ORDER BY r.operation_id, t.at, t.held_id COLLATE "C", h.operation_id COLLATE "C"
    ), tries AS MATERIALIZED (
        SELECT t.*, s.family, t.at - interval '1 second' AS sooner
        FROM takes t JOIN suspects s USING (operation_id)
    ), hindered AS (
        SELECT t.operation_id FROM tries t JOIN holds h USING (is_machine, held_id)
        WHERE h.operation_id <> t.operation_id AND h.since <= t.at AND h.until >= t.at
          AND h.class <= t.class AND (h.since < t.at OR t.is_machine)
        UNION ALL
        -- Without the lower classes before it on its machine, its setup might be another.
        SELECT t.operation_id FROM tries t JOIN holds h USING (is_machine, held_id)
        WHERE t.is_machine AND h.class > t.class AND h.since <= t.at
          AND (t.held_id, t.family) IN (SELECT u.machine_id, u.to_family FROM dfjsp.setups u)
        UNION ALL
        SELECT t.operation_id FROM tries t
        WHERE t.sooner < planned_at OR CASE WHEN t.is_machine
            THEN dfjsp_internal.times_up(t.held_id, t.sooner - interval '1 second', t.at)
            ELSE dfjsp_internal.times_there(t.held_id, t.sooner - interval '1 second', t.at)
            END @> t.sooner IS NOT TRUE
    )
    SELECT s.edited OR s.ahead_edited, 'class_waits', s.operation_id,
           format('%s operation "%s" waits for "%s", while "%s" has it and %s',
                  CASE WHEN s.class < 0 THEN 'running' ELSE s.planned_priority END, s.operation_id,
                  s.held_id, s.ahead_id,
                  CASE WHEN s.class < 0 THEN 'is not running' ELSE 'is of a lower class' END)
    FROM suspects s WHERE s.operation_id NOT IN (TABLE hindered)
$$;
