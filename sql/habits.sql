\i sql/include/begin.sql
\i sql/include/history.sql

-- Without a history, the defaults stand.
CALL new_shop();
CALL machine('cnc');
CALL machine('bench', kind => 'fitter');
CALL machine('hardening', kind => 'subcontractor');
CALL expect_habit('operations', 'bench 0, cnc 0, hardening 0', 0);
CALL expect_habit('ratio', 'bench 1.10, cnc 1.10, hardening 1.10');
CALL expect_habit('spread', 'bench 0.30, cnc 0.30, hardening 0.30');
CALL expect_habit('doubt', 'bench 0.10, cnc 0.10, hardening 0.10');
CALL expect_habit('breakdowns_a_day * 90', 'bench 0.00, cnc 1.00, hardening 0.00');
CALL answer('SELECT dfjsp_internal.repair_lengths()', '');

-- One slow operation says little, and twenty say nearly all.
CALL new_shop();
CALL history('edm', 1, 2);
CALL expect_habit('ratio', 'edm 1.1', 1);
CALL history('edm', 19, 2, days_ago => 2);
CALL expect_habit('ratio', 'edm 1.9', 1);
CALL expect_habit('(spread < 0.1 AND doubt < 0.03)::integer', 'edm 1', 0);

-- A new machine is taken to be like its centre, or else like the shop, as a fitter is.
-- The slow centre does not rub off on machines that are well measured.
CALL history('cnc-1', 50, 1);
CALL history('cnc-2', 50, 1);
CALL machine('cnc-new');
CALL machine('edm-new');
CALL machine('saw');
CALL machine('bench', kind => 'fitter');
UPDATE dfjsp.machines SET work_center = left(machine_id, 3) WHERE machine_id ~ 'cnc|edm';
UPDATE dfjsp.machines SET work_center = 'edm' WHERE machine_id = 'bench';
CALL expect_habit('ratio',
    'bench 1.4, cnc-1 1.0, cnc-2 1.0, cnc-new 1.0, edm 1.9, edm-new 1.9, saw 1.4', 1);
CALL expect_habit('(doubt < 0.05)::integer',
    'bench 1, cnc-1 1, cnc-2 1, cnc-new 0, edm 1, edm-new 0, saw 0', 0);

-- In 100 days one machine broke ten times. Its twin is suspect, and the others less so.
CALL new_shop();
CALL history('saw', 1, 1, days_ago => 100);
CALL machine('edm-1');
CALL machine('edm-2');
CALL machine('bench', kind => 'fitter');
UPDATE dfjsp.machines SET work_center = 'edm' WHERE machine_id ~ 'edm';
INSERT INTO dfjsp.breakdowns (machine_id, starts_at, ends_at)
SELECT 'edm-1', t('08:00') - n * interval '9 days', t('10:00') - n * interval '9 days'
FROM generate_series(1, 10) n;
CALL expect_habit('breakdowns_a_day * 100', 'bench 0.0, edm-1 7.8, edm-2 0.9, saw 0.7', 1);

-- Rows that overlap are one breakdown, and one that is still to come is none.
CALL breakdown('edm-1', '2026-02-21 09:00', '2026-02-21 13:00');
CALL breakdown('edm-1', 'Fri 08:00', 'Fri 09:00');
CALL expect_habit('breakdowns_a_day * 100', 'bench 0.0, edm-1 7.8, edm-2 0.9, saw 0.7', 1);
CALL answer('SELECT dfjsp_internal.repair_lengths() LIMIT 2', '05:00:00, 02:00:00');

-- A fitter's own count. A repair without an end has no length yet.
CALL breakdown('bench', '07:00');
CALL expect_habit('breakdowns_a_day * 100', 'bench 0.8, edm-1 7.8, edm-2 0.9, saw 0.7', 1);
CALL answer('SELECT count(*) FROM dfjsp_internal.repair_lengths()', '10');
\i sql/include/end.sql
