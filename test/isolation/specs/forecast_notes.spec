# What a run notes for the forecast never waits for an ERP's transaction, nor fails because of it.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION dfjsp;
    INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
    VALUES ('core', 10, 'cnc', 2), ('cavity', 10, 'cnc', 2);
    SELECT FROM dfjsp_internal.note_forecasts(now() - interval '9 days', ARRAY['core', 'cavity'],
                                              NULL, NULL, NULL);
    UPDATE dfjsp.operations
    SET actual_start = now() - interval '100 hours',
        actual_end = now() - interval '97 hours' + length(job_id) * interval '1 minute';
}

teardown { DROP EXTENSION dfjsp CASCADE; }

session erp
setup { BEGIN; }
step delete_core { DELETE FROM dfjsp.jobs WHERE job_id = 'core'; }
step erp_commits { COMMIT; }

session run
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM dfjsp.jobs; }
step note { SELECT FROM dfjsp_internal.note_forecasts(now(), ARRAY['core'], NULL, NULL, NULL); }
step run_commits { COMMIT; }
step delete_cavity { DELETE FROM dfjsp.jobs WHERE job_id = 'cavity'; }
step look {
    SELECT count(job_id) AS jobs, count(ended_at) AS ends,
           (SELECT operations FROM dfjsp.estimates)
    FROM dfjsp_internal.past_forecasts();
}

permutation delete_core note erp_commits look
permutation snapshot delete_core erp_commits note run_commits look

# Nor do two that delete the work of one machine wait for each other here.
permutation delete_core delete_cavity erp_commits look
