-- The timer's entry.

-- The reason for the run that is due, or NULL. A periodic run answers the queued events too.
-- It reads the clock as a run does: the caller's statement may have been looping for days.
CREATE OR REPLACE FUNCTION dfjsp_internal.due_reason() RETURNS text
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE
        WHEN coalesce(
            (SELECT extract(epoch FROM clock.now - k.period_start)
                    >= (SELECT extract(epoch FROM s.period) FROM dfjsp.settings s)
             FROM dfjsp_internal.run_keys k ORDER BY k.run_id DESC LIMIT 1),
            EXISTS (SELECT FROM dfjsp.operations WHERE settled IS NOT TRUE)
            AND NOT EXISTS (SELECT FROM dfjsp_internal.events))
        THEN 'periodic'
        ELSE (SELECT min(e.reason) FROM dfjsp_internal.events e)
    END
    FROM (SELECT CASE WHEN current_setting('dfjsp.now', true) <> '' THEN @extschema@.dfjsp_now()
                      ELSE clock_timestamp() END) clock (now)
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_tick() RETURNS bigint
LANGUAGE c SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET jit = off SET max_parallel_workers_per_gather = 0
SET enable_bitmapscan = off
AS 'MODULE_PATHNAME', 'dfjsp_tick';
COMMENT ON FUNCTION @extschema@.dfjsp_tick() IS
    'Runs what is due, a queued event or the period, and returns its run_id. Else returns NULL.';
