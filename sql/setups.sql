\set story sql/setups.sql
\i sql/include/begin.sql

-- The machine last cut graphite, so steel needs the clean-out although that job is done.
CALL new_shop();
CALL job('electrode', 'cnc 1h (graphite)');
CALL job('core', 'cnc 2h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'graphite', 'steel', '90 minutes');
CALL run($$dfjsp_start('electrode/1', 'cnc', t('06:00')),
           dfjsp_finish('electrode/1', t('07:00'))$$);
CALL plan('initial');
CALL expect('core/1', 'setup 08:00, cnc 09:30-11:30');

-- A setup that nobody reported is planned again from now.
CALL clock('09:00');
CALL plan();
CALL expect('core/1', 'setup 09:00, cnc 10:30-12:30');

-- The row without a family serves an empty machine and any other family, but not the same one.
-- A row of its own comes first, and work without a family needs no setup.
CALL new_shop();
CALL job('a', 'cnc 1h (steel) > cnc 1h (steel) > cnc 1h (copper) > cnc 1h (steel) > '
              'cnc 1h (graphite) > cnc 1h (steel) > cnc 1h > cnc 1h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1h'), ('cnc', 'graphite', 'steel', '2h');
CALL plan();
CALL answer('SELECT proposed_start - proposed_setup_start FROM dfjsp.operations ORDER BY step',
            '01:00:00, NULL, NULL, 01:00:00, NULL, 02:00:00, NULL, 01:00:00');

-- A row can ask for a setup within a family, or waive one.
INSERT INTO dfjsp.setups VALUES ('cnc', 'steel', 'steel', '10min'), ('cnc', 'copper', 'steel', '0');
CALL plan();
CALL answer('SELECT proposed_start - proposed_setup_start FROM dfjsp.operations ORDER BY step',
            '01:00:00, 00:10:00, NULL, NULL, NULL, 02:00:00, NULL, 01:00:00');

-- The machine is set up while the part is still on its way, or not yet released.
CALL new_shop();
CALL job('a', 'saw 3h > cnc 1h (steel)');
CALL job('b', 'edm 1h (steel)', release => '10:00');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1h'), ('edm', NULL, 'steel', '1h');
CALL plan();
CALL expect('a/2', 'setup 10:00, cnc 11:00-12:00');
CALL expect('b/1', 'setup 09:00, edm 10:00-11:00');

-- A setup takes working time. When it ends with the shift, the work starts the next morning.
CALL new_shop('16:00');
CALL machine('cnc', '08:00-17:00');
CALL machine('edm', '08:00-17:00');
CALL job('a', 'cnc 1h (steel)');
CALL job('b', 'edm 1h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '2h'), ('edm', NULL, 'steel', '1h');
CALL plan();
CALL expect('a/1', 'setup 16:00, cnc Tue 09:00-Tue 10:00');
CALL expect('b/1', 'setup 16:00, edm Tue 08:00-Tue 09:00');

-- It is not planned across maintenance.
CALL new_shop();
CALL job('a', 'cnc 1h (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '2h');
CALL breakdown('cnc', '09:00', '10:00');
CALL plan();
CALL expect('a/1', 'setup 10:00, cnc 12:00-13:00');

-- The search groups the families, beginning with the one that is running.
CALL new_shop();
CALL job('a', 'cnc 1h (steel)');
CALL job('b', 'cnc 1h (copper)');
CALL job('c', 'cnc 1h (steel)');
CALL job('d', 'cnc 1h (copper)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '3h'), ('cnc', NULL, 'copper', '3h');
CALL run($$dfjsp_start('d/1')$$);
CALL plan();
CALL expect('b/1', 'cnc 09:00-10:00');
CALL answer('SELECT said(finish_at) FROM dfjsp.pareto WHERE selected', '15:00');

-- Normal work stays out of a gap if it would cost the urgent work after it a setup.
CALL new_shop();
CALL job('rush', 'cnc 1h (steel) > edm 2h > cnc 1h (steel)', urgent => true);
CALL job('a', 'cnc 1h (copper)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'copper', 'steel', '2h');
CALL plan();
CALL expect('rush/3', 'cnc 11:00-12:00');
CALL expect('a/1', 'cnc 12:00-13:00');

-- Work that would shorten a rush job's setup does not slip in before it and leave it idle.
CALL new_shop();
CALL job('rush', 'cnc 1h (graphite)', urgent => true);
CALL job('a', 'cnc 15min (steel)');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'graphite', '2h'), ('cnc', 'steel', 'graphite', '0');
CALL plan('initial');
CALL expect('rush/1', 'setup 08:00, cnc 10:00-11:00');
CALL expect('a/1', 'cnc 11:00-11:15');

-- The press went from red to white, and white to red takes three hours.
CREATE PROCEDURE pressing_white() LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    CALL job('a', 'press 1h (red)');
    CALL job('b', 'press 4h | spare 9h (white)');
    INSERT INTO dfjsp.setups VALUES ('press', 'red', 'white', '30min'), ('press', 'white', 'red', '3h');
    PERFORM dfjsp_start('a/1', 'press'), dfjsp_finish('a/1', t('09:00')),
            dfjsp_start('b/1', 'press', t('09:30'));
    CALL clock('10:00');
    CALL plan();
END
$$;
CREATE PROCEDURE red_job_gets(machine text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL job('c', machine || ' 1h (red)');
    PERFORM dfjsp_apply(dfjsp_reschedule(apply => false));
    CALL valid();
    CALL expect('c/1', wanted);
END
$$;

-- It is still white after a breakdown, in every later run, and wherever the job goes on.
CALL pressing_white();
CALL breakdown('press', '10:00', '14:30');
CALL valid();
CALL expect('b/1', 'press 14:30-18:30');
CALL plan();
CALL expect('b/1', 'press 14:30-18:30');
CALL run($$dfjsp_start('b/1', 'spare')$$);
CALL red_job_gets('press', 'setup 14:30, press 17:30-18:30');

-- Nor does it matter what becomes of the interrupted job.
CREATE PROCEDURE white_after(removal text) LANGUAGE plpgsql AS $$
BEGIN
    CALL pressing_white();
    CALL breakdown('press', '10:00', '14:30');
    EXECUTE removal;
    CALL red_job_gets('press', 'setup 14:30, press 17:30-18:30');
END
$$;
CALL white_after($$DELETE FROM dfjsp.routing WHERE job_id = 'b'$$);
CALL white_after('DELETE FROM dfjsp.jobs');
CALL white_after('TRUNCATE dfjsp.jobs CASCADE');
CALL white_after($$DELETE FROM dfjsp.interruptions; DELETE FROM dfjsp.jobs WHERE job_id = 'b'$$);

-- Or of a finished one, or of the machine's name. A plan without the setup is at fault.
CALL pressing_white();
CALL run($$dfjsp_finish('b/1')$$);
DELETE FROM dfjsp.jobs WHERE job_id = 'b';
DELETE FROM dfjsp.jobs WHERE job_id = 'a';
UPDATE dfjsp.machines SET machine_id = 'press-1' WHERE machine_id = 'press';
CALL red_job_gets('press-1', 'setup 10:00, press-1 13:00-14:00');
UPDATE dfjsp.operations SET proposed_setup_start = NULL;
CALL answer('SELECT message FROM faults', '%needs a setup of 03:00:00%after family "white"%');

-- Later work counts, but not a report that is taken back.
CALL run($$dfjsp_start('c/1')$$);
CALL job('d', 'press-1 1h (red)', release => '20:00');
CALL plan();
CALL expect('d/1', 'press-1 20:00-21:00');
UPDATE dfjsp.operations SET actual_start = NULL;
CALL plan();
CALL expect('c/1', 'setup 10:00, %');

-- A new machine of the same name has run nothing.
DELETE FROM dfjsp.jobs;
TRUNCATE dfjsp.machines CASCADE;
CALL machine('press-1');
INSERT INTO dfjsp.setups VALUES ('press-1', 'white', 'red', '3h');
CALL red_job_gets('press-1', 'press-1 10:00-11:00');

\i sql/include/end.sql
