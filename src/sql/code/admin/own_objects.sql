-- The extension's schemas, relations and functions, named as GRANT takes them.

CREATE OR REPLACE VIEW dfjsp_internal.own_objects AS
SELECT d.classid, d.objid, o.kind, o.name, o.owner, o.acl, o.is_internal
FROM pg_catalog.pg_depend d
JOIN pg_catalog.pg_extension e ON e.oid = d.refobjid AND e.extname = 'dfjsp'
JOIN (SELECT tableoid, oid, 'SCHEMA', quote_ident(nspname), nspowner, nspacl, nspname = 'dfjsp_internal'
      FROM pg_catalog.pg_namespace
      UNION ALL
      SELECT tableoid, oid, CASE relkind WHEN 'S' THEN 'SEQUENCE' ELSE 'TABLE' END,
             oid::regclass::text, relowner, relacl, relnamespace = 'dfjsp_internal'::regnamespace
      FROM pg_catalog.pg_class WHERE relkind IN ('r', 'v', 'S')
      UNION ALL
      SELECT tableoid, oid, 'ROUTINE', oid::regprocedure::text, proowner,
             coalesce(proacl, acldefault('f', proowner)),
             pronamespace = 'dfjsp_internal'::regnamespace
      FROM pg_catalog.pg_proc) o (classid, objid, kind, name, owner, acl, is_internal)
    USING (classid, objid)
WHERE d.deptype = 'e';
