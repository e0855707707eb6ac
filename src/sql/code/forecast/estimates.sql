-- How real times compare with the estimates, machine by machine.

-- A forgotten finish is told by its distance from the machine's median, in logarithms. The limit is
-- 3.5 standard deviations, taken from the quartiles, which a few such finishes do not move. But a
-- factor of 3 is always believed, and one of 6 never. Fewer than five operations have no median to
-- trust, and are held against their estimates. A normal distribution's quartiles lie 1.349
-- deviations apart, and 3.001 keeps an exact 3 inside.
CREATE OR REPLACE FUNCTION dfjsp_internal.machine_estimates()
RETURNS TABLE (machine_id text, operations integer, ratio float8, spread float8)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 30 SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    h record;
BEGIN
    IF NOT EXISTS (SELECT FROM dfjsp.operations o
                   WHERE coalesce(o.actual_machine_end, o.actual_end) IS NOT NULL)
       AND NOT EXISTS (SELECT FROM dfjsp_internal.deleted_timings) THEN
        RETURN; -- a new shop is spared the planning below
    END IF;
    SELECT * INTO h FROM dfjsp_internal.hindsight;
    RETURN QUERY
    SELECT m.machine_id, s.*
    FROM (SELECT t.machine_id, (array_agg(t.estimate ORDER BY t.ended_at DESC, t.log, t.estimate)
                               )[:h.operations] AS estimates,
                 (array_agg(t.log ORDER BY t.ended_at DESC, t.log, t.estimate)
                 )[:h.operations] AS logs
          FROM (SELECT t.*, ln(t.worked / t.estimate) AS log
                FROM (SELECT * FROM dfjsp_internal.live_timings()
                      UNION ALL
                      SELECT * FROM dfjsp_internal.kept_timings k
                      WHERE k.ended_at >= h.since AND k.ended_at < h.until) t) t
          GROUP BY t.machine_id) m
    CROSS JOIN LATERAL (
        SELECT percentile_cont('{0.25,0.5,0.75}'::float8[]) WITHIN GROUP (ORDER BY l) AS at
        FROM unnest(m.logs) l HAVING count(*) >= 5
        UNION ALL
        SELECT NULL WHERE cardinality(m.logs) < 5) quartiles
    CROSS JOIN LATERAL (
        SELECT coalesce(quartiles.at[2], 0) AS middle,
               greatest(least(3.5 * (quartiles.at[3] - quartiles.at[1]) / 1.349, ln(6::float8)),
                        ln(3.001::float8)) AS reach OFFSET 0) usual
    CROSS JOIN LATERAL (
        SELECT count(*)::integer, sum(t.estimate * exp(t.log)) / sum(t.estimate), stddev(t.log)
        FROM unnest(m.estimates, m.logs) t (estimate, log)
        WHERE abs(t.log - usual.middle) <= usual.reach HAVING count(*) > 0) s;
END
$$;

CREATE OR REPLACE VIEW dfjsp.estimates AS
SELECT m.machine_id, m.work_center, e.operations, round(e.ratio::numeric, 3)::float8 AS ratio,
       round(e.spread::numeric, 3)::float8 AS spread
FROM dfjsp_internal.machine_estimates() e JOIN dfjsp.machines m USING (machine_id);
COMMENT ON VIEW dfjsp.estimates IS
    'A row for each machine with finished work: how its real times compare with the estimates.';
