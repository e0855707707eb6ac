-- All that must come through pg_upgrade: rows, counters, rights, and which tables a dump includes.
SELECT format('SELECT %L, t FROM %1$s t ORDER BY t::text COLLATE "C"', oid::regclass)
FROM pg_class
WHERE relnamespace::regnamespace::text = 'dfjsp' AND relkind IN ('r', 'v')
   OR relnamespace::regnamespace::text = 'dfjsp_internal' AND relkind = 'r'
ORDER BY oid::regclass::text \gexec

SELECT sequencename, last_value FROM pg_sequences WHERE schemaname LIKE 'dfjsp%' ORDER BY 1;

-- An owner's rights are left out, because newer servers have more kinds of them.
SELECT o.name, a.grantee::regrole::text, a.privilege_type
FROM (SELECT oid::regclass::text, relowner, relacl FROM pg_class
      UNION ALL
      SELECT attrelid::regclass || '.' || attname, 0, attacl FROM pg_attribute
      UNION ALL
      SELECT oid::regprocedure::text, proowner, coalesce(proacl, acldefault('f', proowner))
      FROM pg_proc) o (name, owner, acl),
     aclexplode(o.acl) a
WHERE o.name LIKE 'dfjsp%' AND a.grantee <> o.owner ORDER BY 1, 2, 3;

SELECT t::regclass::text, condition
FROM pg_extension, unnest(extconfig, extcondition) c (t, condition)
WHERE extname = 'dfjsp' ORDER BY 1;
