\i sql/include/begin.sql
\i sql/include/history.sql

CREATE FUNCTION hours_after(since timestamptz, until timestamptz) RETURNS integer LANGUAGE sql
RETURN round(extract(epoch FROM until - since) / 3600);

-- An empty shop has nothing to forecast, and a question that makes no sense is refused by name.
CALL new_shop();
CALL answer('SELECT job_id FROM dfjsp_forecast()', '');
CALL refused($$SELECT dfjsp_forecast('nothing')$$, 'P0002', 'no job "nothing"');
CALL refused('SELECT dfjsp_forecast(confidence => 90)', '22023', 'confidence 90');
CALL refused('SELECT dfjsp_forecast(confidence => -0.1)', '22023', 'confidence -0.1');
CALL refused($$SELECT dfjsp_forecast(confidence => 'NaN')$$, '22023', 'confidence NaN');
CALL refused('SELECT dfjsp_forecast(confidence => NULL)', '22023', 'confidence NULL');

-- A shop without a past gets the defaults, and is told so.
CALL job('easy', 'saw 10h', due => 'Fri 08:00');
CALL job('tight', 'cnc 10h > edm 10h', due => 'Tue 04:00');
CALL job('hopeless', 'drill 10h', due => '09:00');
CALL job('stock', 'lathe 10h');
CALL plan('initial');
CALL answer($$SELECT format('%s %s %s', job_id, said(planned_end), round(on_time_chance::numeric, 1))
              FROM dfjsp_forecast() ORDER BY job_id$$,
            'easy 18:00 1.0, hopeless 18:00 0.0, stock 18:00 , tight Tue 04:00 0._');
CALL answer($$SELECT DISTINCT early_end < planned_end AND planned_end < likely_end
                              AND likely_end < safe_end FROM dfjsp_forecast()$$, 'true');
CALL answer($$SELECT note FROM dfjsp_forecast('easy')$$, 'It leans on defaults: little finished%');

-- More confidence costs time, and half of it is the likely end.
CALL answer($$SELECT bool_and(safe_end > before) FROM (
                  SELECT safe_end, lag(safe_end) OVER (ORDER BY c) AS before
                  FROM unnest('{0,0.1,0.5,0.9,0.99,1}'::float8[]) c, dfjsp_forecast('tight', c)) f$$,
            'true');
CALL answer($$SELECT safe_end = likely_end FROM dfjsp_forecast('tight', 0.5)$$, 'true');

-- The seed alone decides. One job's row is its row among all, and nothing is written.
CREATE TABLE first AS SELECT * FROM dfjsp_forecast();
BEGIN READ ONLY;
SET LOCAL dfjsp.threads = 1;
CALL answer('SELECT count(*) FROM (TABLE first EXCEPT SELECT * FROM dfjsp_forecast()) f', '0');
CALL answer($$SELECT count(*) FROM (TABLE first INTERSECT SELECT * FROM dfjsp_forecast('tight')) f$$,
            '1');
SET LOCAL dfjsp.seed = 99;
CALL answer('SELECT count(*) FROM (TABLE first EXCEPT SELECT * FROM dfjsp_forecast()) f', '4');
COMMIT;

-- Jobs that have no forecast say why, and are left out of the list.
CALL job('done', 'saw 1h', due => '12:00');
CALL job('dropped', 'saw 1h');
CALL job('stuck', 'press 1h');
CALL job('quote', 'cnc 5h', on_hold => true);
INSERT INTO dfjsp.jobs (job_id) VALUES ('empty');
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'dropped';
UPDATE dfjsp.operations SET actual_start = t('06:00'), actual_end = t('07:00') WHERE job_id = 'done';
DELETE FROM dfjsp.operation_machines WHERE operation_id = 'stuck/1';
CALL run('dfjsp_reschedule()');
CALL answer('SELECT job_id FROM dfjsp_forecast() ORDER BY 1', 'easy, hopeless, stock, tight');
CALL answer($$SELECT concat_ws(' ', said(safe_end), on_time_chance, note)
              FROM unnest('{done,dropped,empty,stuck}'::text[]) id, dfjsp_forecast(id)$$,
            '07:00 1 It is finished., It is cancelled., It has no operations., %"stuck/1"%machine%');

-- A job that no run has seen yet is forecast as if it were put into the plan.
CALL job('new', 'mill 4h');
CALL answer($$SELECT said(planned_end) || ' ' || (safe_end > planned_end) FROM dfjsp_forecast('new')$$,
            '12:00 true');

-- A quotation holds once it is the due date, and the job stays on hold.
CREATE TABLE quoted AS SELECT * FROM dfjsp_forecast('quote');
CALL answer('SELECT safe_end > likely_end AND on_time_chance IS NULL FROM quoted', 'true');
CALL answer($$SELECT on_hold FROM dfjsp.job_status WHERE job_id = 'quote'$$, 'true');
UPDATE dfjsp.jobs SET on_hold = false, due_at = (SELECT safe_end FROM quoted) WHERE job_id = 'quote';
CALL run('dfjsp_reschedule()');
CALL answer($$SELECT on_time_chance >= 0.85 FROM dfjsp_forecast('quote')$$, 'true');

