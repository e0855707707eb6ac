-- The extension's schemas, relations and functions, named as GRANT takes them.

-- The planner takes an extension to have one member, and would work the list out anew for each row
-- that it is joined with. So it is made once, and each member is looked up by its index.
CREATE OR REPLACE VIEW dfjsp_internal.own_objects AS
WITH members AS MATERIALIZED (
    SELECT d.classid, d.objid, o.*
    FROM pg_catalog.pg_depend d
    CROSS JOIN LATERAL (
        SELECT 'SCHEMA', quote_ident(nspname), nspowner, nspacl, nspname = 'dfjsp_internal'
        FROM pg_catalog.pg_namespace WHERE d.classid = 'pg_namespace'::regclass AND oid = d.objid
        UNION ALL
        SELECT CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END, oid::regclass::text,
               relowner, relacl, relnamespace = 'dfjsp_internal'::regnamespace
        FROM pg_catalog.pg_class
        WHERE d.classid = 'pg_class'::regclass AND oid = d.objid AND relkind IN ('r', 'v', 'S')
        UNION ALL
        SELECT 'ROUTINE', oid::regprocedure::text, proowner,
               coalesce(proacl, acldefault('f', proowner)),
               pronamespace = 'dfjsp_internal'::regnamespace
        FROM pg_catalog.pg_proc WHERE d.classid = 'pg_proc'::regclass AND oid = d.objid
        OFFSET 0) o (kind, name, owner, acl, is_internal)
    WHERE d.deptype = 'e' AND d.refclassid = 'pg_extension'::regclass
      AND d.refobjid = (SELECT e.oid FROM pg_catalog.pg_extension e WHERE e.extname = 'dfjsp'))
SELECT classid, objid, kind, name, owner, acl, is_internal FROM members;
