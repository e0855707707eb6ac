-- Runs. These functions are in C. Their many look-ups of a few rows each are dear as bitmap scans.

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_reschedule(
    reason text = 'manual', apply boolean = NULL) RETURNS bigint
LANGUAGE c SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_reschedule';
COMMENT ON FUNCTION @extschema@.dfjsp_reschedule(text, boolean) IS
    'One run: finds a Pareto set, stores it, selects a plan and applies it. Returns the run_id.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_apply(plan_id bigint) RETURNS void
LANGUAGE c SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_apply';
COMMENT ON FUNCTION @extschema@.dfjsp_apply(bigint) IS
    'Writes a stored plan to the proposed_* columns, unless the shop now contradicts it.';

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_promise(job_id text, urgent boolean = false)
RETURNS TABLE (promised_at timestamptz, late_jobs text[])
LANGUAGE c SECURITY DEFINER ROWS 1
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_promise';
COMMENT ON FUNCTION @extschema@.dfjsp_promise(text, boolean) IS
    'When a job on hold could be done, and which jobs that would make late. Changes nothing.';
