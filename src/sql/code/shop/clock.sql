-- The scheduler's clock. A table has it as a default, so it comes before the tables.

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_now() RETURNS timestamptz
LANGUAGE c STABLE SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_now';
COMMENT ON FUNCTION @extschema@.dfjsp_now() IS
    'The scheduler''s clock in whole seconds: dfjsp.now if it is set, else the start of the statement. '
    'It moves on with each COMMIT in a procedure.';
