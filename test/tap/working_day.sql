-- The rest of the day of live_shop.sql, through every public function. No setting changes how this
-- file itself is read.
INSERT INTO dfjsp.calendars VALUES ('east', 'EET');
INSERT INTO dfjsp.shifts SELECT 'east', d, '06:00', '14:30' FROM generate_series(1, 6) d;
INSERT INTO dfjsp.routing (job_id, job_name, due_at, step, machine_id, duration, fitting, transfer)
VALUES ('lid', E'<L\u00f6\\d> ''W''\x01', '2026-03-03 10:00+00', 10, 'saw10', '90 minutes', '0,5', ' '),
       ('lid', NULL, NULL, 20, 'saw2', ' 2.25 ', '1:30', '1 day 2 hours'),
       ('lid', NULL, NULL, 30, 'saw2', '1e1', NULL, NULL);
UPDATE dfjsp.machines SET calendar_id = 'east' WHERE machine_id = 'saw2';
UPDATE dfjsp.routing SET duration = '1h 45m', fitting = NULL WHERE job_id = 'lid' AND step = 20;
INSERT INTO dfjsp.routing TABLE dfjsp.routing;
DELETE FROM dfjsp.routing WHERE job_id = 'lid' AND step = 30;
SELECT FROM dfjsp_import_fjsplib(E'2 2\n1 2 1 5 2 6\n2 1 1 3 1 2 4', 'flexible', prefix => 'file-');
SELECT FROM dfjsp_tick();
SELECT FROM dfjsp_pin('lid/20', start => '2026-03-30 07:00+00');
SELECT FROM dfjsp_pin('spare/10');
SELECT FROM dfjsp_next('lathe');
SELECT FROM dfjsp_resume('bush/10'), dfjsp_applied_plan(), dfjsp_time_zone();
SELECT FROM dfjsp_start_setup('pin/10'), dfjsp_reschedule('refresh');
SELECT FROM dfjsp_unpin('spare/10'), dfjsp_start('pin/10'), dfjsp_delay('pin/10', '3 days');
SELECT FROM dfjsp_start('lid/10', at => '2026-03-02 10:00+00', operator => 'day shift');
SELECT FROM dfjsp_finish('lid/10', '2026-03-02 11:30+00');
SELECT FROM dfjsp_finish_fitting('lid/10');
SELECT FROM dfjsp_rework('lid/10');
UPDATE dfjsp.breakdowns SET ends_at = '2026-03-02 15:00+00' WHERE machine_id = 'drill';
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'lid';
UPDATE dfjsp.settings SET keep_runs = 2;
SELECT FROM dfjsp_apply(dfjsp_reschedule(apply => false));
SELECT FROM dfjsp_grant('planner', 'planner');
