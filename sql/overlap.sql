\set story sql/overlap.sql
\i sql/include/begin.sql
\i sql/include/by_hand.sql
\i sql/include/lots.sql

-- A slower step starts on the first ten pieces. A faster one starts late enough to run through.
CALL empty_shop();
CALL lot('a', 'm1 6min > m2 9min > m3 3min', 100, send_ahead => 10);
UPDATE dfjsp.operations SET transfer = '30 minutes' WHERE step = 1;
CALL plan('initial');
CALL expect('a/1', 'm1 08:00-18:00');
CALL expect('a/2', 'm2 09:30-Tue 00:30');
CALL expect('a/3', 'm3 20:00-Tue 01:00');
CALL answer('SELECT said(lower_bound) FROM dfjsp.runs', 'Tue 01:00');

-- The same holds while the first step runs. Both may run, and neither has missed a scan.
CALL run($$dfjsp_start('a/1')$$);
CALL plan();
CALL expect('a/2', 'm2 09:30-Tue 00:30');
CALL clock('09:30');
CALL run($$dfjsp_start('a/2')$$);
CALL plan();
CALL expect('a/3', 'm3 20:00-Tue 01:00');
CALL answer('SELECT code FROM dfjsp.warnings', '');

-- The first step falls behind, and the second cannot end before its last ten pieces have come.
CALL clock('18:00');
CALL run($$dfjsp_progress('a/1', 30)$$);
CALL plan();
CALL expect('a/1', 'm1 08:00-Tue 01:00');
CALL expect('a/2', 'm2 09:30-Tue 03:00');

-- A breakdown sends the rest of the first step round again, though the second has begun.
CALL breakdown('m1', '18:00', 'Tue 08:00');
CALL valid();
CALL expect('a/1', 'm1 Tue 08:00-Tue 15:00');
CALL expect('a/2', 'm2 09:30-Tue 17:00');

-- A count with fewer pieces than the batch puts it off, and scrap is no part of it.
CALL empty_shop();
CALL lot('a', 'm1 6min > m2 30min', 100, send_ahead => 20);
CALL run($$dfjsp_start('a/1')$$);
CALL clock('11:00');
CALL run($$dfjsp_progress('a/1', 15, 5)$$);
CALL plan();
CALL expect('a/2', 'm2 11:30-Wed 11:00');

-- Each machine counts in its own working time: the last ten pieces wait for the second's morning.
CALL empty_shop();
CALL machine('m1', '06:00-22:00');
CALL machine('m2', '08:00-16:00');
CALL lot('a', 'm1 6min > m2 3min', 100, send_ahead => 10);
CALL plan('initial');
CALL expect('a/1', 'm1 08:00-18:00');
CALL expect('a/2', 'm2 11:30-Tue 08:30');

-- So does an operator's day, on machines that never stop.
CALL empty_shop();
CALL lot('a', 'm1 6min > m2 12min', 100, send_ahead => 10);
CALL resource('op-1', hours => '08:00-16:00');
CALL need('op-1', machine => 'm1');
CALL plan('initial');
CALL expect('a/1', 'm1 08:00-Tue 10:00');
CALL expect('a/2', 'm2 16:00-Tue 12:00');

-- With one operator for both, the steps cannot overlap.
CALL need('op-1', machine => 'm2');
CALL plan();
CALL expect('a/2', 'm2 Tue 10:00-Thu 14:00');

-- Fitting, or a batch of all the pieces, leaves the ordinary order.
CALL empty_shop();
CALL lot('a', 'm1 6min + 1h > m2 6min', 10, send_ahead => 2);
CALL lot('b', 'm3 6min > m4 6min', 10, send_ahead => 10);
CALL plan('initial');
CALL expect('a/2', 'm2 10:00-11:00');
CALL expect('b/2', 'm4 09:00-10:00');

-- A pin within the sender's time holds.
CALL empty_shop();
CALL lot('a', 'm1 6min > m2 6min', 100, send_ahead => 10, due => 'Tue 08:00');
CALL run($$dfjsp_pin('a/2', 'm2', t('10:00'))$$);
CALL plan();
CALL expect('a/1', 'm1 08:00-18:00');
CALL expect('a/2', 'm2 10:00-20:00');

-- A stored plan that counts on the overlap does not fit a larger batch.
UPDATE dfjsp.operations SET send_ahead = 30;
CALL refused('SELECT dfjsp_apply(max(run_id)) FROM dfjsp.runs', '55000', '"a/2" cannot start');

-- Both steps can be held back to their previous starts, with the overlap between them.
CREATE PROCEDURE plan_by_default() LANGUAGE plpgsql SET dfjsp.algorithm = memetic AS $$
BEGIN
    CALL plan();
END
$$;
CALL run($$dfjsp_unpin('a/2')$$);
UPDATE dfjsp.jobs SET release_at = t('12:00');
CALL plan();
UPDATE dfjsp.jobs SET release_at = NULL;
UPDATE dfjsp.settings SET keep_starts = true, selection = 'instability';
CALL plan_by_default();
CALL expect('a/1', 'm1 12:00-22:00');
CALL expect('a/2', 'm2 15:00-Tue 01:00');

\i sql/include/end.sql
