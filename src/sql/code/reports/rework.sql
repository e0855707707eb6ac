-- Rework: a copy of a finished operation.

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_rework(operation_id text) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    failed dfjsp.operations := dfjsp_internal.lock_operation(operation_id);
    copy_id text;
    attempt integer := 1;
BEGIN
    SELECT o.operation_id INTO copy_id
    FROM dfjsp_internal.operation_status o
    WHERE o.rework_of = failed.operation_id AND o.status <> 'finished'
    ORDER BY o.operation_id COLLATE "C" LIMIT 1;
    IF FOUND THEN
        RETURN copy_id;
    END IF;

    IF failed.actual_machine_end IS NULL AND NOT EXISTS (
        SELECT FROM dfjsp_internal.operation_status o
        WHERE o.operation_id = failed.operation_id AND o.status = 'finished') THEN
        PERFORM dfjsp_internal.refuse_report(failed.operation_id,
            'cannot be reworked, because it is not finished',
            'Report it with dfjsp_finish() first.');
    END IF;

    LOOP
        copy_id := failed.operation_id || '/rework' ||
                   CASE WHEN attempt > 1 THEN '-' || attempt ELSE '' END;
        INSERT INTO dfjsp.operations
            (operation_id, job_id, step, name, fitting, transfer, family, rework_of, send_ahead,
             may_pause)
        VALUES (copy_id, failed.job_id, failed.step, failed.name, failed.fitting, failed.transfer,
                failed.family, failed.operation_id, failed.send_ahead, failed.may_pause)
        ON CONFLICT DO NOTHING;
        EXIT WHEN FOUND;
        attempt := attempt + 1;
    END LOOP;

    INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration, setup, per_piece)
    SELECT copy_id, m.machine_id, m.duration, m.setup, m.per_piece
    FROM dfjsp.operation_machines m WHERE m.operation_id = failed.operation_id;

    INSERT INTO dfjsp.needs (skill, operation_id, machine_id, during, amount)
    SELECT n.skill, copy_id, n.machine_id, n.during, n.amount
    FROM dfjsp.needs n WHERE n.operation_id = failed.operation_id;

    INSERT INTO dfjsp.precedences (before_id, after_id, lag)
    SELECT copy_id, p.after_id, max(p.lag)
    FROM dfjsp.operations b
    JOIN dfjsp.precedences p ON p.before_id = b.operation_id
    JOIN dfjsp_internal.operation_status a ON a.operation_id = p.after_id
    WHERE b.job_id = failed.job_id AND b.step >= failed.step AND a.job_id <> failed.job_id
      AND a.status NOT IN ('running', 'finished')
    GROUP BY p.after_id;

    RETURN copy_id;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_rework(text) IS
    'Adds a copy of a finished operation that failed its trial, or finds the open one. Returns its id.';

-- rework_of acts as a foreign key. A real one would refer to its own table, which pg_dump warns
-- that it cannot order.
CREATE OR REPLACE FUNCTION dfjsp_internal.keep_rework_linked() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        IF EXISTS (SELECT FROM deleted) THEN
            DELETE FROM dfjsp.operations o USING deleted d WHERE o.rework_of = d.operation_id;
        END IF;
    ELSIF TG_OP = 'UPDATE' AND OLD.operation_id <> NEW.operation_id THEN
        UPDATE dfjsp.operations SET rework_of = NEW.operation_id WHERE rework_of = OLD.operation_id;
    ELSIF NOT EXISTS (SELECT FROM dfjsp.operations WHERE operation_id = NEW.rework_of) THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('operation "%s" is rework of "%s", which does not exist',
                             NEW.operation_id, NEW.rework_of),
            HINT = 'Give an operation_id from dfjsp.operations, or use dfjsp_rework().';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER check_new_rework AFTER INSERT ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.rework_of IS NOT NULL AND NEW.planned_status IS NULL)
    EXECUTE FUNCTION dfjsp_internal.keep_rework_linked();
CREATE OR REPLACE TRIGGER relink_rework AFTER UPDATE OF operation_id, rework_of
    ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.operation_id <> OLD.operation_id OR
          NEW.rework_of IS NOT NULL AND NEW.rework_of IS DISTINCT FROM OLD.rework_of)
    EXECUTE FUNCTION dfjsp_internal.keep_rework_linked();
CREATE OR REPLACE TRIGGER delete_rework AFTER DELETE
    ON dfjsp.operations REFERENCING OLD TABLE AS deleted
    EXECUTE FUNCTION dfjsp_internal.keep_rework_linked();
