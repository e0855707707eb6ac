-- The names, types and defaults that programs are written against. A release only adds to them.
CREATE EXTENSION dfjsp;
SET client_min_messages = warning;
SET IntervalStyle = 'postgres';
\pset format unaligned
\pset tuples_only on

-- Tables and views, with their columns in order. A star marks one that an INSERT has to name.
SELECT c.relname || E'\n' || string_agg(concat_ws(' ',
           '   ', a.attname, format_type(a.atttypid, a.atttypmod),
           CASE WHEN a.attnotnull AND NOT a.atthasdef AND a.attidentity = '' THEN '*' END,
           '= ' || pg_get_expr(d.adbin, d.adrelid)), E'\n' ORDER BY a.attnum)
FROM pg_class c
JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
WHERE c.relnamespace = 'dfjsp'::regnamespace AND c.relkind IN ('r', 'v')
  AND col_description(c.oid, a.attnum) NOT LIKE 'Internal:%'
GROUP BY c.relname ORDER BY c.relname;

-- Whatever else the extension has outside its internal schema.
SELECT coalesce(p.proname || '(' || pg_get_function_arguments(p.oid) || ') -> '
                || pg_get_function_result(p.oid), o.type || ' ' || o.identity)
FROM pg_depend d
JOIN pg_extension e ON e.oid = d.refobjid AND e.extname = 'dfjsp'
CROSS JOIN pg_identify_object(d.classid, d.objid, 0) o
LEFT JOIN pg_proc p ON d.classid = 'pg_proc'::regclass AND p.oid = d.objid
WHERE d.deptype = 'e' AND o.schema <> 'dfjsp_internal' AND o.type NOT IN ('table', 'view')
  AND NOT (o.type = 'type' AND to_regclass(rtrim(o.identity, '[]')) IS NOT NULL)
ORDER BY o.identity COLLATE "C";

-- The parameters, who may set them, and their defaults.
SELECT concat_ws(' ', name, vartype, context, '=', nullif(boot_val, ''), unit, enumvals)
FROM pg_settings WHERE name LIKE 'dfjsp.%' ORDER BY name COLLATE "C";

DROP EXTENSION dfjsp;
