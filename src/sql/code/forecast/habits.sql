-- What the forecast takes each machine to do: how far it overruns, and how often it breaks.

-- The days for which the shop has a history, up to a year.
CREATE OR REPLACE FUNCTION dfjsp_internal.days_of_history() RETURNS float8
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET enable_sort = off AS $$
BEGIN
    RETURN (
        SELECT date_part('epoch', h.now - greatest(h.since, least(
                   h.now, (SELECT min(a.at) FROM dfjsp_internal.arrivals a),
                   (SELECT min(least(f.began_at, (SELECT min(b.starts_at) FROM dfjsp.breakdowns b
                                                  WHERE b.machine_id = f.machine_id)))
                    FROM dfjsp_internal.first_work f)))) / 86400
        FROM dfjsp_internal.hindsight h);
END
$$;

-- A figure that rests on so many operations, drawn towards the one that would stand without them.
-- Its share is a half at five operations, 4% at one and 94% at twenty. Most routings are about
-- right and a few are far out, so one odd time says little, and twenty say nearly all.
-- It has no SET clause, so that it is inlined.
CREATE OR REPLACE FUNCTION dfjsp_internal.lean(own float8, operations float8, other float8)
RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN other + coalesce((own - other) * (1 - 25 / (25 + operations * operations)), 0);

-- A machine leans on the others of its work centre, they on the other centres, and those on the
-- defaults. A machine without a centre is one of its own. No machine counts for more than twenty
-- operations in its centre, and no centre in the shop, so that the busiest does not speak for all.
-- Ratios are averaged as logarithms, and spreads as variances, for which one operation is lost.
CREATE OR REPLACE FUNCTION dfjsp_internal.overruns()
RETURNS TABLE (machine_id text, operations integer, ratio float8, spread float8, doubt float8)
LANGUAGE plpgsql STABLE ROWS 30 SET search_path = pg_catalog, pg_temp SET jit = off
SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    default_ratio CONSTANT float8 := 1.1;
    default_spread CONSTANT float8 := 0.3;
    default_doubt CONSTANT float8 := 0.1;
    loudest CONSTANT float8 := 20;
BEGIN
    RETURN QUERY
    WITH own AS (
        SELECT m.machine_id, m.kind = 'fitter' AND e.operations IS NULL AS only_fits,
               dense_rank() OVER (ORDER BY m.work_center, CASE WHEN m.work_center IS NULL
                                                               THEN m.machine_id END) AS centre,
               coalesce(e.operations, 0) AS operations, coalesce(ln(e.ratio), 0) AS log,
               coalesce(e.spread ^ 2, 0) AS variance,
               least(coalesce(e.operations, 0), loudest) AS n,
               least(coalesce(e.operations - 1, 0), loudest) AS f
        FROM dfjsp.machines m LEFT JOIN dfjsp_internal.machine_estimates() e USING (machine_id)
    ), centres AS (
        SELECT o.centre, sum(o.n) AS n, sum(o.n * o.log) AS logs,
               sum(o.f) AS f, sum(o.f * o.variance) AS variances,
               least(sum(o.n), loudest) AS voice,
               loudest / greatest(sum(o.n), loudest) * sum(o.n * o.log) AS voiced_logs
        FROM own o GROUP BY o.centre
    ), shop AS (
        SELECT c.*, sum(c.voice) OVER () AS all_voices, sum(c.voiced_logs) OVER () AS all_logs,
               sum(c.f) OVER () AS all_f, sum(c.variances) OVER () AS all_variances
        FROM centres c)
    SELECT o.machine_id, o.operations, exp(l.log), sqrt(l.variance),
           sqrt(l.trust ^ 2 * l.variance / greatest(l.evidence, 1)
                + ((1 - l.trust) * default_doubt) ^ 2)
    FROM own o JOIN shop s USING (centre)
    -- One who only fits has nothing in common with a centre's machines, and takes the whole shop's.
    CROSS JOIN LATERAL (SELECT (NOT o.only_fits)::integer AS in_centre) i
    CROSS JOIN LATERAL (
        SELECT i.in_centre * (s.n - o.n) AS centre_n, i.in_centre * (s.f - o.f) AS centre_f,
               s.all_voices - i.in_centre * s.voice AS shop_n,
               s.all_logs - i.in_centre * s.voiced_logs AS shop_logs,
               s.all_f - i.in_centre * s.f AS shop_f,
               s.all_variances - i.in_centre * s.variances AS shop_variances,
               CASE WHEN o.only_fits THEN s.all_voices ELSE o.operations END AS evidence
        OFFSET 0) r
    CROSS JOIN LATERAL (
        SELECT dfjsp_internal.lean(o.log, o.operations, dfjsp_internal.lean(
                   (s.logs - o.n * o.log) / nullif(r.centre_n, 0), r.centre_n, dfjsp_internal.lean(
                       r.shop_logs / nullif(r.shop_n, 0), r.shop_n, ln(default_ratio)))) AS log,
               dfjsp_internal.lean(o.variance, greatest(o.operations - 1, 0), dfjsp_internal.lean(
                   (s.variances - o.f * o.variance) / nullif(r.centre_f, 0), r.centre_f,
                   dfjsp_internal.lean(r.shop_variances / nullif(r.shop_f, 0), r.shop_f,
                                       default_spread ^ 2))) AS variance,
               dfjsp_internal.lean(1, r.evidence, 0) AS trust, r.evidence
        OFFSET 0) l;
