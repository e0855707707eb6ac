-- The simulation of sql/simulation.sql, for the seeds :first to :last and :days days each.
-- Each seed is run twice: without operators and tools, and with them.
\set ON_ERROR_STOP on
\i sql/include/begin.sql
\i sql/include/simulate.sql
\set ECHO none
SET dfjsp.generations = 2;

SELECT format('CALL simulate(%s, %s, %L)', seed, :days, with_resources), 'VACUUM'
FROM generate_series(:first, :last) seed, unnest('{f,t}'::boolean[]) with_resources
ORDER BY seed, with_resources \gexec

SELECT event, count(*) AS times FROM diary GROUP BY event ORDER BY event;
