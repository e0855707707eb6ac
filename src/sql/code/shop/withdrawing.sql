-- A step that is withdrawn from a job leaves the order of the remaining work as it was.

-- What waited for the step waits for the one before it, and what the step waited for holds up the
-- one after it. A bridge keeps those two in order, as the job may no longer do so. All of that held
-- already, so it closes no cycle.
CREATE OR REPLACE FUNCTION dfjsp_internal.pass_on_precedences(
    withdrawn dfjsp.operations, previous_id text, next_id text)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    DELETE FROM dfjsp_internal.bridges
    WHERE ctid = ANY (ARRAY(SELECT b.ctid FROM dfjsp_internal.bridges b
                            WHERE b.made_at < now() FOR UPDATE SKIP LOCKED));

    WITH awaited AS (
        SELECT p.before_id, p.lag
        FROM dfjsp.precedences p JOIN dfjsp.operations o ON o.operation_id = p.before_id
        WHERE p.after_id = withdrawn.operation_id FOR KEY SHARE OF o
    ), waiting AS (
        SELECT p.after_id, p.lag
        FROM dfjsp.precedences p JOIN dfjsp.operations o ON o.operation_id = p.after_id
        WHERE p.before_id = withdrawn.operation_id FOR KEY SHARE OF o
    ), noted AS (
        INSERT INTO dfjsp_internal.bridges (made_at, job_id, before_id, after_id)
        SELECT now(), withdrawn.job_id, a.before_id, w.after_id FROM awaited a, waiting w
        WHERE NOT EXISTS (SELECT FROM dfjsp.precedences p
                          WHERE p.before_id = a.before_id AND p.after_id = w.after_id)
        ON CONFLICT DO NOTHING
    ), passed (before_id, after_id, lag) AS (
        SELECT previous_id, w.after_id, w.lag FROM waiting w
        UNION ALL
        SELECT a.before_id, next_id, a.lag FROM awaited a
        UNION ALL
        SELECT a.before_id, w.after_id, least(a.lag + w.lag, '3650 days') FROM awaited a, waiting w
    )
    INSERT INTO dfjsp.precedences AS p (before_id, after_id, lag)
    SELECT n.before_id, n.after_id, max(n.lag) FROM passed n
    WHERE n.before_id <> n.after_id
    GROUP BY n.before_id, n.after_id
    ON CONFLICT (before_id, after_id) DO UPDATE SET lag = excluded.lag WHERE excluded.lag > p.lag;
END
$$;

-- This runs before each row is deleted, while its precedences are there. It sees which steps the
-- statement has deleted so far, and one that is deleted later hands on what it was given. A job
-- that goes takes its precedences along. It keeps to the indexes whatever the statistics say.
CREATE OR REPLACE FUNCTION dfjsp_internal.withdraw_step() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
DECLARE
    previous_id text;
    next_id text;
BEGIN
    IF NOT EXISTS (SELECT FROM dfjsp.jobs j WHERE j.job_id = OLD.job_id)
       OR NOT EXISTS (SELECT FROM dfjsp.precedences p WHERE p.before_id = OLD.operation_id)
          AND NOT EXISTS (SELECT FROM dfjsp.precedences p WHERE p.after_id = OLD.operation_id)
          AND NOT EXISTS (SELECT FROM dfjsp_internal.bridges b
                          WHERE b.made_at = now() AND b.job_id = OLD.job_id) THEN
        RETURN OLD;
    END IF;

    -- The locks pass over a step that another transaction withdraws. No run or report blocks them.
    SELECT o.operation_id INTO previous_id FROM dfjsp.operations o
    WHERE o.job_id = OLD.job_id AND o.step < OLD.step AND o.rework_of IS NULL
    ORDER BY o.step DESC LIMIT 1 FOR KEY SHARE;
    SELECT o.operation_id INTO next_id FROM dfjsp.operations o
    WHERE o.job_id = OLD.job_id AND o.step > OLD.step AND o.rework_of IS NULL
    ORDER BY o.step LIMIT 1 FOR KEY SHARE;

    IF previous_id IS NULL AND next_id IS NULL THEN
        DELETE FROM dfjsp.precedences p USING dfjsp_internal.bridges b
        WHERE b.made_at = now() AND b.job_id = OLD.job_id
          AND p.before_id = b.before_id AND p.after_id = b.after_id;
    ELSE
        PERFORM dfjsp_internal.pass_on_precedences(OLD, previous_id, next_id);
    END IF;
    RETURN OLD;
END
$$;

-- Finished work has held up all that it will, and rework has only copies of its job's precedences.
CREATE OR REPLACE TRIGGER withdraw_step BEFORE DELETE ON dfjsp.operations FOR EACH ROW
    WHEN (OLD.actual_machine_end IS NULL AND OLD.rework_of IS NULL)
    EXECUTE FUNCTION dfjsp_internal.withdraw_step();
