-- The triggers that must fire even where triggers are off, and what keeps them so.

CREATE OR REPLACE FUNCTION dfjsp_internal.enable_always_triggers(tables oid[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    command text;
BEGIN
    FOR command IN
        SELECT format('ALTER TABLE %s %s', t.tgrelid::regclass,
                      string_agg(format('ENABLE ALWAYS TRIGGER %I', t.tgname), ', '))
        FROM pg_trigger t
        WHERE t.tgrelid = ANY (tables) AND t.tgenabled <> 'A'
          AND t.tgfoid IN (SELECT p.oid FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
                           WHERE n.nspname = 'dfjsp_internal'
                             AND p.proname IN ('replace_settings_row', 'check_restored_keys',
                                               'end_restoring'))
        GROUP BY t.tgrelid
    LOOP
        EXECUTE command;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.guard_routing() RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    SELECT dfjsp_internal.create_replica_trigger(g.view, g.action)
    FROM (VALUES (to_regclass('dfjsp.routing'),
                  to_regproc('dfjsp_internal.refuse_replica'))) g (view, action)
    WHERE NOT EXISTS (SELECT FROM pg_trigger t WHERE t.tgrelid = g.view AND t.tgfoid = g.action)
$$;

-- pg_restore --disable-triggers disables all of a table's triggers, and then enables them as
-- ordinary ones. pg_upgrade leaves out the guard of dfjsp.routing, but its last step for dfjsp is
-- an ALTER EXTENSION that adds this very event trigger.
CREATE OR REPLACE FUNCTION dfjsp_internal.keep_always_triggers() RETURNS event_trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
BEGIN
    IF TG_TAG = 'ALTER TABLE' THEN
        PERFORM dfjsp_internal.enable_always_triggers(array_agg(c.objid))
        FROM pg_event_trigger_ddl_commands() c
        WHERE c.schema_name IN ('dfjsp', 'dfjsp_internal') HAVING count(*) > 0;
    ELSIF EXISTS (SELECT FROM pg_event_trigger_ddl_commands() c
                  WHERE c.object_type = 'extension' AND c.object_identity = 'dfjsp') THEN
        PERFORM dfjsp_internal.guard_routing();
    END IF;
END
$$;

SELECT dfjsp_internal.enable_always_triggers(array_agg(o.objid))
FROM dfjsp_internal.own_objects o WHERE o.kind = 'TABLE';
SELECT dfjsp_internal.guard_routing();

CREATE EVENT TRIGGER dfjsp_keep_always_triggers ON ddl_command_end
    WHEN TAG IN ('ALTER TABLE', 'ALTER EXTENSION')
    EXECUTE FUNCTION dfjsp_internal.keep_always_triggers();
ALTER EVENT TRIGGER dfjsp_keep_always_triggers ENABLE ALWAYS;
