-- What a run reads besides the shop's tables.

-- The history that a run reads: what a machine ran last, where that matters, and the latest work
-- that arrived finished, so that it gets its proposed_* columns and its fitting is allowed for.
-- Work that was finished while paused had left its machine before, and hides no later work.
-- The limits keep a long history that has just been loaded from slowing a run.
CREATE OR REPLACE VIEW dfjsp_internal.recent_history AS
WITH latest AS (
    SELECT m.machine_id, o.*
    FROM dfjsp.machines m
    CROSS JOIN LATERAL (
        SELECT operation_id, job_id, planned_status,
               coalesce(actual_machine_end, actual_end) AS ended
        FROM dfjsp.operations
        WHERE actual_machine_id = m.machine_id
          AND coalesce(actual_machine_end, actual_end) IS NOT NULL
        ORDER BY coalesce(actual_machine_end, actual_end) DESC LIMIT 20) o
    UNION ALL
    (SELECT NULL, operation_id, job_id, planned_status, coalesce(actual_machine_end, actual_end)
     FROM dfjsp.operations
     WHERE actual_machine_id IS NULL AND coalesce(actual_machine_end, actual_end) IS NOT NULL
     ORDER BY actual_machine_id DESC, coalesce(actual_machine_end, actual_end) DESC LIMIT 20))
SELECT job_id
FROM (SELECT *, rank() OVER (PARTITION BY machine_id ORDER BY left_at DESC) AS on_machine,
             row_number() OVER (ORDER BY ended DESC, operation_id COLLATE "C") AS in_shop
      FROM (SELECT w.*, coalesce((SELECT max(s.ends_at) FROM dfjsp_internal.stints s
                                  WHERE s.operation_id = w.operation_id), w.ended) AS left_at
            FROM latest w OFFSET 0) w) l
WHERE (in_shop <= 200 AND planned_status IS NULL)
   OR (on_machine = 1 AND machine_id IN (TABLE dfjsp_internal.remembering_machines));

CREATE OR REPLACE VIEW dfjsp_internal.last_interruptions AS
SELECT DISTINCT ON (operation_id)
       ctid AS address, operation_id, machine_id, started_at, interrupted_at, operator,
       expected_machine_end, expected_reported_at
FROM dfjsp.interruptions
ORDER BY operation_id, started_at DESC, interrupted_at DESC, machine_id COLLATE "C";

-- A released job's due date may be a promise, so the next run must know of it.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_release() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO dfjsp_internal.released_jobs VALUES (NEW.job_id) ON CONFLICT DO NOTHING;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER note_release AFTER UPDATE OF on_hold ON dfjsp.jobs FOR EACH ROW
    WHEN (OLD.on_hold AND NOT NEW.on_hold) EXECUTE FUNCTION dfjsp_internal.note_release();
