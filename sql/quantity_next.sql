\i sql/include/begin.sql
\i sql/include/by_hand.sql

CREATE PROCEDURE offers(machine text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($q$SELECT concat_ws(' ', operation_id, reason, nullif(setup, '0') || ' +',
                                           duration)
                          FROM dfjsp_next(%L) ORDER BY position$q$, machine), wanted);
END
$$;
CREATE PROCEDURE ready(wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer($q$SELECT operation_id FROM dfjsp.machine_queue
                   WHERE ready AND status <> 'running' ORDER BY operation_id COLLATE "C"$q$,
                wanted);
END
$$;
SET dfjsp.on_event = off;

-- Paused work is offered again, with what is left, and before any run. The next step waits for it.
CALL new_shop();
CALL job('a', 'mill 4h (steel) | twin 40h > saw 1h', due => '12:00');
CALL job('b', 'mill 1h (copper)', release => '09:30');
UPDATE dfjsp.operation_machines SET setup = '10 minutes' WHERE operation_id = 'a/1';
INSERT INTO dfjsp.setups VALUES ('mill', 'copper', 'steel', '20 minutes');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL offers('mill', 'a/1 paused 03:00:00');
CALL offers('twin', '');
CALL ready('a/1');

-- Once other work has been there it needs its setup again.
CALL clock('09:30');
CALL run($$dfjsp_start('b/1')$$);
CALL clock('10:30');
CALL run($$dfjsp_finish('b/1')$$);
CALL offers('mill', 'a/1 paused 00:30:00 + 03:00:00');

-- It follows the plan to another machine, and is not offered once it is cancelled.
CALL breakdown('mill', '10:30');
CALL offers('twin', '');
CALL plan();
CALL offers('twin', 'a/1 paused 00:10:00 + 30:00:00');
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'a';
CALL offers('twin', '');

-- It leaves the machine set up for its family, and its operator free.
CALL empty_shop();
CALL job('a', 'mill 4h (copper)', due => '12:00');
CALL job('b', 'mill 1h (steel)');
CALL job('c', 'saw 1h');
INSERT INTO dfjsp.setups VALUES ('mill', 'copper', 'steel', '20 minutes');
CALL resource('op-1');
CALL need('op-1', 'a/1');
CALL need('op-1', 'c/1');
CALL plan();
CALL run($$dfjsp_start('a/1')$$);
CALL offers('saw', '');
CALL clock('09:00');
CALL run($$dfjsp_pause('a/1')$$);
CALL offers('saw', 'c/1 planned 01:00:00');
CALL offers('mill', 'a/1 paused 03:00:00, b/1 planned 00:20:00 + 01:00:00');

-- Without counts, the first ten pieces are there after their hour and the transfer.
CREATE PROCEDURE batch(second interval) LANGUAGE sql AS $$
    CALL empty_shop();
    INSERT INTO dfjsp.routing (job_id, step, machine_id, quantity, per_piece, send_ahead, transfer)
    VALUES ('a', 1, 'mill', 100, '6 minutes', 10, '30 minutes'),
           ('a', 2, 'saw', 100, second, NULL, NULL);
    CALL plan();
    SELECT dfjsp_start('a/1');
$$;
CALL batch('12 minutes');
CALL clock('09:29');
CALL ready('');
CALL clock('09:30');
CALL ready('a/2');
CALL offers('saw', 'a/2 planned 20:00:00');

-- With counts only they tell, and a later one does not start the transfer again.
CALL run($$dfjsp_progress('a/1', 8)$$);
CALL clock('11:00');
CALL ready('');
CALL run($$dfjsp_progress('a/1', 10)$$);
CALL ready('');
CALL clock('11:30');
CALL run($$dfjsp_progress('a/1', 15, 5)$$);
CALL offers('saw', 'a/2 planned 19:00:00');

-- The pieces stay there when their sender is set aside.
CALL run($$dfjsp_pause('a/1')$$);
CALL ready('a/1, a/2');
CALL offers('mill', 'a/1 paused 08:00:00');
CALL offers('saw', 'a/2 planned 19:00:00');

-- A fast receiver would run dry. It is offered early only to a machine with nothing else to do.
CALL batch('3 minutes');
CALL clock('10:00');
CALL offers('saw', 'a/2 planned 05:00:00');
CALL job('b', 'saw 1h', release => '10:00');
CALL plan();
CALL ready('a/2, b/1');
CALL offers('saw', 'b/1 planned 01:00:00');
CALL clock('14:00');
CALL offers('saw', 'b/1 planned 01:00:00, a/2 planned 05:00:00');

-- A step waits for its material. An assembly waits for its parts, but for none that is cancelled.
CALL new_shop();
CALL job('mould', 'bench 1h > press 1h');
CALL job('core', 'mill 1h');
CALL job('slide', 'saw 1h');
UPDATE dfjsp.jobs SET (part_of, part_of_step) = ('mould', 2) WHERE job_id <> 'mould';
UPDATE dfjsp.operations SET transfer = '1 hour' WHERE operation_id = 'core/1';
UPDATE dfjsp.operations SET release_at = t('08:30') WHERE operation_id = 'slide/1';
CALL plan();
CALL ready('core/1, mould/1');
CALL clock('09:00');
CALL run($$dfjsp_finish('core/1'), dfjsp_finish('mould/1')$$);
CALL ready('slide/1');
CALL run($$dfjsp_start('slide/1')$$);
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'slide';
CALL ready('');
CALL clock('10:00');
CALL offers('press', 'mould/2 planned 01:00:00');
INSERT INTO dfjsp.precedences VALUES ('slide/1', 'mould/2');
CALL ready('mould/2');
UPDATE dfjsp.jobs SET cancelled = false;
CALL ready('');

-- Work that must not pause is offered only while it fits in before the break, with its setup.
CALL new_shop();
CALL machine('oven', '08:00-12:00 13:00-17:00');
CALL job('a', 'oven 3h');
UPDATE dfjsp.operations SET may_pause = false;
UPDATE dfjsp.operation_machines SET setup = '30 minutes';
CALL plan();
CALL clock('08:30');
CALL offers('oven', 'a/1 planned 00:30:00 + 03:00:00');
CALL clock('08:31');
CALL offers('oven', '');
CALL clock('13:00');
CALL offers('oven', 'a/1 planned 00:30:00 + 03:00:00');

RESET dfjsp.on_event;
\i sql/include/end.sql
