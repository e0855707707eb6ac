-- What foreign keys would do for the tables that 0.1.0 did not have. Real ones would stop a
-- TRUNCATE that names only the old tables, or that a planner makes with an older dump's rights.

-- A child follows its parent's key. When the parent goes, the child is deleted or cleared, or it
-- keeps the parent there. TRUNCATE ... CASCADE is kept by nothing, and takes those children too.
CREATE OR REPLACE VIEW dfjsp_internal.followed_keys (child, key, parent, on_delete) AS
VALUES ('dfjsp.needs'::regclass, 'operation_id'::name, 'dfjsp.operations'::regclass, 'delete'),
       ('dfjsp.reports', 'operation_id', 'dfjsp.operations', 'delete'),
       ('dfjsp_internal.stints', 'operation_id', 'dfjsp.operations', 'delete'),
       ('dfjsp_internal.booked', 'operation_id', 'dfjsp.operations', 'delete'),
       ('dfjsp_internal.missed_ends', 'operation_id', 'dfjsp.operations', 'delete'),
       ('dfjsp.needs', 'machine_id', 'dfjsp.machines', 'delete'),
       ('dfjsp.reports', 'machine_id', 'dfjsp.machines', 'clear'),
       ('dfjsp_internal.stints', 'machine_id', 'dfjsp.machines', 'clear'),
       ('dfjsp_internal.deleted_work', 'machine_id', 'dfjsp.machines', 'delete'),
       ('dfjsp_internal.deleted_timings', 'machine_id', 'dfjsp.machines', 'delete'),
       ('dfjsp_internal.first_forecasts', 'job_id', 'dfjsp.jobs', 'clear'),
       ('dfjsp.resources', 'calendar_id', 'dfjsp.calendars', 'keep');

-- Those that users write, and that are checked like real ones.
CREATE OR REPLACE VIEW dfjsp_internal.soft_keys (child, child_key, parent, parent_key) AS
SELECT k.child, k.key, k.parent, k.key
FROM dfjsp_internal.followed_keys k JOIN pg_catalog.pg_class c ON c.oid = k.child
WHERE c.relnamespace = 'dfjsp'::regnamespace;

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

-- An internal row that has the new key already was left by a load without triggers.
CREATE OR REPLACE FUNCTION dfjsp_internal.follow_renamed() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    reference record;
BEGIN
    PERFORM dfjsp_internal.begin_own_writes();
    FOR reference IN
        SELECT k.*, k.on_delete = 'delete' AND k.child::text LIKE 'dfjsp_internal.%' AS is_swept
        FROM dfjsp_internal.followed_keys k
        WHERE k.parent = TG_RELID AND pg_relation_size(k.child) > 0
    LOOP
        IF reference.is_swept THEN
            EXECUTE format('DELETE FROM %s WHERE %2$I = ($1).%2$I', reference.child, reference.key)
            USING NEW;
        END IF;
        EXECUTE format('UPDATE %s SET %2$I = ($1).%2$I WHERE %2$I = ($2).%2$I',
                       reference.child, reference.key)
        USING NEW, OLD;
    END LOOP;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.follow_deleted() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    reference record;
    gone text[];
    test text := 'IS NOT NULL';
BEGIN
    IF TG_OP = 'DELETE' THEN
        IF NOT EXISTS (SELECT FROM deleted) THEN
            RETURN NULL;
        END IF;
        EXECUTE format('SELECT ARRAY(SELECT %I FROM deleted)', TG_ARGV[0]) INTO gone;
        test := '= ANY ($1)';
    END IF;
    PERFORM dfjsp_internal.begin_own_writes();
    FOR reference IN
        SELECT * FROM dfjsp_internal.followed_keys k
        WHERE k.parent = TG_RELID AND pg_relation_size(k.child) > 0 -- most are never used
    LOOP
        EXECUTE format(CASE reference.on_delete WHEN 'clear' THEN 'UPDATE %s SET %2$I = NULL'
                                                ELSE 'DELETE FROM %s' END || ' WHERE %2$I %3$s',
                       reference.child, reference.key, test)
        USING gone;
    END LOOP;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.keep_used_calendar() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    user_id text;
BEGIN
    SELECT r.resource_id INTO user_id FROM dfjsp.resources r
    WHERE r.calendar_id = OLD.calendar_id LIMIT 1;
    IF FOUND THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('calendar "%s" is still that of resource "%s"',
                             OLD.calendar_id, user_id),
            HINT = 'Give the resource another calendar first.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER keep_for_resources AFTER DELETE ON dfjsp.calendars FOR EACH ROW
    EXECUTE FUNCTION dfjsp_internal.keep_used_calendar();

-- Names give the order: the children go after past_work.sql has copied what it needs of them.
DO $$
DECLARE
    reference record;
BEGIN
    FOR reference IN SELECT DISTINCT k.parent, k.key FROM dfjsp_internal.followed_keys k LOOP
        EXECUTE format($triggers$
            CREATE OR REPLACE TRIGGER soft_keys_renamed AFTER UPDATE OF %2$I ON %1$s FOR EACH ROW
                WHEN (NEW.%2$I <> OLD.%2$I) EXECUTE FUNCTION dfjsp_internal.follow_renamed();
            CREATE OR REPLACE TRIGGER soft_keys_deleted AFTER DELETE ON %1$s
                REFERENCING OLD TABLE AS deleted
                EXECUTE FUNCTION dfjsp_internal.follow_deleted(%2$L);
            CREATE OR REPLACE TRIGGER soft_keys_truncated AFTER TRUNCATE ON %1$s
                EXECUTE FUNCTION dfjsp_internal.follow_deleted()$triggers$,
            reference.parent, reference.key);
    END LOOP;
END
$$;
