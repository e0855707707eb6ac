\i sql/include/begin.sql
\i sql/include/corrupt.sql
\i sql/include/by_hand.sql

CREATE FUNCTION absent(id text, since text, until text = NULL) RETURNS text LANGUAGE sql
RETURN format('INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at) VALUES (%L, %L, %L);',
              id, t(since), t(until));

-- Puts rows such as 'op-1 08:00-14:00, op-2 14:00-16:00 0.5' in place of those of one need.
CREATE FUNCTION rebook(id text, skill text, rows text, activity text = 'machining') RETURNS text
LANGUAGE sql
RETURN format($$
    DELETE FROM dfjsp_internal.booked WHERE (operation_id, activity, skill) = (%1$L, %2$L, %3$L);
    INSERT INTO dfjsp_internal.booked
    SELECT %1$L, %2$L, %3$L, r[1], coalesce(r[4], '1')::numeric, t(r[2]), t(r[3])
    FROM regexp_matches(%4$L, '(\S+) ([\d:]+)-([\d:]+)(?: ([\d.]+))?', 'g') r;$$,
    id, activity, skill, rows);
SET dfjsp.on_event = off;

-- Work that is handed over at the end of a shift.
CALL empty_shop();
CALL resource('early', 'turning', '06:00-14:00');
CALL resource('late', 'turning', '14:00-22:00');
CALL resource('spare', 'grinding');
CALL job('a', 'lathe 8h');
INSERT INTO dfjsp.needs (skill, machine_id) VALUES ('turning', 'lathe');
CALL plan();
CALL expect('a/1', 'lathe 08:00-16:00');
CALL finds('SELECT', '');
CALL finds(rebook('a/1', 'turning', 'early 08:00-09:00, early 09:00-14:00, late 14:00-16:00'), '');
CALL finds(rebook('a/1', 'turning', ''), 'error need_not_met a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00'),
           'error need_not_met a/1, error wrong_duration a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00:01-14:00, late 14:00-16:00'),
           'error need_not_met a/1, error wrong_duration a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00, late 14:00:01-16:00'),
           'error wrong_duration a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00, late 15:00-17:00'),
           'error outside_phase a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00:01, late 14:00:01-16:00'),
           'error off_shift a/1');
CALL finds(rebook('a/1', 'turning', 'spare 08:00-16:00'), 'error wrong_resource a/1');
CALL finds(rebook('a/1', 'turning', 'nobody 08:00-16:00'), 'error wrong_resource a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00, late 14:00-16:00 0.5'),
           'error wrong_amount a/1');
CALL finds(rebook('a/1', 'grinding', 'spare 08:00-16:00'), 'error unneeded_booking a/1');
CALL finds(rebook('a/1', 'turning', 'early 07:00-08:00', 'setup'), 'error unneeded_booking a/1');
CALL finds(rebook('gone/1', 'turning', 'late 20:00-21:00'), 'error unneeded_booking gone/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-14:00, late 14:00-16:00, late 15:00-15:00'),
           'error unneeded_booking a/1');
CALL finds($$UPDATE dfjsp.machines SET calendar_id = 'early'$$, 'error outside_working_time a/1');

-- Work may stay paused after a shift's end. But nobody leaves it in mid-shift, or takes half of it.
CALL finds(lay('a/1', 'lathe', '08:00', '17:00') ||
           rebook('a/1', 'turning', 'early 08:00-14:00, late 15:00-17:00'), '');
CALL finds(lay('a/1', 'lathe', '08:00', '17:00') ||
           rebook('a/1', 'turning', 'early 08:00-13:00, late 14:00-17:00'), 'error taken_off a/1');
INSERT INTO dfjsp.skills VALUES ('spare', 'turning');
CALL finds(rebook('a/1', 'turning', 'early 08:00-12:00, spare 12:00-16:00'), 'error taken_off a/1');
CALL finds(rebook('a/1', 'turning', 'early 08:00-12:00, spare 12:00-16:00') ||
           absent('early', '12:00'), '');
CALL finds(rebook('a/1', 'turning',
                  'early 08:00-14:00 0.5, spare 08:00-14:00 0.5, late 14:00-16:00'),
           'error split_amount a/1');

-- The plan is held against the data as it stands, as it is for machines and calendars.
CALL finds($$DELETE FROM dfjsp.resources WHERE resource_id = 'late'$$, 'error wrong_resource a/1');
CALL finds($$DELETE FROM dfjsp.skills WHERE resource_id = 'late'$$, 'error wrong_resource a/1');
CALL finds('DELETE FROM dfjsp.needs', 'error unneeded_booking a/1, error unneeded_booking a/1');
CALL finds($$INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('turning', 'a/1')$$,
           'error wrong_amount a/1');
CALL finds($$INSERT INTO dfjsp.needs (skill, operation_id, during)
             VALUES ('grinding', 'a/1', 'setup')$$, '');
CALL finds($$UPDATE dfjsp.resources SET resource_id = 'evening' WHERE resource_id = 'late'$$, '');

