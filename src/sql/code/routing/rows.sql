-- What happens to each single row that is written to dfjsp.routing.

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_routing(
    job_id text, step integer, operation_id text, state text, cause text, hint text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RAISE USING ERRCODE = state, HINT = hint,
        MESSAGE = format('routing row (%s) %s',
                         concat_ws(', ', 'job "' || job_id || '"', 'step ' || step,
                                   'operation "' || operation_id || '"'), cause);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.insert_routing() RETURNS trigger
LANGUAGE c SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_insert_routing';

-- Stages the row's keys and the values that have changed. Returns the columns that became NULL.
CREATE OR REPLACE FUNCTION dfjsp_internal.stage_routing_change(
    stored dfjsp.routing, changed dfjsp.routing) RETURNS text[]
LANGUAGE c STRICT SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_stage_routing_change';

-- An update sends what it changes, as an insert would. Unlike an insert, it can also clear a value.
CREATE OR REPLACE FUNCTION dfjsp_internal.update_routing() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    cleared text[];
BEGIN
    IF (NEW.job_id, NEW.operation_id, NEW.machine_id) IS DISTINCT FROM
       (OLD.job_id, OLD.operation_id, OLD.machine_id) THEN
        PERFORM dfjsp_internal.refuse_routing(OLD.job_id, OLD.step, OLD.operation_id,
            'feature_not_supported', 'cannot change its job_id, operation_id or machine_id',
            'Insert the new row, then delete the old one.');
    END IF;

    IF NEW.duration IS NULL AND (NEW.per_piece IS NULL
                                 OR NEW.per_piece = OLD.per_piece AND OLD.per_piece::interval = '0')
    THEN
        PERFORM dfjsp_internal.refuse_routing(OLD.job_id, OLD.step, OLD.operation_id,
            'not_null_violation', 'has no duration', 'To take a machine away, delete its row.');
    END IF;

    IF NEW.step IS NULL THEN
        PERFORM dfjsp_internal.refuse_routing(OLD.job_id, OLD.step, OLD.operation_id,
            'not_null_violation', 'has no step', 'To withdraw an operation, delete its rows.');
    END IF;

    cleared := dfjsp_internal.stage_routing_change(OLD, NEW);
    IF cleared <> '{}' THEN
        PERFORM dfjsp_internal.clear_routing(OLD, cleared);
    END IF;
    RETURN NEW;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.clear_routing(stored dfjsp.routing, column_names text[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    column_name text;
    owner text;
BEGIN
    FOREACH column_name IN ARRAY column_names LOOP
        owner := CASE
            WHEN column_name IN ('order_name', 'order_fitter_id') THEN 'order'
            WHEN column_name IN ('machine_name', 'work_center') THEN 'machine'
            WHEN column_name IN ('operation_name', 'operation_urgent', 'fitting', 'transfer',
                                 'family', 'send_ahead', 'operation_release_at', 'may_pause')
                THEN 'operation'
            WHEN column_name NOT IN ('duration', 'per_piece', 'setup') THEN 'job'
        END;
        IF owner IS NULL THEN
            EXECUTE format('UPDATE dfjsp.operation_machines SET %I = ''0'' '
                           'WHERE operation_id = $1 AND machine_id = $2', column_name)
            USING stored.operation_id, stored.machine_id;
            CONTINUE;
        END IF;
        EXECUTE format('UPDATE dfjsp.%I SET %I = DEFAULT WHERE %I = $1', owner || 's',
                       CASE column_name WHEN 'order_id' THEN column_name
                            ELSE replace(column_name, owner || '_', '') END, owner || '_id')
        USING to_jsonb(stored) ->> (owner || '_id');
    END LOOP;
END
$$;

-- Takes a machine away, unless the work has begun, and leaves the rest to withdraw.sql.
-- Work that a breakdown voided has begun only if some of its pieces were counted.
-- This runs for each row, so it keeps to the indexes whatever the statistics say.
CREATE OR REPLACE FUNCTION dfjsp_internal.delete_routing() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    PERFORM FROM dfjsp.operations o WHERE o.operation_id = OLD.operation_id FOR UPDATE;
    IF NOT EXISTS (SELECT FROM dfjsp_internal.operation_status o
                   WHERE o.operation_id = OLD.operation_id
                     AND o.status NOT IN ('running', 'finished')
                     AND o.actual_start IS NULL AND o.actual_setup_start IS NULL
                     AND coalesce(o.good, 0) + coalesce(o.scrap, 0) = 0) THEN
        RETURN NULL;
    END IF;

    DELETE FROM dfjsp.operation_machines c
    WHERE c.operation_id = OLD.operation_id AND c.machine_id = OLD.machine_id;
    INSERT INTO dfjsp_internal.routing_rows (batch, job_id, operation_id)
    VALUES (-dfjsp_internal.routing_batch(), OLD.job_id, OLD.operation_id);
    RETURN OLD;
END
$$;

CREATE OR REPLACE TRIGGER insert_row INSTEAD OF INSERT ON dfjsp.routing
    FOR EACH ROW EXECUTE FUNCTION dfjsp_internal.insert_routing();
CREATE OR REPLACE TRIGGER update_row INSTEAD OF UPDATE ON dfjsp.routing
    FOR EACH ROW EXECUTE FUNCTION dfjsp_internal.update_routing();
CREATE OR REPLACE TRIGGER delete_row INSTEAD OF DELETE ON dfjsp.routing
    FOR EACH ROW EXECUTE FUNCTION dfjsp_internal.delete_routing();
