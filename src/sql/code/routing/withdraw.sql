-- An operation goes with its last machine, and a job with its last operation. That is judged when
-- the statement ends, so that one which also sends a replacement keeps all else that is stored.
-- Each row is looked up by its index, whatever the statistics say.

CREATE OR REPLACE FUNCTION dfjsp_internal.withdraw_operations(
    withdrawn dfjsp_internal.routing_rows[], sent dfjsp_internal.routing_rows[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
BEGIN
    DELETE FROM dfjsp.operations o
    WHERE o.operation_id = ANY (ARRAY(
        SELECT gone.operation_id
        FROM (SELECT job_id, operation_id FROM unnest(withdrawn)
              EXCEPT
              SELECT job_id, operation_id FROM unnest(sent) WHERE NOT id_is_made_up) gone
        WHERE NOT EXISTS (SELECT FROM dfjsp.operation_machines c
                          WHERE c.operation_id = gone.operation_id OFFSET 0)));
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.withdraw_jobs(withdrawn dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp SET enable_seqscan = off AS $$
BEGIN
    DELETE FROM dfjsp.jobs j
    WHERE j.job_id = ANY (ARRAY(
        SELECT gone.job_id FROM (SELECT DISTINCT job_id FROM unnest(withdrawn)) gone
        WHERE NOT EXISTS (SELECT FROM dfjsp.operations o WHERE o.job_id = gone.job_id OFFSET 0)));
END
$$;