-- Each machine's past tells on its own jobs, and on those that queue behind them.
CALL new_shop();
CALL history('cnc', 60, 1, days_ago => 40);
CALL history('edm', 60, 2, days_ago => 40);
CALL job('milled', 'cnc 10h');
CALL job('sparked', 'edm 10h', due => 'Tue 00:00');
CALL job('behind', 'edm 1h', release => '09:00');
CALL plan('initial');
CALL answer($$SELECT format('%s +%sh', job_id, hours_after(planned_end, likely_end))
              FROM dfjsp_forecast() ORDER BY job_id$$, 'behind +11h, milled +0h, sparked +10h');
CALL answer($$SELECT on_time_chance < 0.1 FROM dfjsp_forecast('sparked')$$, 'true');

-- Work under way has only its rest to go, and a machine that is down holds its work up.
CALL run($$dfjsp_start('milled/1')$$);
CALL run($$dfjsp_start('sparked/1')$$);
CALL clock('16:00');
CALL plan();
CALL answer($$SELECT hours_after(t('08:00'), likely_end) FROM dfjsp_forecast('sparked')$$, '20');
CALL breakdown('cnc', '16:00', '19:00');
CALL answer($$SELECT hours_after(t('08:00'), likely_end) FROM dfjsp_forecast('milled')$$, '13');

-- A machine is kept free for pressing work that is about to come, and for a pin.
CALL new_shop();
CALL job('pressing', 'saw 30min > lathe 2h', due => '13:00');
CALL job('long', 'lathe 12h', due => 'Fri 08:00');
CALL job('pinned', 'mill 1h', due => '16:00');
CALL job('longer', 'mill 20h');
CALL run($$dfjsp_pin('pinned/1', 'mill', t('13:00'))$$);
CALL plan('initial');
CALL answer($$SELECT job_id FROM dfjsp_forecast() WHERE on_time_chance > 0.9 ORDER BY 1$$,
            'long, pinned, pressing');

-- Work that may not pause keeps a date, though an overrun can make it miss its only long day.
CALL new_shop();
CALL machine('oven', '08:00-12:00');
INSERT INTO dfjsp.calendar_exceptions (calendar_id, starts_at, ends_at, working)
VALUES ('oven', t('12:00'), t('18:00'), true);
CALL job('baked', 'saw 4h > oven 6h');
UPDATE dfjsp.operations SET may_pause = false;
CALL plan('initial');
CALL answer($$SELECT said(planned_end) || ' ' || (safe_end < t('Fri 08:00')) FROM dfjsp_forecast()$$,
            '18:00 true');

-- Running work whose tool has gone for good goes on without it, as it does in the plan.
CALL new_shop();
CALL job('a', 'press 4h > saw 1h');
INSERT INTO dfjsp.resources (resource_id, kind) VALUES ('die', 'tool');
INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('die', 'a/1');
CALL run($$dfjsp_start('a/1')$$);
INSERT INTO dfjsp.absences (resource_id) VALUES ('die');
CALL plan();
CALL answer($$SELECT said(planned_end) || ' ' || (safe_end < t('15:00')) FROM dfjsp_forecast()$$,
            '13:00 true');
DELETE FROM dfjsp.needs;

-- Runs note the orders that come, and their first forecasts. New orders then put a job back
-- that has time to spare.
CALL new_shop();
CALL history('cnc', 30, 1, days_ago => 40);
DO $$
BEGIN
    FOR day IN 0 .. 11 LOOP
        CALL clock(((t('08:00') + day * interval '24h') AT TIME ZONE 'UTC')::text);
        UPDATE dfjsp.operations SET actual_start = proposed_start, actual_end = proposed_end
        WHERE actual_end IS NULL;
        CALL job('day-' || day, 'cnc 18h', due => ((dfjsp_now() + '24h') AT TIME ZONE 'UTC')::text);
        CALL plan();
    END LOOP;
END
$$;
CALL answer('SELECT round(work_a_day / 3600) FROM dfjsp_internal.arrival_rate()', '18');
CALL answer($$SELECT format('%s %s', count(*), count(ended_at)) FROM dfjsp_internal.past_forecasts()
              WHERE due_at = made_at + '24h'$$, '11 10');
CALL job('patient', 'cnc 8h > cnc 8h > cnc 8h > cnc 8h > cnc 8h > cnc 8h', due => '2026-05-01 08:00');
CALL plan();
CALL answer($$SELECT hours_after(planned_end, likely_end) > 10 AND note IS NULL
              FROM dfjsp_forecast('patient')$$, 'true');

-- Even where rush orders come faster than the shop can work, a job gets a date.
CALL new_shop();
CALL machine('cnc', '08:00-16:00');
DO $$
BEGIN
    FOR day IN 0 .. 9 LOOP
        CALL clock(((t('08:00') + day * interval '24h') AT TIME ZONE 'UTC')::text);
        UPDATE dfjsp.operations SET actual_start = dfjsp_now() - interval '24h',
                                    actual_end = dfjsp_now() - interval '16h'
        WHERE actual_end IS NULL;
        CALL job('rush-' || day, 'cnc 8h', urgent => true);
        CALL plan();
    END LOOP;
END
$$;
CALL job('stock', 'cnc 8h > cnc 8h > cnc 8h');
CALL plan();
CALL answer($$SELECT safe_end > planned_end FROM dfjsp_forecast('stock')$$, 'true');
\i sql/include/end.sql
