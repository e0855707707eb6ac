-- A statement that wrote to dfjsp.routing more than once could leave rows in staging under 0.1.0.
-- The ERP may have sent newer ones since, so they are named and not applied.
DO $$
DECLARE
    lost record;
BEGIN
    FOR lost IN
        WITH stranded AS (DELETE FROM dfjsp_internal.routing_rows RETURNING job_id)
        SELECT job_id, count(*) AS row_count FROM stranded GROUP BY 1 ORDER BY job_id COLLATE "C"
    LOOP
        RAISE WARNING USING
            MESSAGE = format('dfjsp 0.1.0 did not store %s of the routing rows sent for job "%s"',
                             lost.row_count, lost.job_id),
            HINT = 'Compare the job with its source, and send it again if it differs.';
    END LOOP;
END
$$;
