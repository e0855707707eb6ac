-- The timer's entry.

-- The reason for the run that is due, or NULL. A periodic run answers the queued events too.
CREATE OR REPLACE FUNCTION dfjsp_internal.due_reason() RETURNS text
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE
        WHEN coalesce(
            (SELECT extract(epoch FROM @extschema@.dfjsp_now() - k.period_start)
                    >= (SELECT extract(epoch FROM s.period) FROM dfjsp.settings s)
             FROM dfjsp_internal.run_keys k ORDER BY k.run_id DESC LIMIT 1),
            EXISTS (SELECT FROM dfjsp.operations WHERE settled IS NOT TRUE)
            AND NOT EXISTS (SELECT FROM dfjsp_internal.events))
        THEN 'periodic'
        ELSE (SELECT min(e.reason) FROM dfjsp_internal.events e)
    END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_tick() RETURNS bigint
LANGUAGE c SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_tick';
COMMENT ON FUNCTION @extschema@.dfjsp_tick() IS
    'Runs what is due, a queued event or the period, and returns its run_id. Else returns NULL.';
