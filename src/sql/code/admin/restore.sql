-- pg_restore -j loads an extension's tables in any order, with their foreign keys already in place.
-- So when pg_restore fills an empty table ahead of a parent, its COPY runs under the replica role,
-- and the keys are checked at its end. A key is let off only if its parent is still empty and
-- another worker is there to fill it.

-- What pg_restore sends ends in a line break. psql, reading the same dump, stops at the semicolon.
CREATE OR REPLACE FUNCTION dfjsp_internal.begin_restoring() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    is_early boolean;
BEGIN
    IF (current_query() LIKE E'COPY % FROM stdin;\n') IS NOT TRUE OR pg_trigger_depth() > 1
       OR NOT has_parameter_privilege(current_user, 'session_replication_role', 'SET')
       OR NOT has_parameter_privilege(session_user, 'session_replication_role', 'SET')
       OR (SELECT count(*) FROM pg_trigger t
           WHERE t.tgrelid = TG_RELID AND t.tgenabled = 'A'
             AND t.tgname IN ('check_restored_keys', 'end_restoring')) < 2 THEN
        RETURN NULL;
    END IF;

    EXECUTE (SELECT format('SELECT NOT EXISTS (TABLE %s) AND NOT (%s)', TG_RELID::regclass,
                           string_agg(format('EXISTS (TABLE %s)', k.confrelid::regclass), ' AND '))
             FROM pg_constraint k WHERE k.conrelid = TG_RELID AND k.contype = 'f')
    INTO is_early;
    IF is_early THEN
        PERFORM set_config('dfjsp_internal.role_after_restoring',
                           current_setting('session_replication_role'), true);
        PERFORM set_config('session_replication_role', 'replica', true);
    END IF;
    RETURN NULL;
END
$$;

-- The workers connect at once and stay to the end, but the first may get here before the second
-- has logged in. The wait counts from the session's start, so it is not repeated for each table.
CREATE OR REPLACE FUNCTION dfjsp_internal.has_fellow_worker() RETURNS boolean
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    longest_login CONSTANT interval := interval '10 seconds';
    me pg_stat_activity;
BEGIN
    SELECT * INTO me FROM pg_stat_activity a WHERE a.pid = pg_backend_pid();
    LOOP
        PERFORM pg_stat_clear_snapshot();
        PERFORM FROM pg_stat_activity a
        WHERE a.pid <> me.pid
          AND (a.backend_type, a.datid, a.usesysid, a.application_name, a.client_addr)
              IS NOT DISTINCT FROM
              (me.backend_type, me.datid, me.usesysid, me.application_name, me.client_addr)
          AND a.backend_start BETWEEN me.backend_start - longest_login
                                  AND me.backend_start + longest_login;
        EXIT WHEN FOUND OR clock_timestamp() > me.backend_start + longest_login;
        PERFORM pg_sleep(0.02);
    END LOOP;
    RETURN FOUND;
END
$$;

-- It is STABLE so that it sees a parent either wholly loaded or empty, throughout.
CREATE OR REPLACE FUNCTION dfjsp_internal.broken_key(loaded regclass) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    reference dfjsp_internal.foreign_keys;
    has_rows boolean;
    fault text;
BEGIN
    FOR reference IN
        SELECT * FROM dfjsp_internal.foreign_keys k WHERE k.child = loaded AND k.parent <> loaded
    LOOP
        EXECUTE format('SELECT EXISTS (TABLE %s)', reference.parent) INTO has_rows;
        fault := (SELECT o.message FROM dfjsp_internal.orphans(reference) o LIMIT 1);
        IF fault IS NOT NULL AND (has_rows OR NOT dfjsp_internal.has_fellow_worker()) THEN
            RETURN fault;
        END IF;
    END LOOP;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_restored_keys() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    fault text := dfjsp_internal.broken_key(TG_RELID);
BEGIN
    IF fault IS NOT NULL THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('restored table "%s" violates foreign key constraint', TG_TABLE_NAME),
            DETAIL = fault || '.', HINT = 'Restore the table that it refers to first.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.end_restoring() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM set_config('session_replication_role',
                       current_setting('dfjsp_internal.role_after_restoring'), true);
    PERFORM set_config('dfjsp_internal.role_after_restoring', '', true);
    RETURN NULL;
END
$$;

-- Every dump begins with these two settings. Triggers fire in the order of their names, and
-- always_triggers.sql lets the last two fire under the replica role.
DO $$
DECLARE
    child regclass;
BEGIN
    FOR child IN
        SELECT k.child FROM dfjsp_internal.foreign_keys k
        EXCEPT SELECT k.child FROM dfjsp_internal.soft_keys k
    LOOP
        EXECUTE format($triggers$
            CREATE OR REPLACE TRIGGER begin_restoring BEFORE INSERT ON %1$s
                WHEN (current_setting('row_security') = 'off'
                      AND current_setting('check_function_bodies') = 'off')
                EXECUTE FUNCTION dfjsp_internal.begin_restoring();
            CREATE OR REPLACE TRIGGER check_restored_keys AFTER INSERT ON %1$s WHEN (%2$s)
                EXECUTE FUNCTION dfjsp_internal.check_restored_keys();
            CREATE OR REPLACE TRIGGER end_restoring AFTER INSERT ON %1$s WHEN (%2$s)
                EXECUTE FUNCTION dfjsp_internal.end_restoring()$triggers$,
            child, $when$current_setting('dfjsp_internal.role_after_restoring', true) <> ''$when$);
    END LOOP;
END
$$;