-- An absence is news while its event waits, and so is a report.
CALL finds(absent('late', '15:59:59'), 'error across_absence a/1');
CALL finds(absent('late', '16:00') || absent('late', '08:00', '14:00'), '');
CALL finds('SET dfjsp.on_event = queued;' || absent('late', '15:00'), 'warning across_absence a/1');
CALL finds('SET dfjsp.on_event = queued;' || absent('spare', '15:00') ||
           rebook('a/1', 'turning', 'spare 08:00-16:00'), 'error across_absence a/1');
CALL finds($$SELECT dfjsp_start('a/1', operator => 'spare')$$, '');
CALL finds($$CALL clock('09:00'); SELECT dfjsp_finish('a/1')$$, 'warning reported_since a/1');

-- Started work keeps the person who is named for it, and has bookings for what is left.
CALL run($$dfjsp_start('a/1', operator => 'spare')$$);
CALL clock('10:00');
CALL plan();
CALL finds('SELECT', '');
CALL finds(rebook('a/1', 'turning', 'early 10:00-14:00, late 14:00-16:00'),
           'error against_report a/1');
CALL finds(rebook('a/1', 'turning', 'spare 08:00-16:00'), 'error outside_phase a/1');
CALL finds(rebook('a/1', 'turning', 'spare 10:00:01-16:00'), 'error against_report a/1');
CALL finds(rebook('a/1', 'turning', ''), 'error unserved a/1');
CALL finds(edit('a/1', $$operator = 'early'$$), 'warning reported_since a/1');
CALL finds($$INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('grinding', 'a/1')$$,
           'warning unserved a/1');

-- The time that it has worked counts only while somebody with the skill was there.
CALL finds(absent('early', '08:00', '09:00'), '');
CALL finds(absent('early', '08:00', '09:00') || absent('spare', '08:30', '09:30'),
           'warning reported_since a/1');

-- Past its estimate it needs nobody more, though it keeps its machine through a repair.
CALL clock('17:00');
CALL breakdown('lathe', '17:00', '17:30');
CALL plan();
CALL expect('a/1', 'lathe 08:00-17:30');
CALL finds('SELECT', '');

-- Fractions, amounts above 1, and two skills at once.
CALL empty_shop();
CALL resource('minder', 'minding');
CALL resource('rigger-1', 'rigging');
CALL resource('rigger-2', 'rigging');
CALL resource('driver', 'crane', '08:00-10:00 11:00-16:00');
CALL job('a', 'edm-1 2h');
CALL job('b', 'edm-2 2h');
CALL job('c', 'edm-3 2h', release => '10:00');
CALL job('lift', 'bay 4h');
INSERT INTO dfjsp.needs (skill, operation_id, amount)
VALUES ('minding', 'a/1', 0.5), ('minding', 'b/1', 0.5), ('minding', 'c/1', 0.5),
       ('rigging', 'lift/1', 2), ('crane', 'lift/1', 1);
UPDATE dfjsp.jobs SET due_at = t('10:00') WHERE job_id IN ('a', 'b');
CALL plan();
CALL expect('lift/1', 'bay 08:00-13:00');
CALL finds('SELECT', '');
CALL finds(lay('b/1', 'edm-2', '08:00:01', '10:00:01') ||
           rebook('b/1', 'minding', 'minder 08:00:01-10:00:01 0.5'), '');
CALL finds(shift('a/1', '1 second') || rebook('a/1', 'minding', 'minder 08:00:01-10:00:01 0.5') ||
           shift('b/1', '1 second') || rebook('b/1', 'minding', 'minder 08:00:01-10:00:01 0.5'),
           'error over_capacity c/1');
CALL finds(rebook('lift/1', 'rigging', 'rigger-1 08:00-10:00 2, rigger-1 11:00-13:00 2'),
           'error over_capacity lift/1');
CALL finds(rebook('lift/1', 'rigging', 'rigger-1 08:00-10:00, rigger-1 11:00-13:00'),
           'error wrong_amount lift/1');
CALL finds(rebook('lift/1', 'rigging', 'rigger-1 08:00-13:00, rigger-2 08:00-13:00'),
           'error not_together lift/1, error wrong_duration lift/1');

-- A setter on days, and a die that is held through the wait for the night.
CALL empty_shop();
CALL resource('setter-1', 'setting', '08:00-16:00');
CALL resource('die-1', 'die', kind => 'tool');
CALL job('a', 'press 2h', release => '20:00');
UPDATE dfjsp.operation_machines SET setup = '2 hours';
INSERT INTO dfjsp.needs (skill, operation_id, during)
VALUES ('setting', 'a/1', 'setup'), ('die', 'a/1', 'both');
CALL plan();
CALL expect('a/1', 'setup %, press 20:00-22:00');
CALL resource('die-2', 'die', kind => 'tool');
CREATE FUNCTION set_up(setter text, die text = 'die-1 12:00-20:00') RETURNS text LANGUAGE sql
RETURN edit('a/1', $$proposed_setup_start = t('12:00')$$) ||
       rebook('a/1', 'setting', setter, 'setup') || rebook('a/1', 'die', die, 'setup');
