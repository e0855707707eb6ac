\i sql/include/begin.sql

-- The texts at a path in a chart, the legend left out. It fails unless the SVG is well formed.
CREATE FUNCTION found(chart text, path text) RETURNS SETOF text LANGUAGE sql AS $$
    SELECT x.content
    FROM XMLTABLE(XMLNAMESPACES('http://www.w3.org/2000/svg' AS s),
                  (path || '[not(ancestor::s:svg[@aria-label])]')
                  PASSING XMLPARSE(DOCUMENT chart) COLUMNS content text PATH '.') x
$$;
CREATE FUNCTION texts(chart text, class text) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(f, ', ') FROM found(chart, format('//s:text[@class="%s"]', class)) f
$$;
CREATE FUNCTION marks(chart text) RETURNS TABLE (class text, count bigint) LANGUAGE sql AS $$
    SELECT c, count(*) FROM found(chart, '//*[not(self::s:text)]/@class') c
    WHERE c !~ '^(grid|rule|dfjsp)' GROUP BY c ORDER BY c
$$;
\i sql/include/report_data.sql

-- An empty shop has pictures too.
CALL new_shop();
SELECT texts(dfjsp_gantt(), 'subtitle');
SELECT data_of(dfjsp_report()) -> 'charts' -> 'plans' -> 0 -> 'bars' AS bars;

-- A shop with one of everything.
CALL machine('cnc', '08:00-17:00', zone => 'Asia/Shanghai');
CALL machine('fitter', kind => 'fitter');
CALL machine('outside', kind => 'subcontractor');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1 hour');
CALL job('core', 'm2 1h > cnc 6h + 2h (steel)', due => '12:00', mould => 'gear');
CALL job('rush', 'm10 9h', urgent => true);
CALL job('x', 'outside 20h');
CALL job('y', 'outside 20h');
UPDATE dfjsp.machines SET work_center = 'milling' WHERE machine_id IN ('m2', 'm10');
CALL breakdown('m2', '20:00', '22:00');
SELECT dfjsp_reschedule() AS first_run \gset
CALL clock('09:00');
CALL run($$dfjsp_start('rush/1', at => t('08:00'))$$);
CALL run($$dfjsp_finish('core/1')$$);
CALL run($$dfjsp_rework('core/1')$$);
CALL plan();

