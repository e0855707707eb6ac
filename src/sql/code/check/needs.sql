-- dfjsp_check(): each need is met for the whole of its phase, and nothing else is booked.

CREATE OR REPLACE FUNCTION dfjsp_internal.check_needs(
    work dfjsp_internal.judged[], requests dfjsp_internal.request[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    -- Started work is never blocked, so a run may have to leave it without what it needs.
    SELECT d.edited OR f.fault[1] <> 'unserved', f.fault[1], d.operation_id,
           format('the %s of operation "%s" needs %s of "%s", but %s',
                  d.activity, d.operation_id, d.amount, d.skill, f.fault[2])
    FROM unnest(requests) d JOIN unnest(work) w USING (operation_id),
    LATERAL (SELECT CASE
        WHEN NOT d.covered <@ tstzrange(d.booked_from, d.until) THEN
            ARRAY['outside_phase', format('has it from %s to %s, which is not within %s to %s',
                                          lower(d.covered), upper(d.covered), d.booked_from,
                                          d.until)]
        WHEN d.amount <> d.least_amount OR d.amount <> d.most_amount THEN
            ARRAY['wrong_amount', format('at times has %s', coalesce(
                nullif(d.least_amount, d.amount), d.most_amount))]
        WHEN d.amount <= 1 AND d.most_at_once > 1 THEN
            ARRAY['split_amount', format('has it in %s parts at once', d.most_at_once)]
        -- How much is left of a setup that has begun is for check_setups() to say.
        WHEN d.has_begun AND (d.activity = 'setup' OR d.booked_from = d.until OR w.duration = '0'
                              OR w.actual_machine_end IS NOT NULL) THEN NULL
        -- Running work with nothing left to do still waits for the end of a repair.
        WHEN d.has_begun AND (upper(d.covered) >= d.until) IS NOT TRUE
             AND isempty(dfjsp_internal.times_up(
                 d.machine_id, greatest(upper(d.covered), d.booked_from), d.until)) THEN NULL
        WHEN isempty(d.covered) THEN
            ARRAY[CASE WHEN d.has_begun OR w.continues_setup THEN 'unserved'
                       ELSE 'need_not_met' END, 'has no booking for it']
        WHEN d.has_begun AND upper(d.covered) < d.until THEN
            ARRAY['unserved', format('has no booking for it from %s on', upper(d.covered))]
        WHEN d.kind = 'operator' AND NOT d.has_begun AND lower(d.covered) > d.since THEN
            ARRAY['need_not_met', format('has nobody when it starts at %s', d.since)]
        WHEN d.kind = 'operator' AND d.activity = 'machining' AND upper(d.covered) < d.until THEN
            ARRAY['need_not_met', format('has nobody when it ends at %s', d.until)]
        WHEN d.kind = 'tool'
             AND (d.covered <> multirange(tstzrange(d.booked_from, d.until))
                  OR cardinality(d.resource_ids) > d.fewest_at_once)
             -- Running work cannot keep clear of an absence.
             AND NOT (d.has_begun AND EXISTS (
                 SELECT FROM dfjsp_internal.skilled s
                 JOIN dfjsp_internal.absent_spans a USING (resource_id)
                 WHERE s.skill = d.skill AND a.span && tstzrange(d.booked_from, d.until))) THEN
            ARRAY[CASE WHEN d.has_begun THEN 'unserved' ELSE 'tool_not_held' END,
                  format('does not hold the same tool from %s to %s', d.booked_from, d.until)]
        END OFFSET 0) f (fault)
    WHERE f.fault IS NOT NULL
    UNION ALL
    SELECT true, 'tool_not_held', s.operation_id,
           format('operation "%s" is set up with "%s" as its "%s", but machined with "%s"',
                  s.operation_id, array_to_string(s.resource_ids, '" and "'), s.skill,
                  array_to_string(m.resource_ids, '" and "'))
    FROM unnest(requests) s JOIN unnest(requests) m USING (operation_id, skill)
    WHERE s.activity = 'setup' AND m.activity = 'machining' AND s.kind = 'tool' AND NOT s.has_begun
      AND NOT CASE WHEN s.amount = m.amount THEN s.resource_ids = m.resource_ids
                   ELSE s.resource_ids && m.resource_ids END
    UNION ALL
    SELECT true, 'not_together', d.operation_id,
           format('the %s of operation "%s" does not have "%s" at the same times', d.activity,
                  d.operation_id, string_agg(d.skill, '" and "' ORDER BY d.skill COLLATE "C"))
    FROM unnest(requests) d WHERE d.kind = 'operator'
    GROUP BY d.operation_id, d.activity
    HAVING range_agg(d.covered) <> range_intersect_agg(d.covered)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_unneeded(
    work dfjsp_internal.judged[], requests dfjsp_internal.request[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT DISTINCT true, 'unneeded_booking', b.operation_id,
           format('the %s of operation "%s" has "%s" booked as "%s", %s', b.activity,
                  b.operation_id, b.resource_id, b.skill,
                  CASE WHEN d.skill IS NULL THEN 'which it does not need' ELSE 'for no time' END)
    FROM dfjsp_internal.booked b
    LEFT JOIN unnest(requests) d USING (operation_id, activity, skill)
    LEFT JOIN unnest(work) w USING (operation_id)
    WHERE (d.skill IS NULL OR b.starts_at >= b.ends_at)
      -- Work that was reported since the run, or whose job has closed, keeps its old bookings.
      AND coalesce(w.stage <> 'overtaken', NOT EXISTS (
              SELECT FROM dfjsp.operations o WHERE o.operation_id = b.operation_id))
$$;

-- Whoever is named for started work goes on with it, if they are there and other started work has
-- no claim on them. The name may have come after the run.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_named_operators(
    work dfjsp_internal.judged[], requests dfjsp_internal.request[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH begun AS MATERIALIZED (
        SELECT d.*, w.operator, lower(d.covered) AS goes_on
        FROM unnest(requests) d JOIN unnest(work) w USING (operation_id)
        WHERE d.has_begun AND d.kind = 'operator'
    ), held AS MATERIALIZED (
        SELECT b.*, d.operator
        FROM begun d JOIN dfjsp_internal.booked b USING (operation_id, activity, skill)
    )
    SELECT d.edited, CASE WHEN d.edited THEN 'against_report' ELSE 'reported_since' END,
           d.operation_id,
           format('operation "%s" was started by "%s", but the plan has somebody else as its "%s"',
                  d.operation_id, d.operator, d.skill)
    FROM begun d JOIN dfjsp_internal.skilled s ON s.skill = d.skill AND s.resource_id = d.operator
    WHERE s.capacity >= least(d.amount, 1)
      AND dfjsp_internal.times_there(d.operator, d.goes_on - interval '1 second',
                                     d.goes_on + interval '1 second') @> d.goes_on
      AND NOT EXISTS (
          SELECT FROM held h
          WHERE h.resource_id = d.operator AND h.starts_at <= d.goes_on AND h.ends_at > d.goes_on
            AND (h.operator = d.operator OR h.starts_at < d.goes_on))
$$;
