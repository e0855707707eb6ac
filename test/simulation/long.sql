-- The simulation of sql/simulation.sql, for the seeds :first to :last and :days days each.
-- Each seed is run four times: with and without operators and tools, and with and without lots.
\set ON_ERROR_STOP on
\i sql/include/begin.sql
\i sql/include/simulate.sql
\i sql/include/untidy.sql
\i sql/include/view_faults.sql
\i test/simulation/questions.sql
SET dfjsp.generations = 2;

SELECT format('CALL simulate(%s, %s, %L, %L)', seed, :days, with_resources, in_lots), 'VACUUM'
FROM generate_series(:first, :last) seed, unnest('{f,t}'::boolean[]) with_resources,
     unnest('{f,t}'::boolean[]) in_lots
ORDER BY seed, with_resources, in_lots \gexec

-- And the untidy floor of sql/check_untidy.sql, for as many rounds.
SELECT format('CALL untidy_shop(%s, %s, %L)', seed, :days, seed % 2 = 0), 'VACUUM'
FROM generate_series(:first, :last) seed \gexec

SELECT event, count(*) AS times FROM diary GROUP BY event ORDER BY event;