CALL finds(set_up('setter-1 12:00-14:00'), '');
CALL finds(set_up('setter-1 12:00-13:59:59'), 'error wrong_setup a/1');
CALL finds(set_up('setter-1 13:00-15:00'), 'error need_not_met a/1');
CALL finds(set_up(''), 'error need_not_met a/1');
CALL finds(set_up('setter-1 12:00-14:00', 'die-1 12:00-14:00'), 'error tool_not_held a/1');
CALL finds(set_up('setter-1 12:00-14:00', 'die-2 12:00-20:00'), 'error tool_not_held a/1');
CALL finds(rebook('a/1', 'die', 'die-1 20:00-21:00, die-1 21:00:01-22:00'),
           'error tool_not_held a/1');
CALL finds(rebook('a/1', 'die', 'die-1 20:00-21:00, die-2 21:00-22:00'),
           'error tool_not_held a/1, error tool_not_held a/1');
CALL finds(absent('die-1', '18:00', '18:01'), 'error across_absence a/1');
CALL finds($$CALL breakdown('press', '18:00', '18:01')$$, 'error across_breakdown a/1');

-- Of a setup that has begun, the rest is booked.
CALL run($$dfjsp_start_setup('a/1')$$);
CALL clock('09:00');
CALL plan();
CALL finds('SELECT', '');
CALL finds(rebook('a/1', 'setting', 'setter-1 09:00-09:59:59', 'setup'), 'error wrong_setup a/1');
CALL finds(rebook('a/1', 'setting', '', 'setup'), 'error unserved a/1');

-- Classes hold for resources, and running work is served first.
CALL empty_shop();
CALL resource('op-1', 'milling');
CALL job('rush', 'saw 1h > mill-1 1h', urgent => true);
CALL job('a', 'mill-2 1h');
INSERT INTO dfjsp.needs (skill, machine_id) VALUES ('milling', 'mill-1'), ('milling', 'mill-2');
CALL plan();
CALL expect('a/1', 'mill-2 08:00-09:00');
CREATE FUNCTION a_minute_later() RETURNS text LANGUAGE sql
RETURN shift('a/1', '1 minute') || rebook('a/1', 'milling', 'op-1 08:01-09:01') ||
       shift('rush/2', '1 minute') || rebook('rush/2', 'milling', 'op-1 09:01-10:01');
CALL finds(a_minute_later(), 'error class_waits rush/2');
CALL finds(a_minute_later() || $$CALL breakdown('mill-1', '09:00', '09:01')$$, '');
CALL finds(a_minute_later() || shift('rush/1', '1 minute'), '');

DELETE FROM dfjsp.jobs WHERE job_id = 'rush';
CALL job('b', 'mill-1 1h');
CALL run($$dfjsp_start('a/1')$$);
CALL plan();
CALL finds(lay('b/1', 'mill-1', '08:00', '09:00') || rebook('b/1', 'milling', 'op-1 08:00-09:00') ||
           lay('a/1', 'mill-2', '08:00', '10:00') || rebook('a/1', 'milling', 'op-1 09:00-10:00'),
           'error class_waits a/1');

-- A pin that people or tools make impossible is no error.
CALL empty_shop();
CALL resource('op-1', 'milling', '08:00-16:00');
CALL job('running', 'mill-1 1h');
CALL job('a', 'mill-2 1h | mill-3 9h | robot 20h');
INSERT INTO dfjsp.needs (skill, machine_id)
VALUES ('milling', 'mill-1'), ('milling', 'mill-2'), ('milling', 'mill-3'), ('coding', 'robot');
CALL run($$dfjsp_start('running/1')$$);
CALL plan();
CALL finds(edit('a/1', $$pinned_machine_id = 'robot'$$),
           'warning pin_not_kept a/1, warning unknown_skill coding');
DELETE FROM dfjsp.machines WHERE machine_id = 'robot';
CALL finds(edit('a/1', $$pinned_machine_id = 'mill-3'$$) ||
           $$UPDATE dfjsp.operation_machines SET duration = '2h' WHERE machine_id = 'mill-3'$$,
           'error pin_not_kept a/1');
CALL finds(edit('a/1', $$pinned_start = t('08:59:59')$$), 'warning pin_not_kept a/1');
CALL finds(edit('a/1', $$pinned_start = t('12:00')$$), 'error pin_not_kept a/1');
CALL finds(edit('a/1', $$pinned_start = t('12:00')$$) || absent('op-1', '12:00', '12:01'),
           'warning pin_not_kept a/1');
CALL finds(edit('a/1', $$pinned_start = t('16:00')$$), 'warning pin_not_kept a/1');

-- Odd data, and how the findings read.
CALL resource('idle', 'sweeping', '');
CALL resource('fixture', 'clamping', kind => 'tool');
ALTER TABLE dfjsp.skills DISABLE TRIGGER USER;
INSERT INTO dfjsp.skills VALUES ('fixture', 'sweeping');
INSERT INTO dfjsp.needs (skill, operation_id) VALUES ('welding', 'a/1');
UPDATE dfjsp_internal.booked SET starts_at = t('07:30') WHERE operation_id = 'a/1';
\pset format unaligned
SELECT * FROM dfjsp_check();

\i sql/include/end.sql
