\i sql/include/begin.sql
\i sql/include/reported.sql

-- Every kind is kept once, however often it is sent, with when it came.
CALL one_job('20:00');
CALL run($$dfjsp_start_setup('a/1', at => t('07:00')), dfjsp_start('a/1', at => t('08:00')),
           dfjsp_progress('a/1', 1, 0, t('09:00')), dfjsp_pause('a/1', t('10:00'), 'no material'),
           dfjsp_resume('a/1', 'edm', t('11:00'), 'late')
           FROM generate_series(1, 2)$$);
CALL run($$dfjsp_delay('a/1', '1 hour') FROM generate_series(1, 2)$$);
CALL run($$dfjsp_finish('a/1', t('12:00')), dfjsp_finish_fitting('a/2', t('14:00'))
           FROM generate_series(1, 2)$$);
SELECT operation_id, kind, said(at) AS at, machine_id, operator, good, scrap, reason,
       said(received_at) AS came
FROM dfjsp.reports ORDER BY report_id;

-- The role is the caller's, though the functions run as their owner.
CREATE ROLE regress_terminal;
CALL run($$dfjsp_grant('regress_terminal', 'operator')$$);
SET ROLE regress_terminal;
SELECT FROM dfjsp_progress('a/1', 2);
UPDATE dfjsp.operations SET good = 3 WHERE step = 1;
SELECT good, reported_by FROM dfjsp.reports WHERE good > 1 ORDER BY good;
RESET ROLE;
DROP OWNED BY regress_terminal;
DROP ROLE regress_terminal;

-- A planner corrects the rows, and the operation follows.
DELETE FROM dfjsp.reports WHERE good > 1 OR kind = 'finish';
CALL stands('cnc 08:00-10:00, edm 11:00-; 1+0 at 09:00; by late');
UPDATE dfjsp.reports SET at = at - interval '30 minutes' WHERE kind IN ('start', 'pause');
UPDATE dfjsp.reports SET good = 7 WHERE kind = 'progress';
CALL stands('cnc 07:30-09:30, edm 11:00-; 7+0 at 09:00; by late');
DELETE FROM dfjsp.reports WHERE kind = 'resume';
CALL stands('cnc 07:30-09:30; paused; setup cnc 07:00; 7+0 at 09:00');
DELETE FROM dfjsp.reports WHERE kind IN ('start', 'delay');
CALL stands('cnc 09:00-09:30; paused; setup cnc 07:00; 7+0 at 09:00');

-- The reports were made on the wrong operation.
DELETE FROM dfjsp.reports WHERE kind IN ('setup', 'finish_fitting');
UPDATE dfjsp.reports SET operation_id = 'a/2';
CALL stands('not started');
CALL answer($$SELECT reported('a/2')$$, 'bench 09:00-09:30; paused; 7+0 at 09:00');
DELETE FROM dfjsp.reports;
CALL answer($$SELECT num_nonnulls(actual_machine_id, actual_start, actual_machine_end, actual_end,
                                  expected_machine_end, paused_at, resumed_at, good, progress_at)
              FROM dfjsp.operations$$, '0, 0');
CALL answer('SELECT count(*) FROM dfjsp_internal.stints', '0');

-- A terminal's log is loaded whole. Its second start is a resumption.
COPY dfjsp.reports (operation_id, kind, at, machine_id, good) FROM stdin (FORMAT csv);
a/1,pause,2026-03-02 10:00+00,,
a/1,start,2026-03-02 08:00+00,edm,
a/1,progress,2026-03-02 09:00+00,,4
a/1,start,2026-03-02 11:00+00,cnc,
\.
CALL stands('edm 08:00-10:00, cnc 11:00-; 4+0 at 09:00');
CALL expect_reports('pause, start, progress, resume');

-- Rows are checked like calls.
CALL refused($$UPDATE dfjsp.reports SET at = t('07:00') WHERE kind = 'pause'$$,
             '23514', '"a/1"%before its start');
CALL refused($$UPDATE dfjsp.reports SET good = -4$$, '23514', 'good_is_0_to_a_billion');
CALL refused($$UPDATE dfjsp.reports SET good = NULL$$, '23514', 'progress_has_good_pieces');
CALL refused($$UPDATE dfjsp.reports SET kind = 'lunch'$$, '23514', 'kind_is_known');
CALL refused($$UPDATE dfjsp.reports SET machine_id = 'nowhere'$$, '23503', '"nowhere"');
CALL refused($$INSERT INTO dfjsp.reports (operation_id, kind) VALUES ('nothing', 'pause')$$,
             '23503', '"nothing"');

-- New keys are followed, and are no reports. A deleted machine leaves its rows.
UPDATE dfjsp.machines SET machine_id = 'wire' WHERE machine_id = 'edm';
UPDATE dfjsp.machines SET machine_id = 'mill' WHERE machine_id = 'cnc';
UPDATE dfjsp.operations SET operation_id = 'first' WHERE step = 1;
CALL answer($$SELECT reported('first')$$, 'wire 08:00-10:00, mill 11:00-; 4+0 at 09:00');
UPDATE dfjsp.operations SET operation_id = 'a/1' WHERE step = 1;
DELETE FROM dfjsp.machines WHERE machine_id = 'wire';
CALL answer('SELECT machine_id FROM dfjsp.reports ORDER BY report_id', 'NULL, NULL, NULL, mill');

-- TRUNCATE only clears the record. What stands is written down again with the next report.
TRUNCATE dfjsp.reports;
CALL report($$dfjsp_progress('a/1', 2, at => t('08:30')), dfjsp_pause('a/1', t('12:00'))$$,
            '%08:00-10:00, mill 11:00-12:00; paused; 4+0 at 09:00');

-- A restore and a replica bring the operations themselves, so their rows replay nothing.
BEGIN;
SET LOCAL row_security = off;
SET LOCAL check_function_bodies = off;
INSERT INTO dfjsp.reports (operation_id, kind) VALUES ('a/1', 'finish');
CALL stands('%; paused; %');
ROLLBACK;

-- What a user's own trigger writes during a report is a report too.
CREATE FUNCTION start_next() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE dfjsp.operations SET actual_start = NEW.actual_machine_end WHERE step = NEW.step + 1;
    RETURN NULL;
END
$$;
CREATE TRIGGER start_next AFTER UPDATE OF actual_machine_end ON dfjsp.operations FOR EACH ROW
    EXECUTE FUNCTION start_next();
CALL run($$dfjsp_finish('a/1')$$);
CALL answer($$SELECT kind FROM dfjsp.reports WHERE operation_id = 'a/2'$$, 'start');

-- The rows go with their operation.
DELETE FROM dfjsp.operations WHERE step = 2;
CALL answer('SELECT DISTINCT operation_id FROM dfjsp.reports', 'a/1');
TRUNCATE dfjsp.jobs CASCADE;
CALL answer('SELECT kind FROM dfjsp.reports UNION SELECT machine_id FROM dfjsp_internal.stints',
            '');

\i sql/include/end.sql
