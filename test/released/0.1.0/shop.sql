-- The shop that dump.sql.gz holds. It was run under 0.1.0, from the top of that release's tree.
CREATE EXTENSION dfjsp;
SET dfjsp.generations = 1;
\i test/tap/live_shop.sql

UPDATE dfjsp.settings SET keep_runs = 7, tardiness_weight = 4, delay_tolerance = '2 hours';
SELECT FROM dfjsp_start('pin/10', at => '2026-03-02 08:00+00', operator => 'badge 7');
SELECT FROM dfjsp_delay('pin/10', '2 hours');
SELECT FROM dfjsp_reschedule(apply => false); -- it waits for approval

SELECT FROM unnest('{viewer,operator,planner}'::text[]) r, dfjsp_grant(r, r);
REVOKE SELECT ON dfjsp.routing FROM viewer;
GRANT EXECUTE ON FUNCTION dfjsp_tick TO timer;
GRANT USAGE ON SCHEMA dfjsp TO timer;

CREATE SCHEMA erp;
CREATE SCHEMA shown;
SELECT format('CREATE VIEW erp.%1$I AS SELECT * FROM dfjsp.%1$I', relname),
       format('CREATE TABLE shown.%1$I AS TABLE dfjsp.%1$I', relname)
FROM pg_class WHERE relnamespace = 'dfjsp'::regnamespace AND relkind IN ('r', 'v') \gexec
CREATE VIEW erp.findings AS SELECT * FROM dfjsp_check();
CREATE FUNCTION erp.begin_work(id text) RETURNS void BEGIN ATOMIC SELECT dfjsp_start(id); END;
