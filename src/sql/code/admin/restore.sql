-- pg_restore -j loads an extension's tables in any order, with their foreign keys already in place.
-- So a COPY into an empty table fires no trigger, which is how a restore treats ordinary tables,
-- if the session has the settings that every dump begins with and could turn triggers off itself.

CREATE OR REPLACE FUNCTION dfjsp_internal.begin_restoring() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    has_rows boolean;
BEGIN
    IF current_query() LIKE 'COPY %' AND pg_trigger_depth() = 1
       AND has_parameter_privilege(current_user, 'session_replication_role', 'SET')
       AND has_parameter_privilege(session_user, 'session_replication_role', 'SET') THEN
        EXECUTE format('SELECT EXISTS (SELECT FROM %s)', TG_RELID::regclass) INTO has_rows;
        IF NOT has_rows THEN
            PERFORM set_config('dfjsp_internal.restoring', 'on', true),
                    set_config('session_replication_role', 'replica', true);
        END IF;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.end_restoring() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM set_config('dfjsp_internal.restoring', 'off', true),
            set_config('session_replication_role', 'origin', true);
    RETURN NULL;
END
$$;

DO $$
DECLARE
    child text;
BEGIN
    FOR child IN
        SELECT DISTINCT o.name
        FROM dfjsp_internal.own_objects o
        JOIN pg_catalog.pg_constraint c ON c.conrelid = o.objid AND c.contype = 'f'
        WHERE o.kind = 'TABLE'
    LOOP
        EXECUTE format($triggers$
            CREATE OR REPLACE TRIGGER begin_restoring BEFORE INSERT ON %1$s
                WHEN (current_setting('row_security') = 'off'
                      AND current_setting('check_function_bodies') = 'off')
                EXECUTE FUNCTION dfjsp_internal.begin_restoring();
            CREATE OR REPLACE TRIGGER end_restoring AFTER INSERT ON %1$s
                WHEN (current_setting('dfjsp_internal.restoring', true) = 'on')
                EXECUTE FUNCTION dfjsp_internal.end_restoring();
            ALTER TABLE %1$s ENABLE ALWAYS TRIGGER end_restoring$triggers$, child);
    END LOOP;
END
$$;
