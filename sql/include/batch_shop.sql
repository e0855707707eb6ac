-- A shop at noon with pieces, scrap, pauses, overlap, an assembly and a cancelled job. No two
-- operations want the same machine at once, so a run has nothing to choose.
CALL new_shop();
SET dfjsp.on_event = off;
CALL job('shaft', 'saw 0h > lathe 0h > grinder 0h');
UPDATE dfjsp.jobs SET quantity = 120 WHERE job_id = 'shaft';
UPDATE dfjsp.operation_machines SET per_piece = CASE machine_id WHEN 'saw' THEN interval '1 min'
                                                                ELSE '3 min' END;
UPDATE dfjsp.operations SET send_ahead = 60 WHERE operation_id = 'shaft/2';
CALL job('gearbox', 'press 2h > bench 2h');
UPDATE dfjsp.jobs SET part_of = 'gearbox', part_of_step = 2 WHERE job_id = 'shaft';
UPDATE dfjsp.operations SET release_at = t('14:00') WHERE operation_id = 'gearbox/1';
CALL job('cover', 'mill-1 6h | mill-2 6h');
CALL job('rush', 'mill-2 3h');
CALL job('pin', 'drill 2h');
CALL job('spare', 'edm 4h > polisher 1h', due => '09:00');
CALL plan();

CALL clock('12:00');
CALL run($$dfjsp_start('shaft/1', at => t('08:00'))$$);
CALL run($$dfjsp_progress('shaft/1', 100, 20, t('10:00'))$$);
CALL run($$dfjsp_finish('shaft/1', at => t('10:00'))$$);
CALL run($$dfjsp_start('shaft/2', at => t('10:00'))$$);
CALL run($$dfjsp_progress('shaft/2', 40)$$);
CALL run($$dfjsp_start('cover/1', 'mill-1', t('08:00'))$$);
CALL run($$dfjsp_pause('cover/1', t('09:00'), 'spindle is noisy')$$);
CALL run($$dfjsp_resume('cover/1', 'mill-2', t('10:00'))$$);
CALL run($$dfjsp_pause('cover/1', t('11:00'), 'for <b>rush</b> & co')$$);
CALL run($$dfjsp_start('rush/1', at => t('11:00'))$$);
CALL run($$dfjsp_start('pin/1', at => t('08:00'))$$);
CALL run($$dfjsp_pause('pin/1', t('09:00'))$$);
CALL run($$dfjsp_resume('pin/1', at => t('10:30'))$$);
CALL run($$dfjsp_finish('pin/1', at => t('11:30'))$$);
CALL run($$dfjsp_start('spare/1', at => t('08:00'))$$);
CALL run($$dfjsp_pause('spare/1', t('09:30'))$$);
UPDATE dfjsp.jobs SET cancelled = true WHERE job_id = 'spare';
