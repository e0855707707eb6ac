-- A machine stays set up for what it ran last, whatever becomes of that work. Reports are read where
-- they are, so a corrected one counts and none waits for another. Only what is deleted is copied.

-- Where the last work matters: for a change of family, or because it may have undone the setup of
-- work that is paused or has only been set up.
CREATE OR REPLACE VIEW dfjsp_internal.remembering_machines AS
SELECT s.machine_id FROM dfjsp.setups s
UNION ALL
SELECT o.actual_machine_id FROM dfjsp.operations o
WHERE o.actual_machine_end IS NULL
  AND (o.paused_at IS NOT NULL OR o.actual_setup_start IS NOT NULL);

-- Each machine's last work among what no operation's columns show: lost attempts, stints and
-- deleted work. Work that ended together has no order, so all of it is listed.
CREATE OR REPLACE VIEW dfjsp_internal.past_work AS
SELECT l.machine_id, l.started_at, l.ended_at, l.family
FROM (SELECT w.*, rank() OVER (PARTITION BY w.machine_id ORDER BY w.ended_at DESC) AS place
      FROM (SELECT i.machine_id, i.started_at, i.interrupted_at AS ended_at,
                   (SELECT o.family FROM dfjsp.operations o WHERE o.operation_id = i.operation_id)
            FROM dfjsp.interruptions i
            UNION ALL
            SELECT d.machine_id, d.started_at, d.ended_at, d.family
            FROM dfjsp_internal.deleted_work d
            UNION ALL
            SELECT m.machine_id, s.starts_at, s.ends_at,
                   (SELECT o.family FROM dfjsp.operations o WHERE o.operation_id = s.operation_id)
            FROM dfjsp.machines m
            CROSS JOIN LATERAL (
                SELECT * FROM dfjsp_internal.stints s
                WHERE s.machine_id = m.machine_id AND s.ends_at IS NOT NULL
                ORDER BY s.ends_at DESC FETCH FIRST ROW WITH TIES) s) w
      WHERE w.machine_id IN (TABLE dfjsp_internal.remembering_machines)) l
WHERE l.place = 1;

-- Later work gets a row of its own, and an earlier row that another transaction holds is left for
-- the next time. So two that delete work of one machine do not wait for each other.
CREATE OR REPLACE FUNCTION dfjsp_internal.remember_work(work dfjsp_internal.deleted_work)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO dfjsp_internal.deleted_work AS d
    SELECT work.*
    WHERE EXISTS (SELECT FROM dfjsp.machines m WHERE m.machine_id = work.machine_id)
      AND NOT EXISTS (SELECT FROM dfjsp_internal.deleted_work l
                      WHERE l.machine_id = work.machine_id AND l.ended_at > work.ended_at)
    ON CONFLICT (machine_id, ended_at) DO UPDATE
    SET started_at = excluded.started_at, family = excluded.family
    WHERE (excluded.started_at < d.started_at) IS NOT TRUE;

    DELETE FROM dfjsp_internal.deleted_work d
    WHERE (d.machine_id, d.ended_at) IN (
        SELECT e.machine_id, e.ended_at FROM dfjsp_internal.deleted_work e
        WHERE e.machine_id = work.machine_id AND e.ended_at < work.ended_at FOR UPDATE SKIP LOCKED);
END
$$;

-- Work without a finish counts from its start: its scan may have been missed long ago.
CREATE OR REPLACE FUNCTION dfjsp_internal.remember_operations() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        -- Most statements delete no begun work, and they are spared the planning below.
        IF NOT EXISTS (SELECT FROM deleted o
                       WHERE o.actual_machine_id IS NOT NULL OR o.void_report_id IS NOT NULL) THEN
            RETURN NULL;
        END IF;
    END IF;
    EXECUTE format($last$
        SELECT dfjsp_internal.remember_work((w.machine_id, w.ended_at, w.started_at, w.family))
        FROM (SELECT DISTINCT ON (1) w.*
              FROM (SELECT o.actual_machine_id, coalesce(o.actual_machine_end, o.actual_start),
                           o.actual_start, o.family
                    FROM %1$s o
                    WHERE NOT EXISTS (SELECT FROM dfjsp_internal.stints s
                                      WHERE s.operation_id = o.operation_id
                                        AND s.starts_at >= o.actual_start)
                    UNION ALL
                    SELECT s.machine_id, coalesce(s.ends_at, s.starts_at), s.starts_at, o.family
                    FROM %1$s o JOIN dfjsp_internal.stints s USING (operation_id)
                   ) w (machine_id, ended_at, started_at, family)
              WHERE w.machine_id IS NOT NULL AND w.ended_at IS NOT NULL
              ORDER BY 1, 2 DESC, 3 DESC NULLS LAST) w
    $last$, CASE TG_OP WHEN 'DELETE' THEN 'deleted' ELSE 'dfjsp.operations' END);
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER remember_deleted AFTER DELETE ON dfjsp.operations
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.remember_operations();
CREATE OR REPLACE TRIGGER remember_truncated BEFORE TRUNCATE ON dfjsp.operations
    EXECUTE FUNCTION dfjsp_internal.remember_operations();

-- A lost attempt has its operation's family, so it is copied before either of the two goes.
CREATE OR REPLACE FUNCTION dfjsp_internal.remember_attempts() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        PERFORM dfjsp_internal.remember_work((i.machine_id, i.interrupted_at, i.started_at, o.family))
        FROM dfjsp.interruptions i JOIN dfjsp.operations o USING (operation_id);
    ELSE
        -- An attempt that is given back to its operation is not deleted work.
        PERFORM dfjsp_internal.remember_work(
            (OLD.machine_id, OLD.interrupted_at, OLD.started_at, o.family))
        FROM dfjsp.operations o
        WHERE o.operation_id = OLD.operation_id
          AND (o.actual_machine_id, o.actual_start) IS DISTINCT FROM (OLD.machine_id, OLD.started_at);
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.remember_own_attempts() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM dfjsp_internal.remember_work((i.machine_id, i.interrupted_at, i.started_at, OLD.family))
    FROM dfjsp.interruptions i WHERE i.operation_id = OLD.operation_id;
    RETURN OLD;
END
$$;

CREATE OR REPLACE TRIGGER remember_attempts BEFORE DELETE ON dfjsp.operations FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.remember_own_attempts();
-- A finish that undoes an interruption deletes it from within a trigger.
CREATE OR REPLACE TRIGGER remember_deleted AFTER DELETE ON dfjsp.interruptions FOR EACH ROW
    WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION dfjsp_internal.remember_attempts();
CREATE OR REPLACE TRIGGER remember_truncated BEFORE TRUNCATE ON dfjsp.interruptions
    EXECUTE FUNCTION dfjsp_internal.remember_attempts();
