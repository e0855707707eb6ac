-- The schema exists already when the extension itself is put there.
DO $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_catalog.pg_extension e
                   JOIN pg_catalog.pg_namespace n ON n.oid = e.extnamespace
                   WHERE e.extname = 'dfjsp' AND n.nspname = 'dfjsp') THEN
        CREATE SCHEMA dfjsp;
        COMMENT ON SCHEMA dfjsp IS 'The shop, its plans, and the views of the planning screen.';
    END IF;
END
$$;

CREATE SCHEMA dfjsp_internal;
COMMENT ON SCHEMA dfjsp_internal IS
    'The workings of dfjsp. Anything here may change in any release.';
