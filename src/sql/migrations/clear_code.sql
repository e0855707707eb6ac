-- Every upgrade begins by dropping the old triggers, so that a migration starts no run, and the old
-- internal code, so that the new code is free to differ from it in name, arguments and type.
--
-- Nothing cascades. What a public view or a user's object rests on stays, with its grants, and is
-- replaced in place: such a view may only gain columns at its end, and such a function keeps its
-- arguments and its result.
DO $$
DECLARE
    old record;
    dropped boolean := true;
BEGIN
    FOR old IN
        SELECT format('TRIGGER %I ON %s', t.tgname, t.tgrelid::regclass) AS object
        FROM pg_trigger t
        JOIN pg_temp.dfjsp_found f ON f.classid = 'pg_proc'::regclass AND f.objid = t.tgfoid
        JOIN pg_temp.dfjsp_found r ON r.classid = 'pg_class'::regclass AND r.objid = t.tgrelid
        WHERE r.part = 0
        UNION ALL
        SELECT format('EVENT TRIGGER %I', t.evtname)
        FROM pg_event_trigger t
        JOIN pg_temp.dfjsp_found f ON f.classid = t.tableoid AND f.objid = t.oid
    LOOP
        EXECUTE 'DROP ' || old.object;
    END LOOP;

    WHILE dropped LOOP
        dropped := false;
        FOR old IN
            SELECT f.classid, f.objid, o.kind || ' ' || o.name AS object
            FROM pg_temp.dfjsp_found f
            JOIN (SELECT tableoid, oid, pronamespace, 'ROUTINE', oid::regprocedure::text
                  FROM pg_proc
                  UNION ALL
                  SELECT tableoid, oid, relnamespace, 'VIEW', oid::regclass::text
                  FROM pg_class WHERE relkind = 'v'
                  UNION ALL
                  SELECT t.tableoid, t.oid, t.typnamespace, 'TYPE', t.oid::regtype::text
                  FROM pg_type t JOIN pg_class c ON c.oid = t.typrelid AND c.relkind = 'c'
                 ) o (classid, objid, schema, kind, name) USING (classid, objid)
            WHERE f.part = 0 AND o.schema = 'dfjsp_internal'::regnamespace
            ORDER BY f.objid DESC
        LOOP
            BEGIN
                EXECUTE 'DROP ' || old.object;
                DELETE FROM pg_temp.dfjsp_found WHERE (classid, objid) = (old.classid, old.objid);
                dropped := true;
            EXCEPTION WHEN dependent_objects_still_exist THEN
                NULL;
            END;
        END LOOP;
    END LOOP;
END
$$;
