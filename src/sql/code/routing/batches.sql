-- Each statement that writes to dfjsp.routing stages its rows in a batch of its own.
--
-- PostgreSQL fires a statement's triggers once for each of INSERT, UPDATE and DELETE that it holds,
-- and a function that it calls may run further statements meanwhile. So the open batches are a
-- stack, {batch, depth, batch, depth, ...} with the innermost first. It is kept in a parameter,
-- which is rolled back together with the staged rows when a function catches an error.

CREATE OR REPLACE FUNCTION dfjsp_internal.open_routing_batches() RETURNS bigint[]
LANGUAGE sql STABLE
RETURN nullif(current_setting('dfjsp_internal.open_batches', true), '')::bigint[];

CREATE OR REPLACE FUNCTION dfjsp_internal.routing_batch() RETURNS bigint
LANGUAGE sql STABLE RETURN (dfjsp_internal.open_routing_batches())[1];

CREATE OR REPLACE FUNCTION dfjsp_internal.open_routing_batch() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    stack bigint[] := dfjsp_internal.open_routing_batches();
    callers text;
    depth bigint;
    batch bigint;
BEGIN
    -- The parts of one statement have the same callers. A statement inside it has more.
    GET DIAGNOSTICS callers = PG_CONTEXT;
    depth := octet_length(callers);
    batch := CASE WHEN depth = stack[2] THEN stack[1]
                  ELSE nextval('dfjsp_internal.routing_batches') END;
    PERFORM set_config('dfjsp_internal.open_batches', (ARRAY[batch, depth] || stack)::text, true);
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.close_routing_batch() RETURNS bigint
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    stack bigint[] := dfjsp_internal.open_routing_batches();
BEGIN
    IF stack[1] IS NULL THEN
        RAISE object_not_in_prerequisite_state USING
            MESSAGE = 'the session was reset while it wrote to dfjsp.routing',
            HINT = 'Do not run RESET ALL in a function that such a statement calls.';
    END IF;
    PERFORM set_config('dfjsp_internal.open_batches', stack[3:]::text, true);
    RETURN stack[1];
END
$$;

-- By the index: the table may be full of earlier batches that have not been vacuumed.
CREATE OR REPLACE FUNCTION dfjsp_internal.take_routing_batch(id bigint)
RETURNS dfjsp_internal.routing_rows[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
DECLARE
    staged dfjsp_internal.routing_rows[];
BEGIN
    WITH taken AS (DELETE FROM dfjsp_internal.routing_rows r WHERE r.batch = id RETURNING r)
    SELECT array_agg(taken.r) INTO staged FROM taken;
    RETURN staged;
END
$$;

CREATE OR REPLACE TRIGGER open_batch BEFORE INSERT OR UPDATE OR DELETE ON dfjsp.routing
    EXECUTE FUNCTION dfjsp_internal.open_routing_batch();