END
$$;

-- Breakdowns over days, drawn towards another rate as if that had been seen too: until it came to
-- one breakdown, but for no more than 30 days, so that a bad machine in a good shop stands out.
CREATE OR REPLACE FUNCTION dfjsp_internal.lean_rate(breakdowns float8, days float8, other float8)
RETURNS float8
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (breakdowns + least(1, 30 * other)) / (days + 1 / greatest(other, 1 / 30::float8));

-- A machine leans on the others of its work centre, they on the shop, and that on one breakdown in
-- 90 days. Fitters and subcontractors lean on having none. Rows that overlap count once.
CREATE OR REPLACE FUNCTION dfjsp_internal.breakdown_rates()
RETURNS TABLE (machine_id text, breakdowns_a_day float8)
LANGUAGE plpgsql STABLE ROWS 30 SET search_path = pg_catalog, pg_temp SET jit = off
SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    days CONSTANT float8 := dfjsp_internal.days_of_history();
BEGIN
    RETURN QUERY
    SELECT c.machine_id,
           dfjsp_internal.lean_rate(c.own, days, CASE
               WHEN c.kind <> 'machine' THEN 0
               WHEN c.work_center IS NULL THEN c.shop_rate
               ELSE dfjsp_internal.lean_rate(c.in_centre, c.centre_days, c.shop_rate) END)
    FROM (SELECT m.machine_id, m.kind, m.work_center, b.own,
                 sum(b.own) OVER centre - b.own AS in_centre,
                 (count(*) OVER centre - 1) * days AS centre_days,
                 (sum(b.own) OVER shop + 1) / (count(*) OVER shop * days + 90) AS shop_rate
          FROM dfjsp_internal.hindsight h, dfjsp.machines m, LATERAL (
              SELECT count(*)::float8 AS own
              FROM unnest((SELECT range_agg(tstzrange(b.starts_at, b.ends_at))
                           FROM dfjsp.breakdowns b
                           WHERE b.machine_id = m.machine_id
                             AND b.starts_at >= h.since AND b.starts_at < h.until))) b
          WINDOW shop AS (PARTITION BY m.kind), centre AS (PARTITION BY m.kind, m.work_center)) c;
END
$$;

-- A row for every machine. `doubt` is the standard error of the ratio's logarithm.
CREATE OR REPLACE FUNCTION dfjsp_internal.machine_habits()
RETURNS TABLE (machine_id text, operations integer, ratio float8, spread float8, doubt float8,
               breakdowns_a_day float8)
LANGUAGE plpgsql STABLE ROWS 30 SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    RETURN QUERY
    SELECT o.*, b.breakdowns_a_day
    FROM dfjsp_internal.overruns() o JOIN dfjsp_internal.breakdown_rates() b USING (machine_id);
END
$$;

-- The last hundred repairs by the wall clock, latest first. Rows that overlap are one repair.
CREATE OR REPLACE FUNCTION dfjsp_internal.repair_lengths() RETURNS SETOF interval
LANGUAGE plpgsql STABLE ROWS 100 SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    RETURN QUERY
    SELECT make_interval(secs => date_part('epoch', upper(r) - lower(r)))
    FROM (SELECT b.machine_id, range_agg(tstzrange(b.starts_at, b.ends_at)) AS down
          FROM (SELECT b.* FROM dfjsp.breakdowns b
                WHERE b.starts_at < (SELECT h.until FROM dfjsp_internal.hindsight h)
                  AND b.ends_at > b.starts_at AND isfinite(b.starts_at) AND isfinite(b.ends_at)
                ORDER BY b.starts_at DESC, b.breakdown_id LIMIT 1000) b
          GROUP BY b.machine_id) m, unnest(m.down) r
    ORDER BY lower(r) DESC, m.machine_id LIMIT 100;
END
$$;
