-- What this script has added is closed to all, and then opened to those who should have it. The
-- grants on what was there before are the DBA's, and stay as they are.
DO $$
DECLARE
    command text;
    callers_jit text := current_setting('jit');
BEGIN
    SET LOCAL jit = off; -- compiling these small queries would take seconds

    -- PUBLIC may run new functions, and ALTER DEFAULT PRIVILEGES may have let in others.
    FOR command IN
        SELECT DISTINCT format('REVOKE ALL ON %s %s FROM %s', o.kind, o.name,
                               coalesce(nullif(a.grantee, 0)::regrole::text, 'PUBLIC'))
        FROM dfjsp_internal.own_objects o, aclexplode(o.acl) a
        WHERE a.grantee <> o.owner
          AND (o.classid, o.objid) NOT IN (SELECT f.classid, f.objid FROM pg_temp.dfjsp_found f)
    LOOP
        EXECUTE command;
    END LOOP;

    -- A role has a level if it could call every function of that level and of those below. One
    -- that was given single functions by hand has none, and gains nothing.
    FOR command IN
        WITH rights AS (
            SELECT r.*, (r.classid, r.objid, r.part) NOT IN (TABLE pg_temp.dfjsp_found) AS is_new
            FROM dfjsp_internal.rights r
        ), calls AS (
            SELECT r.level, o.owner, o.acl
            FROM rights r JOIN dfjsp_internal.own_objects o USING (classid, objid)
            WHERE r.privileges = 'EXECUTE' AND NOT r.is_new AND NOT o.is_internal
        ), roles AS (
            SELECT DISTINCT a.grantee FROM calls c, aclexplode(c.acl) a WHERE a.grantee <> c.owner)
        SELECT format('GRANT %s ON %s TO %s', r.privileges, r.object,
                      coalesce(nullif(g.grantee, 0)::regrole::text, 'PUBLIC'))
        FROM roles g, rights r
        WHERE r.is_new AND NOT EXISTS (
            SELECT FROM calls c
            WHERE c.level <= r.level
              AND g.grantee NOT IN (SELECT a.grantee FROM aclexplode(c.acl) a))
    LOOP
        PERFORM dfjsp_internal.run_outside_script(command);
    END LOOP;
    PERFORM set_config('jit', callers_jit, true);
END
$$;

DROP TABLE pg_temp.dfjsp_found;
