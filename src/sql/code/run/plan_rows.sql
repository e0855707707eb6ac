-- Stored plans, read back as rows.

CREATE OR REPLACE FUNCTION dfjsp_internal.unpack_plan(
    operation_ids text[], machine_ids text[], rows bytea)
RETURNS TABLE (
    operation_id text, proposed_machine_id text, proposed_setup_start timestamptz,
    proposed_start timestamptz, proposed_machine_end timestamptz, proposed_fitter_id text,
    proposed_fitting_start timestamptz, proposed_end timestamptz, status text, priority text)
LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_unpack_plan';

-- A packed plan beside the keys of its run. With plain joins, the planner may unpack it with the
-- keys of every run before it drops the wrong pairs, and those look like damage.
CREATE OR REPLACE VIEW dfjsp_internal.keyed_plans AS
SELECT p.plan_id, p.run_id, k.rows, k.operation_ids, k.machine_ids, k.skills, k.resource_ids,
       k.paused_ids, k.first_starts
FROM dfjsp.plans p
CROSS JOIN LATERAL (
    SELECT d.rows, k.operation_ids, k.machine_ids, k.skills, k.resource_ids, k.paused_ids,
           k.first_starts
    FROM dfjsp_internal.packed_plans d, dfjsp_internal.run_keys k
    WHERE d.plan_id = p.plan_id AND k.run_id = p.run_id OFFSET 0) k;

-- Every operation of the jobs that were open at the run, planned or not. Where one was paused,
-- proposed_start is when it goes on, and first_start its real start.
CREATE OR REPLACE VIEW dfjsp_internal.plan_rows AS
SELECT k.plan_id, k.run_id,
       r.operation_id, r.proposed_machine_id, r.proposed_setup_start, r.proposed_start,
       r.proposed_machine_end, r.proposed_fitter_id, r.proposed_fitting_start, r.proposed_end,
       r.status, r.priority, r.first_start
FROM dfjsp_internal.keyed_plans k
CROSS JOIN LATERAL (
    SELECT * FROM dfjsp_internal.unpack_plan(k.operation_ids, k.machine_ids, k.rows)
    -- Grouped, so that the planner leaves the join out where first_start is not read.
    LEFT JOIN (SELECT operation_id, min(first_start) AS first_start
               FROM unnest(k.paused_ids, k.first_starts) u (operation_id, first_start)
               GROUP BY operation_id) s USING (operation_id)) r;

-- The same operations as the run found them.
CREATE OR REPLACE VIEW dfjsp_internal.previous_rows AS
SELECT k.run_id,
       r.operation_id, r.proposed_machine_id, r.proposed_setup_start, r.proposed_start,
       r.proposed_machine_end, r.proposed_fitter_id, r.proposed_fitting_start, r.proposed_end,
       r.status, r.priority
FROM dfjsp_internal.run_keys k
CROSS JOIN LATERAL dfjsp_internal.unpack_plan(k.operation_ids, k.machine_ids, k.previous) r;

CREATE OR REPLACE VIEW dfjsp.plan_operations AS
SELECT plan_id, operation_id, proposed_machine_id, proposed_setup_start,
       coalesce(first_start, proposed_start) AS proposed_start,
       proposed_machine_end, proposed_fitter_id, proposed_fitting_start, proposed_end,
       CASE WHEN first_start IS NOT NULL THEN proposed_start END AS proposed_resume
FROM dfjsp_internal.plan_rows
WHERE proposed_machine_id IS NOT NULL OR proposed_end IS NOT NULL;
