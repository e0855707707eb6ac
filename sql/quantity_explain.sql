\i sql/include/begin.sql

CREATE FUNCTION why(job text)
RETURNS TABLE (cause text, starts text, length interval, waits_for text, detail text)
LANGUAGE sql AS $$
    SELECT cause, said(starts_at), length, waits_for, detail FROM dfjsp_explain(job) ORDER BY part
$$;
SET dfjsp.on_event = off;

-- A fast step behind a slow one waits for the first pieces, and is put back so as to run through.
CALL new_shop();
INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, per_piece, send_ahead, transfer)
VALUES ('a', 1, 'mill', 100, '6 minutes', 10, '30 minutes'),
       ('a', 2, 'saw', 100, '3 minutes', NULL, NULL);
CALL plan();
SELECT * FROM why('a');

-- The first pieces have been counted, and some are scrap.
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_progress('a/1', 15, 5)$$);
CALL plan();
SELECT * FROM why('a');

-- The saw begins too soon, and cannot end sooner for that.
CALL run($$dfjsp_start('a/2')$$);
CALL plan();
SELECT * FROM why('a');

-- Paused work: since when, why, and what it waits for.
CALL new_shop();
CALL job('a', 'mill 10h > saw 1h');
CALL job('b', 'mill 2h', release => '10:00');
UPDATE dfjsp.jobs SET quantity = 50 WHERE job_id = 'a';
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('10:00');
CALL run($$dfjsp_progress('a/1', 10), dfjsp_pause('a/1', reason => 'rush order')$$);
CALL answer($$SELECT detail FROM why('a') WHERE cause = 'paused'$$,
            '%(rush order), and no run has planned its rest%');
CALL run($$dfjsp_start('b/1')$$);
CALL plan();
SELECT * FROM why('a');
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id = 'a';
CALL plan();
SELECT * FROM why('a');
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'a';
SELECT * FROM why('a');

-- An assembly waits for a part, which waits for its material and for a stretch without a break.
CALL new_shop();
CALL machine('oven', '08:00-12:00 13:00-17:00');
CALL job('mould', 'bench 1h');
CALL job('core', 'oven 3h');
UPDATE dfjsp.jobs SET part_of = 'mould' WHERE job_id = 'core';
UPDATE dfjsp.operations SET (release_at, may_pause, transfer) = (t('10:00'), false, '1 hour')
WHERE job_id = 'core';
CALL plan();
SELECT * FROM why('mould');

RESET dfjsp.on_event;
\i sql/include/end.sql
