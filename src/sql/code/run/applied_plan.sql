-- Which stored plan is meant.

CREATE OR REPLACE VIEW dfjsp_internal.applied_plan AS
SELECT p.plan_id, p.run_id, p.selected, p.applied_at, p.finish_at, p.makespan, p.due_deviation,
       p.instability, p.tardiness, p.late_jobs, p.moved, p.reassigned, a.application_id
FROM (SELECT * FROM dfjsp_internal.applications ORDER BY application_id DESC LIMIT 1) a
JOIN dfjsp.plans p USING (plan_id);

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_applied_plan() RETURNS bigint
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT plan_id FROM dfjsp_internal.applied_plan
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_applied_plan() IS
    'The plan_id of the plan in force, or NULL before the first.';

-- Wherever a plan is asked for, a run stands for its selected plan.
CREATE OR REPLACE FUNCTION dfjsp_internal.resolve_plan(id bigint) RETURNS bigint
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    found_id bigint;
BEGIN
    SELECT p.plan_id INTO found_id
    FROM dfjsp.plans p
    WHERE p.plan_id = id OR (p.run_id = id AND p.selected);
    IF NOT FOUND THEN
        RAISE no_data_found USING
            MESSAGE = format('there is no plan or run %s', coalesce(id::text, 'NULL')),
            HINT = 'See dfjsp.plans. Runs past settings.keep_runs are pruned.';
    END IF;
    RETURN found_id;
END
$$;
