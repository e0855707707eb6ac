-- What foreign keys would do for the needs and the resources. Real ones would stop a TRUNCATE that
-- names only the tables of 0.1.0, or that a planner makes with the rights from an older dump.

CREATE OR REPLACE VIEW dfjsp_internal.soft_keys (child, child_key, parent, parent_key) AS
VALUES ('dfjsp.needs'::regclass, 'operation_id'::name, 'dfjsp.operations'::regclass,
        'operation_id'::name),
       ('dfjsp.needs', 'machine_id', 'dfjsp.machines', 'machine_id'),
       ('dfjsp.resources', 'calendar_id', 'dfjsp.calendars', 'calendar_id');

-- Whether the session has the settings that every dump begins with.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_restoring() RETURNS boolean
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT current_setting('row_security') = 'off'
           AND current_setting('check_function_bodies') = 'off'
$$;

-- A restore may bring the parents later. dfjsp_check() finds those that never come.
CREATE OR REPLACE FUNCTION dfjsp_internal.require_parents() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    reference record;
    missing text;
BEGIN
    IF TG_OP = 'INSERT' AND dfjsp_internal.is_restoring() THEN
        RETURN NULL;
    END IF;
    FOR reference IN SELECT * FROM dfjsp_internal.soft_keys k WHERE k.child = TG_RELID LOOP
        EXECUTE format($query$
            SELECT c.key FROM (SELECT DISTINCT %I FROM written) c (key)
            LEFT JOIN LATERAL (SELECT true FROM %s p WHERE p.%I = c.key FOR KEY SHARE) p (is_there)
                ON true
            WHERE c.key IS NOT NULL AND p.is_there IS NULL LIMIT 1$query$,
            reference.child_key, reference.parent, reference.parent_key)
        INTO missing;
        IF missing IS NOT NULL THEN
            RAISE foreign_key_violation USING
                MESSAGE = format('a row of %s has %s "%s", which is not in %s', reference.child,
                                 reference.child_key, missing, reference.parent),
                HINT = 'Enter that row first.';
        END IF;
    END LOOP;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER require_inserted_parents AFTER INSERT ON dfjsp.needs
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.require_parents();
CREATE OR REPLACE TRIGGER require_updated_parents AFTER UPDATE ON dfjsp.needs
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.require_parents();
CREATE OR REPLACE TRIGGER require_inserted_parents AFTER INSERT ON dfjsp.resources
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.require_parents();
CREATE OR REPLACE TRIGGER require_updated_parents AFTER UPDATE ON dfjsp.resources
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.require_parents();

-- An operation's needs and bookings go with it.
CREATE OR REPLACE FUNCTION dfjsp_internal.follow_needing_operation() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM dfjsp.needs n WHERE n.operation_id IS NOT NULL;
        DELETE FROM dfjsp_internal.booked;
    ELSIF TG_OP = 'UPDATE' THEN
        UPDATE dfjsp.needs n SET operation_id = NEW.operation_id
        WHERE n.operation_id = OLD.operation_id;
        UPDATE dfjsp_internal.booked b SET operation_id = NEW.operation_id
        WHERE b.operation_id = OLD.operation_id;
    ELSIF EXISTS (SELECT FROM dfjsp.needs) OR EXISTS (SELECT FROM dfjsp_internal.booked) THEN
        DELETE FROM dfjsp.needs n
        WHERE n.operation_id = ANY (ARRAY(SELECT d.operation_id FROM deleted d));
        DELETE FROM dfjsp_internal.booked b
        WHERE b.operation_id = ANY (ARRAY(SELECT d.operation_id FROM deleted d));
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_needs AFTER UPDATE OF operation_id ON dfjsp.operations
    FOR EACH ROW WHEN (NEW.operation_id <> OLD.operation_id)
    EXECUTE FUNCTION dfjsp_internal.follow_needing_operation();
CREATE OR REPLACE TRIGGER delete_needs AFTER DELETE ON dfjsp.operations
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.follow_needing_operation();
CREATE OR REPLACE TRIGGER truncate_needs AFTER TRUNCATE ON dfjsp.operations
    EXECUTE FUNCTION dfjsp_internal.follow_needing_operation();

CREATE OR REPLACE FUNCTION dfjsp_internal.follow_needing_machine() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM dfjsp.needs n WHERE n.machine_id IS NOT NULL;
    ELSIF TG_OP = 'UPDATE' THEN
        UPDATE dfjsp.needs n SET machine_id = NEW.machine_id WHERE n.machine_id = OLD.machine_id;
    ELSE
        DELETE FROM dfjsp.needs n WHERE n.machine_id = OLD.machine_id;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_needs AFTER UPDATE OF machine_id ON dfjsp.machines
    FOR EACH ROW WHEN (NEW.machine_id <> OLD.machine_id)
    EXECUTE FUNCTION dfjsp_internal.follow_needing_machine();
CREATE OR REPLACE TRIGGER delete_needs AFTER DELETE ON dfjsp.machines FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.follow_needing_machine();
CREATE OR REPLACE TRIGGER truncate_needs AFTER TRUNCATE ON dfjsp.machines
    EXECUTE FUNCTION dfjsp_internal.follow_needing_machine();

-- A calendar that is in use stays. TRUNCATE ... CASCADE takes its people, as it takes its machines.
CREATE OR REPLACE FUNCTION dfjsp_internal.follow_calendar() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    user_id text;
BEGIN
    IF TG_OP = 'TRUNCATE' THEN
        DELETE FROM dfjsp.resources r WHERE r.calendar_id IS NOT NULL;
    ELSIF TG_OP = 'UPDATE' THEN
        UPDATE dfjsp.resources r SET calendar_id = NEW.calendar_id
        WHERE r.calendar_id = OLD.calendar_id;
    ELSE
        SELECT r.resource_id INTO user_id FROM dfjsp.resources r
        WHERE r.calendar_id = OLD.calendar_id LIMIT 1;
        IF FOUND THEN
            RAISE foreign_key_violation USING
                MESSAGE = format('calendar "%s" is still that of resource "%s"',
                                 OLD.calendar_id, user_id),
                HINT = 'Give the resource another calendar first.';
        END IF;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_resources AFTER UPDATE OF calendar_id ON dfjsp.calendars
    FOR EACH ROW WHEN (NEW.calendar_id <> OLD.calendar_id)
    EXECUTE FUNCTION dfjsp_internal.follow_calendar();
CREATE OR REPLACE TRIGGER keep_for_resources AFTER DELETE ON dfjsp.calendars FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.follow_calendar();
CREATE OR REPLACE TRIGGER truncate_resources AFTER TRUNCATE ON dfjsp.calendars
    EXECUTE FUNCTION dfjsp_internal.follow_calendar();
