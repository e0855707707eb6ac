-- Who may do what. Nobody but the owner has any right until dfjsp_grant() gives it.

-- A view's functions run with the rights of its reader, also in the views that it is built on.
-- A released view can take on no other function: a dump brings back only the grants that it knew.
CREATE OR REPLACE VIEW dfjsp_internal.functions_of_views AS
WITH RECURSIVE used (classid, objid) AS (
    SELECT o.classid, o.objid
    FROM dfjsp_internal.own_objects o WHERE o.kind = 'TABLE' AND NOT o.is_internal
    UNION
    SELECT d.refclassid, d.refobjid
    FROM used u
    JOIN pg_catalog.pg_rewrite r ON r.ev_class = u.objid AND u.classid = 'pg_class'::regclass
    JOIN pg_catalog.pg_depend d ON d.classid = r.tableoid AND d.objid = r.oid)
SELECT o.name, o.classid, o.objid
FROM used JOIN dfjsp_internal.own_objects o USING (classid, objid) WHERE o.kind = 'ROUTINE';

-- Each level has the rights of those below it: 1 is a viewer, 2 an operator, 3 a planner.
-- Nobody gets TRIGGER, because a role's own trigger would run with the rights of the owner.
-- A part is the number of a column, or 0 for the whole object.
CREATE OR REPLACE VIEW dfjsp_internal.rights AS
WITH on_tables (level, privileges, names, columns) AS (VALUES
    (1, 'SELECT', '{runs,plans}'::text[], NULL::text[]),
    (2, 'SELECT', '{machines,orders,jobs,operations,operation_machines,breakdowns,interruptions}',
        NULL),
    (2, 'UPDATE', '{operations}', '{actual_machine_id,actual_start,actual_machine_end,actual_end,'
                                  'expected_machine_end,operator,actual_setup_start,good,scrap}'),
    (2, 'INSERT', '{breakdowns}', '{breakdown_id,machine_id,starts_at,ends_at,reason}'),
    (2, 'UPDATE', '{breakdowns}', '{machine_id,starts_at,ends_at,reason}'),
    (2, 'SELECT', '{resources,skills,needs,absences,reports}', NULL),
    (2, 'INSERT', '{absences}', '{absence_id,resource_id,starts_at,ends_at,reason}'),
    (2, 'UPDATE', '{absences}', '{resource_id,starts_at,ends_at,reason}'),
    (2, 'DELETE', '{breakdowns,absences}', NULL),
    (3, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE',
        '{calendars,shifts,calendar_exceptions,machines,setups,breakdowns,orders,jobs,operations,'
        'operation_machines,precedences,resources,skills,needs,absences,reports}', NULL),
    (3, 'SELECT, INSERT, UPDATE', '{settings}', NULL),
    (3, 'INSERT, UPDATE, DELETE', '{routing}', NULL),
    (3, 'DELETE, TRUNCATE', '{interruptions}', NULL),
    (3, 'DELETE', '{runs}', NULL),
    (3, 'TRUNCATE', '{released_jobs}', NULL) -- TRUNCATE dfjsp.jobs cascades to it
), on_functions (level, verbs) AS (VALUES
    (1, '{now,time_zone,applied_plan,check,explain,forecast}'::text[]),
    (1, '{gantt,report,report_data,report_page}'),
    (2, '{next,start_setup,start,progress,pause,resume,finish,finish_fitting,delay,rework}'),
    (3, '{reschedule,apply,tick,promise,pin,unpin,import_fjsplib,recommend_settings}')
), listed (level, privileges, classid, objid, part) AS MATERIALIZED (
    SELECT 1, 'SELECT', c.tableoid, c.oid, 0
    FROM pg_catalog.pg_class c WHERE c.relkind = 'v' AND c.relnamespace = 'dfjsp'::regnamespace
    UNION ALL
    SELECT 1, 'EXECUTE', f.classid, f.objid, 0 FROM dfjsp_internal.functions_of_views f
    UNION ALL
    SELECT f.level, 'EXECUTE', p.tableoid, p.oid, 0
    FROM on_functions f, unnest(f.verbs) verb
    JOIN pg_catalog.pg_proc p ON p.proname = 'dfjsp_' || verb
    UNION ALL
    SELECT t.level, t.privileges || coalesce(' (' || quote_ident(a.attname) || ')', ''),
           c.tableoid, c.oid, coalesce(a.attnum, 0)
    FROM on_tables t
    JOIN pg_catalog.pg_class c ON c.relname = ANY (t.names)
    LEFT JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attname = ANY (t.columns))
SELECT r.level, r.privileges, o.kind || ' ' || o.name AS object, r.classid, r.objid, r.part
FROM listed r JOIN dfjsp_internal.own_objects o USING (classid, objid);

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_grant(role text, access text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    wanted integer := array_position('{none,viewer,operator,planner}'::text[], access) - 1;
    grantee regrole := (SELECT r.oid FROM pg_roles r WHERE r.rolname = role);
    home regnamespace := (SELECT e.extnamespace FROM pg_extension e WHERE e.extname = 'dfjsp');
    command text;
BEGIN
    IF grantee IS NULL THEN
        RAISE undefined_object USING MESSAGE = format('role "%s" does not exist', role);
    ELSIF wanted IS NULL THEN
        RAISE invalid_parameter_value USING
            MESSAGE = format('"%s" is not a level of access', access),
            HINT = 'Use viewer, operator, planner or none.';
    END IF;

    FOR command IN
        SELECT format('REVOKE ALL ON %s %s FROM %s', o.kind, o.name, grantee)
        FROM dfjsp_internal.own_objects o
        WHERE o.owner <> grantee AND grantee IN (SELECT a.grantee FROM aclexplode(o.acl) a)
    LOOP
        EXECUTE command;
    END LOOP;
    FOR command IN
        SELECT format('GRANT %s ON %s TO %s', r.privileges, r.object, grantee)
        FROM dfjsp_internal.rights r WHERE r.level <= wanted
    LOOP
        EXECUTE command;
    END LOOP;
    IF wanted > 0 THEN
        EXECUTE format('GRANT USAGE ON SCHEMA dfjsp TO %s', grantee);
    END IF;
    IF wanted > 0 AND NOT has_schema_privilege(grantee, home, 'USAGE') THEN
        EXECUTE format('GRANT USAGE ON SCHEMA %s TO %s', home, grantee);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_grant(text, text) IS
    'Sets a role''s access to viewer, operator, planner or none, in place of what it had.';

-- In an extension's script a GRANT makes all of the object's grants count as part of the extension,
-- and pg_dump would then leave them out. This runs a command as if it stood outside the script.
CREATE OR REPLACE FUNCTION dfjsp_internal.run_outside_script(command text) RETURNS void
LANGUAGE c STRICT SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_run_outside_script';
