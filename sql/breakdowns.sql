\set story sql/breakdowns.sql
\i sql/include/begin.sql

-- Milling began at eight on the faster of two machines.
CREATE PROCEDURE milling_until(now text) LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    CALL job('a', 'cnc-1 6h | cnc-2 7h > bench 1h');
    CALL plan('initial');
    PERFORM dfjsp_start('a/1');
    CALL clock(now);
END
$$;
CREATE VIEW lost AS
SELECT concat_ws(' ', operation_id, machine_id, said(started_at), said(interrupted_at))
FROM dfjsp.interruptions ORDER BY started_at;

-- Work that would not end before the service starts after it.
CALL new_shop();
CALL job('long', 'cnc 5h');
CALL job('short', 'cnc 4h');
CALL breakdown('cnc', '12:00', '14:00');
CALL plan('initial');
CALL expect('short/1', 'cnc 08:00-12:00');
CALL expect('long/1', 'cnc 14:00-19:00');

-- A machine that stops for good takes what ends in time. The rest is blocked.
CALL clock('07:00');
UPDATE dfjsp.breakdowns SET starts_at = t('11:00'), ends_at = NULL;
CALL valid();
CALL expect('short/1', 'cnc 07:00-11:00');
CALL expect('long/1', 'blocked');
CALL expect_warning('long/1');
DELETE FROM dfjsp.breakdowns;
CALL valid();
CALL expect_screen('status', 'scheduled, scheduled');

-- A service at night, or one of no length, is ignored.
CALL new_shop('15:00');
CALL machine('grinder', '08:00-17:00');
CALL job('a', 'grinder 4h');
CALL breakdown('grinder', '17:00', 'Tue 08:00');
CALL breakdown('grinder', '16:00', '16:00');
CALL plan();
CALL expect('a/1', 'grinder 15:00-Tue 10:00');

-- A short repair pauses the running work, however often the shop is planned.
CALL milling_until('11:00');
CALL breakdown('cnc-1', '11:00', '13:00');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-16:00');
CALL expect('a/2', 'bench 16:00-17:00');
CALL clock('14:00');
CALL plan();
CALL expect('a/1', 'cnc-1 08:00-16:00');

-- A second repair adds to it, and two rows for one stop count once.
CALL breakdown('cnc-1', '14:00', '15:00');
CALL breakdown('cnc-1', '14:00', '14:30');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-17:00');
CALL answer('TABLE lost', '');

-- A repair of exactly max_repair_wait is waited for, and one a second longer is not.
CALL milling_until('12:00');
CALL breakdown('cnc-1', '11:00', '15:00');
CALL expect('a/1', 'cnc-1 08:00-18:00');
UPDATE dfjsp.breakdowns SET ends_at = t('15:00:01');
CALL valid();
CALL expect('a/1', 'cnc-2 12:00-19:00');

-- A long one makes the attempt void. The work starts again elsewhere, and is not delayed work.
CALL milling_until('11:00');
CALL breakdown('cnc-1', '11:00');
CALL valid();
CALL expect('a/1', 'cnc-2 11:00-18:00');
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00');
CALL expect_screen('status', 'scheduled, scheduled');
CALL expect_screen('priority', 'normal, normal');
CALL expect_screen('actual_start', 'NULL, NULL');

-- The repair turns out short, so the hours already worked count again.
CALL clock('11:10');
UPDATE dfjsp.breakdowns SET ends_at = t('13:00');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-16:00');
CALL expect('a/2', 'bench 16:00-17:00');
CALL answer('TABLE lost', '');

-- The row was a mistake.
CALL milling_until('11:00');
CALL breakdown('cnc-1', '11:00');
DELETE FROM dfjsp.breakdowns;
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-14:00');
CALL expect_screen('status', 'running, scheduled');

-- Once the work has started again, the old attempt stays lost.
CALL breakdown('cnc-1', '11:00');
CALL run($$dfjsp_start('a/1')$$);
DELETE FROM dfjsp.breakdowns;
CALL valid();
CALL expect('a/1', 'cnc-2 11:00-18:00');
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00');

-- The second machine fails too. Only the last attempt can come back.
CALL clock('12:00');
CALL breakdown('cnc-2', '12:00');
CALL valid();
CALL expect('a/1', 'cnc-1 12:00-18:00');
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00, a/1 cnc-2 11:00 12:00');
DELETE FROM dfjsp.breakdowns;
CALL valid();
CALL expect('a/1', 'cnc-2 11:00-18:00');

-- A late retry of the lost start revives nothing.
CALL milling_until('11:00');
CALL breakdown('cnc-1', '11:00');
CALL run($$dfjsp_start('a/1', 'cnc-1', t('08:00'))$$);
CALL expect_screen('status', 'scheduled, scheduled');

-- With nowhere else to go, the work waits for the repair, or is blocked while none is in sight.
CALL new_shop();
CALL job('a', 'saw 1h > cnc 6h > bench 1h');
CALL plan();
CALL run($$dfjsp_start('a/2')$$);
CALL clock('09:00');
CALL breakdown('cnc', '09:00');
CALL valid();
CALL expect_screen('status', 'finished, blocked, blocked');
UPDATE dfjsp.breakdowns SET ends_at = t('Tue 09:00');
CALL valid();
CALL expect('a/1', 'finished');
CALL expect('a/2', 'cnc Tue 09:00-Tue 15:00');

