-- The planned ends that late work has missed, kept for as long as its operation has ran_late.

-- An operation without either end is late no longer.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_missed_ends(
    ids text[], machine_ends timestamptz[], ends timestamptz[])
RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    DELETE FROM dfjsp_internal.missed_ends WHERE operation_id = ANY (ids);

    INSERT INTO dfjsp_internal.missed_ends (operation_id, machine_end, ends_at)
    SELECT * FROM unnest(ids, machine_ends, ends) m (id, machine_end, ends_at)
    WHERE coalesce(m.machine_end, m.ends_at) IS NOT NULL;
$$;

-- What a foreign key to the operations would do.
CREATE OR REPLACE FUNCTION dfjsp_internal.follow_late_operation() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM dfjsp_internal.missed_ends;
    ELSIF TG_OP = 'DELETE' THEN
        DELETE FROM dfjsp_internal.missed_ends m WHERE m.operation_id = OLD.operation_id;
    ELSE
        DELETE FROM dfjsp_internal.missed_ends m WHERE m.operation_id = NEW.operation_id;
        UPDATE dfjsp_internal.missed_ends m SET operation_id = NEW.operation_id
        WHERE m.operation_id = OLD.operation_id;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_late AFTER UPDATE OF operation_id ON dfjsp.operations FOR EACH ROW
    WHEN (OLD.ran_late AND NEW.operation_id <> OLD.operation_id)
    EXECUTE FUNCTION dfjsp_internal.follow_late_operation();
CREATE OR REPLACE TRIGGER forget_deleted AFTER DELETE ON dfjsp.operations FOR EACH ROW
    WHEN (OLD.ran_late) EXECUTE FUNCTION dfjsp_internal.follow_late_operation();
CREATE OR REPLACE TRIGGER forget_truncated AFTER TRUNCATE ON dfjsp.operations
    EXECUTE FUNCTION dfjsp_internal.follow_late_operation();
