\i sql/include/begin.sql
\set ECHO none
\i sql/include/batch_shop.sql
\set ECHO all

-- Each bar of a chart: its row, the hours that it covers, its look and its tooltip. The hours are
-- read off the drawing, which runs from 08:00 to midnight.
CREATE FUNCTION bars(plan bigint = NULL, center text = NULL)
RETURNS TABLE (id text, machine text, hours text, look text, gauge text, tooltip text)
LANGUAGE sql AS $$
    SELECT split_part(b.tooltip, E'\n', 1), substring(b.tooltip, ', on (\S+)'),
           (SELECT string_agg(said(date_trunc('minute', t('08:00:30') + interval '16 hours'
                                              * ((x - b.origin) / (1256 - b.origin)))), '-')
            FROM unnest(ARRAY[b.x, b.x + b.width]) x),
           concat_ws(' ', b.look, nullif(b.mark, '')),
           nullif(concat_ws(' + ', round(100 * b.good / b.width), round(100 * b.scrap / b.width)),
                  ''),
           b.tooltip
    FROM XMLTABLE(XMLNAMESPACES('http://www.w3.org/2000/svg' AS s),
        '//s:g[starts-with(@class, "work ") and not(contains(@class, "booking"))]'
        PASSING XMLPARSE(DOCUMENT dfjsp_gantt(plan, t('08:00'), t('24:00'), center))
        COLUMNS tooltip text PATH 's:title', look text PATH 's:g/@class',
                mark text PATH 'string(s:path/@class)',
                x numeric PATH 's:g/s:rect[1]/@x', width numeric PATH 's:g/s:rect[1]/@width',
                good numeric PATH 's:rect[@class="good"]/@width',
                scrap numeric PATH 's:rect[@class="scrap"]/@width',
                origin numeric PATH '(//s:text[@class="tick"])[1]/@x') b
$$;
CREATE PROCEDURE drawn(operation text, wanted text, plan bigint = NULL) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT concat_ws(' ', machine, hours, look) FROM bars(%L)
                          WHERE id = %L ORDER BY hours$q$, plan, operation), wanted);
END
$$;
CREATE FUNCTION keys(chart text) RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(k[1], '; ')
    FROM regexp_matches(substring(chart, '</style><g transform="translate\(10 74\)">.*'),
                        '<text x="27" y="13">([^<]*)', 'g') k
$$;
\i sql/include/report_data.sql
CREATE FUNCTION summary(run bigint = NULL) RETURNS jsonb LANGUAGE sql
RETURN data_of(dfjsp_report(run)) #> '{charts,plans,0,summary}';

-- The reports show before any run. Paused work is its stints, each on its own machine, and a rest
-- that follows the work that has the machine now. Of the cancelled job only its one stint is left.
SELECT max(run_id) AS morning FROM dfjsp.runs \gset
CALL drawn('cover/1', 'mill-1 08:00-09:00 finished pause, mill-2 10:00-11:00 finished pause, '
                      'mill-2 14:00-18:00 paused');
CALL answer($$SELECT tooltip FROM bars() WHERE look ~ 'paused'$$, '%No run has planned the rest%');
CALL drawn('pin/1', 'drill 08:00-09:00 finished pause, drill 10:30-11:30 finished');
CALL drawn('spare/1', 'edm 08:00-09:30 finished pause');
CALL drawn('spare/2', '');
CALL answer($$SELECT summary() -> 'lateJobs'$$, '[]');

-- The morning's plan knows of no pause, and has lost the job that was cancelled since.
CALL drawn('pin/1', 'drill __:00-__:00 scheduled', :morning);
CALL drawn('spare/2', '', :morning);
CALL answer(format($$SELECT summary(%s) -> 'lateJobs'$$, :morning), '[]');

