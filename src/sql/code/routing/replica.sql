-- Under session_replication_role = replica a view's triggers do not fire, and PostgreSQL reports
-- each row as written. Storing the rows would be no better, as foreign keys are off too.

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_replica() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RAISE object_not_in_prerequisite_state USING
        MESSAGE = 'cannot write to dfjsp.routing while session_replication_role is "replica"',
        HINT = 'Set it to "origin" for this statement, or in the SET clause of your function.';
END
$$;

-- SQL cannot make such a trigger on a view. always_triggers.sql calls this.
CREATE OR REPLACE FUNCTION dfjsp_internal.create_replica_trigger(view regclass, action regproc)
RETURNS void
LANGUAGE c STRICT SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_create_replica_trigger';
