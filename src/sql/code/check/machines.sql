-- dfjsp_check(): a machine or fitter does one thing at a time, and nothing while broken down.

-- The time for which an operation takes a machine, setup included, or a fitter.
CREATE TYPE dfjsp_internal.booking AS (
    operation_id text, part text, machine_id text, since timestamptz, until timestamptz,
    stage text, is_open boolean, edited boolean);

CREATE OR REPLACE FUNCTION dfjsp_internal.bookings(work dfjsp_internal.judged[])
RETURNS dfjsp_internal.booking[]
LANGUAGE sql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT (w.operation_id, 'machining', w.machine_id,
                -- Work that has been paused has its machine only for its last stint.
                CASE WHEN w.stage = 'started' AND w.resumed_at IS NOT NULL
                     THEN least(w.resumed_at, w.machine_end) ELSE least(w.setup_start, w.start) END,
                w.machine_end, w.stage, w.stage = 'planned', w.edited)::dfjsp_internal.booking
        FROM unnest(work) w WHERE w.start <= w.machine_end AND w.stage <> 'unforeseen'
        UNION ALL
        SELECT (w.operation_id, 'fitting', w.fitter_id, w.fitting_start, w.finish, w.stage,
                w.fitting_is_open, w.edited)::dfjsp_internal.booking
        FROM unnest(work) w WHERE w.fitter_id IS NOT NULL AND w.fitting_start <= w.finish)
$$;

-- One pass in order of start. The largest {end, number} so far names what still holds the machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_overlaps(bookings dfjsp_internal.booking[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH numbered AS (
        SELECT b.*, ARRAY[date_part('epoch', b.until), b.ordinality] AS mark
        FROM unnest(bookings) WITH ORDINALITY b
        JOIN dfjsp.machines m ON m.machine_id = b.machine_id AND m.kind <> 'subcontractor'
    ), swept AS (
        SELECT b.operation_id, b.part, b.machine_id, b.since, b.is_open,
               CASE WHEN b.is_open THEN max(b.mark) OVER earlier
                    ELSE max(b.mark) FILTER (WHERE b.is_open) OVER earlier END AS holder
        FROM numbered b
        WINDOW earlier AS (PARTITION BY b.machine_id ORDER BY b.since, b.until, b.operation_id
                           ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
    )
    SELECT true, 'overlap', CASE WHEN s.is_open THEN s.operation_id ELSE h.operation_id END,
           format('"%s" has the %s of "%s" from %s, while it has the %s of "%s" until %s',
                  s.machine_id, s.part, s.operation_id, s.since, h.part, h.operation_id, h.until)
    FROM swept s JOIN numbered h ON h.mark[2] = s.holder[2]
    WHERE s.holder[1] > date_part('epoch', s.since)
$$;

-- A breakdown that an event has yet to answer, or whose answer awaits approval, is news to the
-- plan and no fault of it.
CREATE OR REPLACE FUNCTION dfjsp_internal.breakdowns_are_news(applied_run_id bigint) RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT EXISTS (SELECT FROM dfjsp_internal.events e WHERE e.reason = 'breakdown')
        OR EXISTS (SELECT FROM dfjsp.runs r
                   WHERE r.run_id > applied_run_id AND r.reason = 'breakdown')
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_breakdowns(
    bookings dfjsp_internal.booking[], run_id bigint, planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH spans AS (
        SELECT b.machine_id, min(b.since) AS since, max(b.until) AS until
        FROM unnest(bookings) b GROUP BY b.machine_id
    ), near AS (
        -- Breakdowns that touch are one, even if some of them lie outside working time.
        SELECT d.machine_id, lower(t) AS since, upper(t) AS until
        FROM (SELECT d.machine_id, range_agg(tstzrange(
                         to_timestamp(ceil(date_part('epoch', d.starts_at))),
                         to_timestamp(ceil(date_part('epoch', d.ends_at))))) AS times
              FROM dfjsp.breakdowns d JOIN spans s USING (machine_id)
              WHERE d.starts_at < s.until AND (d.ends_at IS NULL OR d.ends_at >= s.since)
              GROUP BY d.machine_id) d, unnest(d.times) t
    ), stops AS (
        SELECT d.machine_id, range_agg(tstzrange(d.since, d.until)) AS times
        FROM (SELECT n.machine_id, n.since, n.until FROM near n WHERE n.until IS NULL
              UNION ALL
              SELECT m.machine_id, m.since, m.until
              FROM dfjsp_internal.measure(ARRAY(
                  SELECT (NULL, NULL, n.machine_id, n.since, n.until, NULL)::dfjsp_internal.stretch
                  FROM near n)) m
              WHERE m.worked > '0') d
        GROUP BY d.machine_id
    ), hits AS (
        SELECT b.*, (SELECT r FROM unnest(s.times) r
                     WHERE lower(r) < b.until AND (upper(r) > b.since OR upper_inf(r))
                       AND (b.is_open OR lower(r) >= b.since
                                         AND r @> @extschema@.dfjsp_now())
                     LIMIT 1) AS stop
        FROM unnest(bookings) b JOIN stops s USING (machine_id)
        WHERE s.times && tstzrange(b.since, b.until, '[]')
          AND (b.is_open OR b.part = 'machining' AND b.until > planned_at)
    )
    SELECT (h.is_open OR h.stage = 'started' AND lower(h.stop) <= planned_at)
           AND (h.edited OR NOT (SELECT dfjsp_internal.breakdowns_are_news(run_id))
                -- A late report may have moved the last stint.
                AND (h.is_open OR (SELECT o.resumed_at IS NULL FROM dfjsp.operations o
                                   WHERE o.operation_id = h.operation_id))),
           CASE WHEN h.is_open THEN 'across_breakdown' ELSE 'not_interrupted' END, h.operation_id,
           format('the %s of operation "%s" from %s to %s meets a breakdown of "%s" from %s %s',
                  h.part, h.operation_id, h.since, h.until, h.machine_id, lower(h.stop),
                  coalesce('to ' || upper(h.stop), 'until further notice'))
    FROM hits h
    WHERE h.stop IS NOT NULL AND (h.is_open OR
        (upper_inf(h.stop) OR
         upper(h.stop) - lower(h.stop) > (SELECT max_repair_wait FROM dfjsp.settings))
        AND (SELECT coalesce(o.resumed_at, o.actual_start) <= lower(h.stop)
                    AND o.actual_machine_end IS NULL AND o.paused_at IS NULL
                    AND (o.resumed_at IS NULL OR o.actual_machine_id = h.machine_id)
                    -- Behind a later step its finish was missed, and nothing is left to interrupt.
                    AND NOT EXISTS (
                        SELECT FROM dfjsp.operations l
                        WHERE l.job_id = o.job_id AND l.step > o.step
                          AND (l.actual_machine_end IS NOT NULL
                               OR (o.send_ahead IS NULL OR o.fitting > '0')
                                  AND (l.actual_start IS NOT NULL OR l.operation_id IN (
                                      SELECT i.operation_id FROM dfjsp.interruptions i))) OFFSET 0)
             FROM dfjsp.operations o WHERE o.operation_id = h.operation_id))
$$;