-- A run plans the rest. The stored plan is drawn like the applied one.
CALL plan();
SELECT max(run_id) AS noon FROM dfjsp.runs \gset
\pset format unaligned
SELECT id, machine, hours, look, gauge FROM bars() ORDER BY id, hours;
CALL answer(format('SELECT id FROM bars() a FULL JOIN bars(%s) b USING (id, machine, hours, look)
                    WHERE a.tooltip IS DISTINCT FROM b.tooltip', :noon), '');
SELECT tooltip || E'\n' AS tooltips FROM bars() WHERE id ~ 'shaft|cover|gearbox/1|spare'
ORDER BY id, hours;
SELECT keys(dfjsp_gantt());
CALL answer($$SELECT summary() #>> '{paused,items,0,2}'$$, 'for <b>rush</b> & co');
CALL answer($$SELECT dfjsp_gantt() || dfjsp_report() ~ '<b>rush'$$, 'false');

-- A work centre has the stints that were worked there, and the legend only the marks that it needs.
UPDATE dfjsp.machines SET work_center = machine_id;
CALL answer($$SELECT hours FROM bars(center => 'mill-1')$$, '08:00-09:00');
CALL answer($$SELECT keys(dfjsp_gantt(work_center => 'drill'))$$, 'Worked, then paused');
CALL answer($$SELECT keys(dfjsp_gantt(work_center => 'bench'))$$, 'NULL');

-- On hold, paused work has its stints and no rest. It is not late for having no end.
UPDATE dfjsp.jobs SET on_hold = true, due_at = t('Fri 12:00') WHERE job_id = 'cover';
CALL plan();
SELECT max(run_id) AS held FROM dfjsp.runs \gset
CALL drawn('cover/1', 'mill-1 08:00-09:00 finished pause, mill-2 10:00-11:00 finished pause');
CALL drawn('cover/1', 'mill-1 08:00-09:00 finished pause, mill-2 10:00-11:00 finished pause',
           :held);
CALL answer($$SELECT summary() #>> '{paused,count}' UNION ALL SELECT summary() ->> 'lateJobs'$$,
            '1, []');
UPDATE dfjsp.jobs SET on_hold = false WHERE job_id = 'cover';

-- It goes on where it began. The plan of noon still shows what was known at noon.
CALL clock('13:00');
CALL run($$dfjsp_resume('cover/1', 'mill-1')$$);
CALL drawn('cover/1', '% pause, % pause, mill-1 13:00-17:00 running');
CALL drawn('cover/1', '% pause, mill-2 10:00-11:00 finished pause, mill-2 14:00-18:00 paused',
           :noon);
CALL plan();
SELECT max(run_id) AS resumed FROM dfjsp.runs \gset
CALL drawn('cover/1', '% pause, % pause, mill-1 13:00-17:00 running', :resumed);

-- Work that is finished while it is paused ends with its last stint, not with that report.
CALL clock('16:00');
CALL run($$dfjsp_pause('cover/1', t('15:00'))$$);
CALL run($$dfjsp_finish('cover/1')$$);
CALL plan();
CALL drawn('cover/1', '% pause, mill-2 10:00-11:00 finished pause, mill-1 13:00-15:00 finished');
CALL drawn('cover/1', '% pause, % pause, mill-1 13:00-17:00 %', :resumed);
CALL answer($$SELECT hours FROM bars(center => 'mill-2') WHERE id = 'cover/1'$$, '10:00-11:00');

-- Running work of a cancelled job keeps its bar, and the job is not late.
UPDATE dfjsp.jobs SET cancelled = true, due_at = t('09:00') WHERE job_id = 'shaft';
CALL answer($$SELECT id || ' ' || look FROM bars() WHERE tooltip ~ 'cancelled' AND id ~ 'shaft'
              ORDER BY id$$, 'shaft/1 finished, shaft/2 running');
CALL answer($$SELECT summary() -> 'lateJobs'$$, '[]');

-- More pieces than were ordered fill the gauge and no more. Fractions are shown as they are.
CALL new_shop();
CALL job('wire', 'drawer 4h');
UPDATE dfjsp.jobs SET quantity = 2.50;
CALL plan();
CALL answer('SELECT tooltip FROM bars()', E'%\n2.5 pieces');
CALL answer('SELECT keys(dfjsp_gantt())', 'NULL');
CALL run($$dfjsp_start('wire/1')$$);
CALL clock('11:00');
CALL run($$dfjsp_progress('wire/1', 3)$$);
CALL answer($$SELECT gauge || tooltip FROM bars()$$, '100%3 of 2.5 pieces done, 0 left%');

\i sql/include/end.sql
