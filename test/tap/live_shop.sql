-- A small shop, four hours into its Monday, with a row in every table.
SET dfjsp.now = '2026-03-02 08:00+00';
\set operations 60
\i examples/mould_shop.sql

INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
VALUES ('plate', 10, 'saw', 1), ('plate', 20, 'drill', 9), ('quote', 10, 'saw', 2),
       ('spare', 10, 'saw', 2), ('pin', 10, 'lathe', 30), ('pin', 20, 'press', 2),
       ('sample', 10, 'laser', 1), ('jig', 10, 'welder', 1), ('bush', 10, 'hone', 6);
UPDATE dfjsp.jobs SET on_hold = true WHERE job_id IN ('quote', 'spare');
UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'pin';
INSERT INTO dfjsp.calendar_exceptions VALUES ('days', '2026-03-06 00:00+00', '2026-03-07 00:00+00');
INSERT INTO dfjsp.resources (resource_id, kind, calendar_id)
VALUES ('setter-1', 'operator', 'days'), ('die', 'tool', NULL);
INSERT INTO dfjsp.skills VALUES ('setter-1', 'setting');
INSERT INTO dfjsp.needs (skill, operation_id, machine_id, during)
VALUES ('setting', NULL, 'press', 'setup'), ('die', 'pin/20', NULL, 'both');
UPDATE dfjsp.operation_machines SET setup = '30 minutes' WHERE machine_id = 'press';
INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
VALUES ('setter-1', '2026-03-05 00:00+00', '2026-03-06 00:00+00');
UPDATE dfjsp.settings SET max_plans = 5, period = '8 hours';
SELECT FROM dfjsp_reschedule('initial');
SELECT FROM dfjsp_finish('plate/10', '2026-03-02 09:00+00');
SELECT FROM dfjsp_start('sample/10', at => '2026-03-02 08:00+00');
SELECT FROM dfjsp_finish('sample/10', '2026-03-02 09:00+00');
SELECT FROM dfjsp_finish('jig/10', '2026-03-02 12:00+00');
SELECT FROM dfjsp_start('plate/20', at => '2026-03-02 09:00+00');

SET dfjsp.now = '2026-03-02 12:00+00';
SELECT FROM dfjsp_internal.note_arrivals(dfjsp_now(), 3600, 0, 1),
            dfjsp_internal.note_forecasts(dfjsp_now(), '{pin}', '{2026-03-03 16:00+00}',
                                          '{2026-03-03 20:00+00}', '{7200}');
DELETE FROM dfjsp.jobs WHERE job_id = 'sample';
SELECT FROM dfjsp_start('bush/10', at => '2026-03-02 08:00+00');
SELECT FROM dfjsp_progress('bush/10', 0.25, 0, '2026-03-02 09:30+00');
SELECT FROM dfjsp_pause('bush/10', '2026-03-02 10:00+00', 'no coolant');
SELECT FROM dfjsp_rework('plate/10');
INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('drill');

SET dfjsp.on_event = queued;
INSERT INTO dfjsp.breakdowns (machine_id, starts_at, ends_at)
VALUES ('saw', '2027-01-04 08:00+00', '2027-01-04 12:00+00');
UPDATE dfjsp.jobs SET on_hold = false WHERE job_id = 'spare';
RESET dfjsp.on_event;