-- Maintenance that has not begun leaves running work alone.
CALL milling_until('09:00');
CALL breakdown('cnc-1', '12:00', '20:00');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-14:00');
CALL answer('TABLE lost', '');

-- Work that was finished before the row arrived stays finished.
CALL milling_until('14:00');
CALL run($$dfjsp_finish('a/1')$$);
CALL breakdown('cnc-1', '13:00');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-14:00');

-- A start on a machine that is down is a fact too.
CALL new_shop();
CALL job('a', 'cnc-1 6h | cnc-2 7h');
CALL breakdown('cnc-1', '07:00');
CALL run($$dfjsp_start('a/1', 'cnc-1')$$);
CALL plan();
CALL expect('a/1', 'cnc-1 08:00-14:00');
CALL expect_warning('a/1');

-- A repair costs only the working time that it covers.
CALL new_shop('14:00');
CALL machine('grinder', '08:00-17:00');
CALL job('a', 'grinder 4h');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('16:00');
CALL breakdown('grinder', '16:00', '19:00');
CALL valid();
CALL expect('a/1', 'grinder 14:00-Tue 10:00');

-- A repair adds to a delay that was reported before it.
CALL milling_until('09:00');
CALL run($$dfjsp_delay('a/1', '1 hour')$$);
CALL clock('10:00');
CALL breakdown('cnc-1', '10:00', '12:00');
CALL valid();
CALL expect('a/1', 'cnc-1 08:00-17:00');

-- Only applying a plan makes the attempt void.
CALL milling_until('11:00');
UPDATE dfjsp.settings SET auto_apply = false;
CALL breakdown('cnc-1', '11:00');
CALL answer('TABLE lost', '');
CALL answer($$SELECT DISTINCT severity FROM dfjsp_check()$$, 'warning');
CALL run('dfjsp_apply(max(run_id)) FROM dfjsp.runs');
CALL valid();
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00');

-- A finish that is dated before the breakdown undoes the interruption, however it is reported.
CREATE VIEW milled AS
SELECT concat_ws(' ', actual_machine_id, said(actual_start), said(actual_end), operator)
FROM dfjsp.operations WHERE operation_id = 'a/1';
CREATE PROCEDURE finished_in_time(report text) LANGUAGE plpgsql AS $$
BEGIN
    CALL milling_until('11:00');
    PERFORM dfjsp_start('a/1', operator => 'op-1');
    CALL breakdown('cnc-1', '11:00');
    CALL clock('11:05');
    EXECUTE report;
    CALL answer('TABLE milled', 'cnc-1 08:00 10:50 op-1');
    CALL answer('TABLE lost', '');
    CALL plan();
    CALL expect('a/1', 'cnc-1 08:00-10:50');
    CALL expect('a/2', 'bench 11:05-12:05');
END
$$;
CALL finished_in_time($$SELECT dfjsp_finish('a/1', t('10:50'))$$);
CALL finished_in_time($$SELECT dfjsp_finish_fitting('a/1', t('10:50'))$$);
CALL finished_in_time($$UPDATE dfjsp.operations SET actual_end = t('10:50') WHERE step = 1$$);
CALL finished_in_time($$UPDATE dfjsp.operations SET actual_machine_id = 'cnc-1',
                        actual_start = t('08:00'), actual_end = t('10:50') WHERE step = 1$$);
CALL finished_in_time($$SELECT dfjsp_finish('a/1'), dfjsp_reschedule(),
                               dfjsp_finish('a/1', t('10:50'))$$);
CALL finished_in_time($$SELECT dfjsp_start('a/1', operator => 'op-2'), dfjsp_reschedule(),
                               dfjsp_finish('a/1', t('10:50'))$$);

-- After two interruptions it belongs to the attempt that was under way at its time.
CREATE PROCEDURE interrupted_twice() LANGUAGE plpgsql AS $$
BEGIN
    CALL milling_until('11:00');
    CALL breakdown('cnc-1', '11:00');
    PERFORM dfjsp_start('a/1', 'cnc-2', t('11:15'));
    CALL clock('12:00');
    CALL breakdown('cnc-2', '12:00');
END
$$;
CALL interrupted_twice();
CALL run($$dfjsp_finish('a/1', t('11:50'))$$);
CALL answer('TABLE milled', 'cnc-2 11:15 11:50');
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00');
CALL interrupted_twice();
CALL refused($$SELECT dfjsp_finish('a/1', t('07:00'))$$, '23514', 'before its start');
CALL run($$dfjsp_finish('a/1', t('10:50'))$$);
CALL answer('TABLE milled', 'cnc-1 08:00 10:50');
CALL answer('TABLE lost', '');

-- A finish after the breakdown, or one that names another machine, leaves the attempt lost.
CALL milling_until('11:00');
CALL breakdown('cnc-1', '11:00');
CALL clock('18:00');
CALL run($$dfjsp_finish('a/1')$$);
CALL answer('TABLE milled', 'cnc-2 18:00');
UPDATE dfjsp.operations SET actual_machine_id = 'bench', actual_end = t('10:50') WHERE step = 1;
CALL answer('TABLE milled', 'bench 10:50');
CALL answer('TABLE lost', 'a/1 cnc-1 08:00 11:00');

\i sql/include/end.sql