-- They change nothing, so a standby can draw them.
BEGIN READ ONLY;
SELECT dfjsp_gantt() AS chart, dfjsp_report() AS page \gset
COMMIT;
SELECT * FROM marks(:'chart');
SELECT texts(:'chart', 'machine') AS rows, texts(:'chart', 'period') AS days;
SELECT found(:'chart', '//s:g[@class="work urgent"]/s:title') AS tooltip;
SELECT count(DISTINCT y) AS lanes
FROM found(:'chart', '//s:g[contains(s:title, "on outside")]//s:rect/@y') y;
SELECT jsonb_array_length(plan -> 'bars') AS bars, plan #>> '{summary,lateJobs,0,0}' AS late
FROM (SELECT data_of(:'page') #> '{charts,plans,0}' AS plan) p;

-- A stored plan is drawn as it was made.
SELECT * FROM marks(dfjsp_gantt(:first_run)) WHERE class ~ 'work|finished|running';

-- Arguments narrow the chart.
SELECT texts(dfjsp_gantt(work_center => 'milling'), 'machine') AS milling,
       texts(dfjsp_gantt(order_id => 'gear'), 'machine') AS gear;
SELECT * FROM marks(dfjsp_gantt(since => t('08:10'), until => t('08:50'))) WHERE class ~ 'bar|now';

-- The axis suits the time shown, and skips the hour that the clocks skip.
SELECT left(texts(dfjsp_gantt(NULL, t('08:00'), t('08:00') + span), 'tick'), 30) AS ticks, span
FROM unnest('{1 min,1 hour,1 day,14 days,90 days,1 year,500 years}'::interval[]) span;
SELECT left(texts(dfjsp_gantt(NULL, '2026-03-28 23:00+00', '2026-03-29 19:00+00',
                              time_zone => 'CET'), 'tick'), 26) AS ticks;

-- The session's settings change neither picture, nor do the pictures change them.
SET TimeZone = 'America/Lima';
SET DateStyle = 'German';
SET IntervalStyle = 'iso_8601';
SET extra_float_digits = -10;
SELECT dfjsp_gantt() = :'chart' AS chart, dfjsp_report() = :'page' AS page,
       current_setting('TimeZone') AS zone;
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';
SET IntervalStyle = 'postgres';
RESET extra_float_digits;

CALL refused('SELECT dfjsp_gantt(0)', 'P0002', 'there is no plan or run 0');
CALL refused('SELECT dfjsp_report(0)', 'P0002', 'there is no plan or run 0');
CALL refused($$SELECT dfjsp_gantt(order_id => 'none')$$, 'P0002', 'no order "none"');
CALL refused($$SELECT dfjsp_gantt(work_center => 'none')$$, 'P0002', 'no work centre "none"');
CALL refused($$SELECT dfjsp_gantt(time_zone => 'UTC+8')$$, '22023', 'no time zone "UTC+8"');
CALL refused($$SELECT dfjsp_gantt(NULL, t('09:00'), t('08:00'))$$, '22023', 'cannot run from');
CALL refused($$SELECT dfjsp_gantt(until => 'infinity')$$, '22023', 'cannot run from');

-- Names stay text. What XML cannot hold is replaced.
CALL new_shop();
CREATE TABLE names AS SELECT unnest(ARRAY[
    U&'\6A21\5177 \+01F527', '</script><script>alert(1)</script>', '</pre><img src=x>', ']]> <!--',
    '"a" & ''b'' &amp;', '{{data}} \1 %s $$', repeat('W', 500)]) AS name;
INSERT INTO dfjsp.machines (machine_id, name, work_center) SELECT name, name, name FROM names;
INSERT INTO dfjsp.orders SELECT name, name FROM names;
INSERT INTO dfjsp.jobs (job_id, order_id, name) SELECT name, name, name FROM names;
INSERT INTO dfjsp.operations (operation_id, job_id, step) SELECT name, name, 1 FROM names;
INSERT INTO dfjsp.operation_machines SELECT name, name, '1 hour' FROM names;
INSERT INTO dfjsp.breakdowns (machine_id, starts_at, reason)
SELECT min(name), t('09:00'), U&'bell\0007\FFFF' FROM names;
CALL plan();
SELECT count(*) FILTER (WHERE name IN (SELECT found(dfjsp_gantt(), '//s:title'))) AS in_chart,
       count(*) FILTER (WHERE texts(dfjsp_gantt(order_id => name), 'machine') <> '') AS by_order,
       count(*) FILTER (WHERE data_of(dfjsp_report()) #> '{charts,jobs}'
                              @> jsonb_build_array(jsonb_build_array(name))) AS in_report
FROM names;
SELECT strpos(dfjsp_gantt(), 'bell&#xFFFD;&#xFFFD;') > 0 AS replaced,
       dfjsp_gantt() || dfjsp_report() ~ '<script>alert|<img' AS markup;

-- A client that does not speak UTF-8 gets character references.
SET client_encoding = 'LATIN1';
SELECT octet_length(doc) = length(doc) AS ascii,
       strpos(doc, '&#27169;&#20855; &#128295;') > 0 AS referenced
FROM unnest(ARRAY[dfjsp_gantt(), dfjsp_report()]) doc;
RESET client_encoding;

-- Too much work for one chart is refused. The report shows the first of it, and says so.
CALL new_shop();
CALL machine('cnc');
INSERT INTO dfjsp.jobs (job_id) SELECT generate_series(0, 250);
INSERT INTO dfjsp.operations
    (operation_id, job_id, step, proposed_machine_id, proposed_start, proposed_end)
SELECT n, n / 100, n, 'cnc', start, start + '1 hour'
FROM generate_series(0, 25000) n, LATERAL (SELECT dfjsp_now() + n * interval '1 hour' AS start) s;
ANALYZE dfjsp.operations; -- or the session keeps the query plans that it made for a small shop
CALL refused('SELECT dfjsp_gantt()', '54000', 'more than 25000 operations');
SELECT * FROM marks(dfjsp_gantt(until => t('18:00'))) WHERE class ~ 'bar';
SELECT data -> 'cutShort' AS cut_short, jsonb_array_length(data #> '{charts,plans,0,bars}') AS bars
FROM data_of(dfjsp_report()) data;

\i sql/include/end.sql

-- A database that is not UTF-8.
\set home :DBNAME
CREATE DATABASE dfjsp_euc_cn ENCODING 'EUC_CN' LOCALE 'C' TEMPLATE template0;
\c dfjsp_euc_cn
SET client_min_messages = warning;
SET client_encoding = 'EUC_CN';
CREATE EXTENSION dfjsp;
INSERT INTO dfjsp.machines (machine_id) VALUES (U&'\6A21\5177');
INSERT INTO dfjsp.jobs (job_id) SELECT machine_id FROM dfjsp.machines;
INSERT INTO dfjsp.operations (operation_id, job_id, step) SELECT job_id, job_id, 1 FROM dfjsp.jobs;
INSERT INTO dfjsp.operation_machines SELECT job_id, job_id, '1 hour' FROM dfjsp.jobs;
SELECT dfjsp_reschedule() \gset
SELECT * FROM dfjsp_check();
SELECT strpos(doc, '&#27169;&#20855;') > 0 AS referenced
FROM unnest(ARRAY[dfjsp_gantt(), dfjsp_report()]) doc;
SET client_encoding = 'UTF8';
SELECT strpos(doc, U&'\6A21\5177') > 0 AS as_it_is
FROM unnest(ARRAY[dfjsp_gantt(), dfjsp_report()]) doc;
\c :home
DROP DATABASE dfjsp_euc_cn;
