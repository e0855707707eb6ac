-- Where setters are the bottleneck, a plan's times slip by days and not by hours, because new
-- orders take the setters too. dfjsp_next() then also looks at due dates. The constants were chosen
-- on the benchmark's simulated floor with setters.

-- Whether the plan's first day has someone set up for most of a shift.
CREATE OR REPLACE FUNCTION dfjsp_internal.setters_are_scarce() RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET enable_seqscan = on AS $$
BEGIN
    RETURN EXISTS (
        WITH setups AS MATERIALIZED (
            SELECT b.resource_id, b.starts_at, b.ends_at FROM dfjsp_internal.booked b
            JOIN dfjsp.resources r USING (resource_id)
            WHERE b.activity = 'setup' AND r.kind = 'operator' AND b.amount > r.capacity / 2
        )
        SELECT FROM setups s
        WHERE s.starts_at < (SELECT min(starts_at) + interval '24 hours' FROM setups)
        GROUP BY s.resource_id
        HAVING count(*) >= 4 AND sum(s.ends_at - s.starts_at) >= interval '5 hours');
END
$$;

-- How far work that is planned for `planned` is put back: half of the way to when it has to start.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_to_spare(
    job text, from_step integer, planned timestamptz)
RETURNS interval
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    stretch CONSTANT double precision := 4.5; -- a route takes this many times its work
    -- Past these the plan's own order decides, which knows the weights.
    least_slack CONSTANT interval := interval '-48 hours';
    most_slack CONSTANT interval := interval '168 hours';
    -- For a part, which has no due date of its own.
    usual_slack CONSTANT interval := interval '24 hours';
    slack interval;
BEGIN
    slack := coalesce(
        (SELECT j.due_at - planned - stretch * interval '1 second' * (
                    -- The cap keeps a huge quantity within the range of an interval.
                    SELECT least(sum(date_part('epoch', o.fitting) + (
                               SELECT min(date_part('epoch', c.duration)
                                          + date_part('epoch', c.per_piece) * j.quantity::float8)
                               FROM dfjsp.operation_machines c
                               WHERE c.operation_id = o.operation_id)
                               * greatest(1 - coalesce(o.good, 0) / j.quantity, 0)::float8), 1e10)
                    FROM dfjsp.operations o
                    WHERE o.job_id = job AND o.step >= from_step AND o.actual_end IS NULL)
         FROM dfjsp.jobs j WHERE j.job_id = job),
        usual_slack);
    RETURN make_interval(
        secs => date_part('epoch', greatest(least_slack, least(most_slack, slack))) / 2);
END
$$;
