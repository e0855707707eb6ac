# Two terminals report on one operation at the same time.

setup
{
    SET client_min_messages = warning;
    CREATE EXTENSION dfjsp;
    INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('core', 10, 'cnc', 8);
    SELECT FROM dfjsp_start('core/10', at => '2026-03-02 08:00+00');
}

teardown { DROP EXTENSION dfjsp CASCADE; }

session first
setup { BEGIN; }
step resume { SELECT FROM dfjsp_resume('core/10', at => '2026-03-02 11:00+00'); }
step count { SELECT FROM dfjsp_progress('core/10', 5, 1, '2026-03-02 09:00+00'); }
step first_commits { COMMIT; }

session second
step snapshot { BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM dfjsp.reports; }
step pause { SELECT FROM dfjsp_pause('core/10', '2026-03-02 10:00+00'); }
step same_count { SELECT FROM dfjsp_progress('core/10', 5, 1, '2026-03-02 09:00+00'); }
step give_up { ROLLBACK; }
step look {
    SELECT paused_at IS NOT NULL AS is_paused, resumed_at IS NOT NULL AS is_resumed, good,
           (SELECT count(*) FROM dfjsp.reports) AS reports
    FROM dfjsp.operations;
}

# The second waits, and then sees the first one's report.
permutation resume pause first_commits look
permutation count same_count first_commits look

# With an older snapshot it could not, though that report has changed no column yet.
permutation snapshot resume pause first_commits give_up look
