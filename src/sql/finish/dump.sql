-- pg_dump leaves out an extension's tables and sequences unless each is registered.
DO $$
DECLARE
    stored regclass;
BEGIN
    FOR stored IN
        SELECT c.oid
        FROM pg_catalog.pg_class c
        JOIN pg_catalog.pg_depend d
          ON d.classid = 'pg_catalog.pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e'
        JOIN pg_catalog.pg_extension e ON e.oid = d.refobjid AND e.extname = 'dfjsp'
        WHERE c.relkind IN ('r', 'S') AND c.relpersistence <> 't'
        ORDER BY c.oid
    LOOP
        PERFORM pg_catalog.pg_extension_config_dump(stored, '');
    END LOOP;
END
$$;
