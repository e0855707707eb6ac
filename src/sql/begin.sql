\echo Use "CREATE EXTENSION dfjsp" or "ALTER EXTENSION dfjsp UPDATE" to load this file. \quit

-- PostgreSQL would also look in the extension's schema, where an ordinary role may keep an operator
-- that fits better than the built-in one. It puts the caller's path back when the script ends.
SET LOCAL search_path = pg_catalog, pg_temp;

-- What was there before this script, so that finish/grants.sql can tell what is new. A part is the
-- number of a column, or 0 for the whole object.
CREATE TEMP TABLE dfjsp_found AS
SELECT d.classid, d.objid, p.part
FROM pg_depend d
JOIN pg_extension e ON e.oid = d.refobjid AND e.extname = 'dfjsp'
CROSS JOIN LATERAL (
    SELECT 0
    UNION ALL
    SELECT a.attnum FROM pg_attribute a
    WHERE d.classid = 'pg_class'::regclass AND a.attrelid = d.objid AND a.attnum > 0) p (part)
WHERE d.deptype = 'e' AND d.refclassid = 'pg_extension'::regclass;
