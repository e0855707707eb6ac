-- dfjsp_check(): rows that name a row which is not there. Only a load without triggers leaves any.

-- Every reference from a table of ours. Each is of one column: test/tap/restore.pl sees to that.
CREATE OR REPLACE VIEW dfjsp_internal.foreign_keys AS
SELECT k.conrelid::regclass AS child, c.attname AS child_key,
       k.confrelid::regclass AS parent, p.attname AS parent_key
FROM pg_catalog.pg_constraint k
JOIN pg_catalog.pg_depend d
  ON d.classid = 'pg_class'::regclass AND d.objid = k.conrelid AND d.deptype = 'e'
JOIN pg_catalog.pg_extension e ON e.oid = d.refobjid AND e.extname = 'dfjsp'
JOIN pg_catalog.pg_attribute c ON c.attrelid = k.conrelid AND ARRAY[c.attnum] = k.conkey
JOIN pg_catalog.pg_attribute p ON p.attrelid = k.confrelid AND ARRAY[p.attnum] = k.confkey
WHERE k.contype = 'f' AND k.convalidated
UNION ALL
SELECT 'dfjsp.operations', 'rework_of', 'dfjsp.operations', 'operation_id'
UNION ALL
SELECT 'dfjsp.jobs', 'part_of', 'dfjsp.jobs', 'job_id'
UNION ALL
TABLE dfjsp_internal.soft_keys;

-- One row for each missing parent. This has to read the history too, so it reads each side once.
CREATE OR REPLACE FUNCTION dfjsp_internal.orphans(reference dfjsp_internal.foreign_keys)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp SET enable_nestloop = off SET jit = off AS $$
BEGIN
    RETURN QUERY EXECUTE format($query$
        SELECT true, 'orphan', c.%2$I::text,
               format('%%s has %%s %%s with %%s "%%s", which is not in %%s', %1$L, count(*),
                      CASE count(*) WHEN 1 THEN 'row' ELSE 'rows' END, %2$L, c.%2$I, %3$L)
        FROM %1$s c
        WHERE c.%2$I IS NOT NULL AND NOT EXISTS (SELECT FROM %3$s p WHERE p.%4$I = c.%2$I)
        GROUP BY c.%2$I$query$,
        reference.child, reference.child_key, reference.parent, reference.parent_key);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_orphans() RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on
SET quote_all_identifiers = off AS $$
    SELECT o.* FROM dfjsp_internal.foreign_keys k, dfjsp_internal.orphans(k) o
    UNION ALL
    SELECT * FROM dfjsp_internal.orphans(
        ('dfjsp_internal.stints', 'operation_id', 'dfjsp.operations', 'operation_id'))
$$;
