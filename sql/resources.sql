\set story sql/resources.sql
\i sql/include/begin.sql
\i sql/include/by_hand.sql

-- Two presses need a setup, and there is one setter. Each has a setup of its own beside the change
-- of family.
CALL empty_shop();
CALL job('a', 'm1 4h (steel)', due => '13:30');
CALL job('b', 'm2 4h');
UPDATE dfjsp.operation_machines SET setup = '1 hour';
INSERT INTO dfjsp.setups VALUES ('m1', NULL, 'steel', '30 minutes');
CALL resource('setter-1', 'setting');
CALL need('setting', machine => 'm1', during => 'setup');
CALL need('setting', machine => 'm2', during => 'setup');
CALL plan('initial');
CALL expect('a/1', 'setup 08:00, m1 09:30-13:30');
CALL expect('b/1', 'setup 09:30, m2 10:30-14:30');
CALL booked('b/1', 'setup setter-1 09:30-10:30');

-- One person minds two machines, but not three. Amounts of one skill add up.
CALL empty_shop();
CALL job('a', 'm1 4h', due => '12:00');
CALL job('b', 'm2 4h', due => '12:00');
CALL job('c', 'm3 4h');
CALL resource('op-1');
INSERT INTO dfjsp.needs (skill, machine_id, amount) SELECT 'op-1', machine_id, 0.5 FROM dfjsp.machines;
CALL plan('initial');
CALL expect('c/1', 'm3 12:00-16:00');
CALL answer('SELECT said(lower_bound) FROM dfjsp.runs', '16:00');
UPDATE dfjsp.needs SET amount = 1 / 3.0;
CALL plan('initial');
CALL expect('c/1', 'm3 08:00-12:00');
CALL need('op-1', operation => 'c/1', amount => 0.25);
CALL plan('initial');
CALL booked('c/1', 'machining op-1*0.583333333 12:00-16:00');

-- Work passes from shift to shift, pauses in the machine's break and at night, and keeps its machine.
CALL empty_shop();
CALL machine('lathe', '06:00-10:00 11:00-24:00');
CALL job('a', 'lathe 16h', due => '08:00');
CALL job('b', 'lathe 1h', release => '09:00');
CALL job('c', 'bench 1h', release => '10:00');
CALL resource('early', 'turning', '06:00-14:00');
CALL resource('late', 'turning', '14:00-22:00');
CALL need('turning', operation => 'a/1');
CALL need('turning', operation => 'c/1');
CALL plan('initial');
CALL booked('a/1', 'machining early 08:00-10:00, machining early 11:00-14:00, '
                   'machining late 14:00-22:00, machining early Tue 06:00-Tue 09:00');
CALL expect('b/1', 'lathe Tue 09:00-Tue 10:00');
CALL booked('c/1', 'machining early 10:00-11:00');

-- Nobody is taken off in mid-shift: long work does not begin in the two hours before a rush order.
CALL empty_shop();
CALL job('rush', 'm1 1h', release => '10:00', urgent => true);
CALL job('long', 'm2 3h');
CALL resource('op-1', 'milling');
CALL need('milling', machine => 'm1');
CALL need('milling', machine => 'm2');
CALL plan('initial');
CALL expect('rush/1', 'm1 10:00-11:00');
CALL expect('long/1', 'm2 11:00-14:00');

-- Two are needed at once. The one who has both skills takes the seat that the other cannot.
CALL empty_shop();
CALL job('a', 'press 4h');
CALL resource('both', 'crane rigging');
CALL resource('rigger-1', 'rigging', '08:00-10:00');
CALL resource('driver-1', 'crane', '10:00-16:00');
CALL need('crane', operation => 'a/1');
CALL need('rigging', operation => 'a/1');
CALL plan('initial');
CALL expect('a/1', 'press 08:00-12:00');
CALL answer($$SELECT skill FROM dfjsp.bookings WHERE resource_id = 'both' ORDER BY starts_at$$,
            'crane, rigging');

-- A setter on days sets up for the night. The fixture is held from the setup to the end.
CALL empty_shop();
CALL job('a', 'cnc 5h', release => '22:00');
UPDATE dfjsp.operation_machines SET setup = '2 hours';
CALL resource('setter-1', hours => '08:00-16:00');
CALL resource('fixture', kind => 'tool');
CALL need('setter-1', machine => 'cnc', during => 'setup');
CALL need('fixture', operation => 'a/1');
CALL plan('initial');
CALL expect('a/1', 'setup 14:00, cnc 22:00-Tue 03:00');
CALL booked('a/1', 'setup fixture 14:00-22:00, setup setter-1 14:00-16:00, '
                   'machining fixture 22:00-Tue 03:00');

-- A pin is booked first. Work that goes before it changes its setup, and so its setter's time.
CALL empty_shop();
CALL job('pinned', 'cnc 1h (steel)');
CALL job('other', 'cnc 2h (copper)');
INSERT INTO dfjsp.setups VALUES ('cnc', 'copper', 'steel', '1 hour');
CALL resource('setter-1');
CALL need('setter-1', machine => 'cnc', during => 'setup');
UPDATE dfjsp.operations SET pinned_start = t('14:00') WHERE job_id = 'pinned';
CALL plan('initial');
CALL expect('other/1', 'cnc 08:00-10:00');
CALL booked('pinned/1', 'setup setter-1 13:00-14:00');

-- A tool is never planned across its absence, and a pool is shared out.
CALL empty_shop();
CALL job('a', 'm1 3h');
CALL job('b', 'm2 1h', due => '09:00');
CALL resource('die-7', kind => 'tool');
CALL resource('rack-1', 'pallets', kind => 'tool', capacity => 4);
CALL resource('rack-2', 'pallets', kind => 'tool', capacity => 4);
CALL need('die-7', operation => 'a/1');
CALL need('pallets', operation => 'b/1', amount => 6);
CALL absence('die-7', '10:00', '11:00');
CALL plan('initial');
CALL expect('a/1', 'm1 11:00-14:00');
CALL booked('b/1', 'machining rack-1*4 08:00-09:00, machining rack-2*2 08:00-09:00');

-- What nobody can ever serve is blocked, and the warning names the skill: nobody has it, they are
-- never there when the machine works, they leave too soon, or only a change of family needs them.
CALL empty_shop();
CALL machine('night', '22:00-06:00');
CALL job('a', 'booth 3h');
CALL job('b', 'night 1h');
CALL job('c', 'saw 9h');
CALL job('d', 'cnc 1h (steel)');
CALL job('fine', 'booth 2h > cnc 1h');
INSERT INTO dfjsp.setups VALUES ('cnc', NULL, 'steel', '1 hour');
CALL resource('op-1', 'minding', '08:00-16:00');
CALL resource('op-2', 'sawing');
CALL absence('op-2', '12:00');
CALL need('welding', operation => 'a/1');
CALL need('minding', machine => 'night');
CALL need('sawing', machine => 'saw');
CALL need('setting', machine => 'cnc', during => 'setup');
CALL plan('initial');
CALL expect_screen('status', 'blocked, blocked, blocked, blocked, scheduled, scheduled');
CALL answer($$SELECT substring(message FROM 'skill "(.*)"') FROM dfjsp.warnings
              WHERE code = 'no_resource' ORDER BY subject$$, 'welding, minding, sawing, setting');

-- Someone who comes back after more than a year is waited for.
CALL empty_shop();
CALL job('a', 'booth 3h');
CALL resource('op-1', hours => '08:00-16:00');
CALL absence('op-1', '00:00', '2027-06-07 00:00');
CALL need('op-1', machine => 'booth');
CALL plan('initial');
CALL expect('a/1', 'booth 2027-06-07 08:00-2027-06-07 11:00');

-- Running work is served first, by the person whom the report names. Its hours so far count only
-- while someone was there.
CALL empty_shop();
CALL clock('20:00');
CALL job('a', 'm1 6h');
CALL job('rush', 'm2 1h', release => 'Tue 08:00', urgent => true);
CALL resource('op-1', 'milling', '08:00-22:00');
CALL resource('op-2', 'milling', '08:00-22:00');
CALL need('milling', machine => 'm1');
CALL need('op-2', machine => 'm2');
CALL run($$dfjsp_start('a/1', operator => 'op-2')$$);
CALL clock('Tue 09:00');
CALL plan();
CALL booked('a/1', 'machining op-2 Tue 09:00-Tue 12:00');
CALL expect('rush/1', 'm2 Tue 12:00-Tue 13:00');
-- An absence is an event. The other takes over.
CALL absence('op-2', 'Tue 10:00', 'Tue 15:00');
CALL valid();
CALL expect_runs('manual, breakdown');
CALL booked('a/1', 'machining op-2 Tue 09:00-Tue 10:00, machining op-1 Tue 10:00-Tue 12:00');
-- More hours are hours of attended work, and an absence that comes later adds to them.
CALL run($$dfjsp_delay('a/1', '11 hours')$$);
CALL plan();
CALL expect('a/1', 'm1 20:00-Wed 09:00');
CALL absence('op-1', 'Tue 11:00', 'Tue 13:00');
CALL valid();
CALL expect('a/1', 'm1 20:00-Wed 11:00');
-- With nobody left it goes on all the same, and says so.
DELETE FROM dfjsp.skills;
CALL plan();
CALL expect_warning('has begun, but no resource with the skill "milling"');

-- A setup that has begun keeps its setter and its tool for what is left of it.
CALL empty_shop();
CALL job('a', 'm1 1h', release => '12:00');
CALL job('b', 'm2 1h', urgent => true);
UPDATE dfjsp.operation_machines SET setup = '2 hours';
CALL resource('setter-1');
CALL resource('vice', kind => 'tool');
CALL need('setter-1', machine => 'm1', during => 'setup');
CALL need('setter-1', machine => 'm2', during => 'setup');
CALL need('vice', operation => 'a/1');
CALL run($$dfjsp_start_setup('a/1')$$);
CALL clock('09:00');
CALL plan();
CALL expect('a/1', 'setup 08:00, m1 12:00-13:00');
CALL booked('a/1', 'setup setter-1 09:00-10:00, setup vice 09:00-12:00, machining vice 12:00-13:00');
CALL expect('b/1', 'setup 10:00, m2 12:00-13:00');

-- If other work goes first on its machine after all, it is set up anew, and only that is booked.
CALL empty_shop();
CALL job('a', 'saw 5h > cnc 1h');
CALL job('b', 'cnc 1h', urgent => true);
UPDATE dfjsp.operation_machines SET setup = '2 hours' WHERE operation_id = 'a/2';
CALL resource('setter-1');
CALL need('setter-1', machine => 'cnc', during => 'setup');
CALL run($$dfjsp_start_setup('a/2', 'cnc')$$);
CALL clock('09:00');
CALL plan('initial');
CALL booked('a/2', 'setup setter-1 12:00-14:00');

-- Replanning keeps the people. New work takes whoever the rest does not have.
CALL empty_shop();
CALL job('a', 'm1 2h', release => '09:00');
CALL resource('op-2', 'milling');
CALL need('milling', machine => 'm1');
CALL plan('initial');
CALL resource('op-1', 'milling');
CALL resource('op-3', 'milling');
CALL plan();
CALL booked('a/1', 'machining op-2 09:00-11:00');
CALL absence('op-1', '08:00', '20:00');
CALL job('rush', 'm2 2h', urgent => true);
CALL need('milling', machine => 'm2');
CALL plan();
CALL booked('a/1', 'machining op-2 09:00-11:00');
CALL booked('rush/1', 'machining op-3 08:00-10:00');

-- Rework has the needs and the setup of its original.
CALL empty_shop();
CALL job('a', 'm1 2h');
UPDATE dfjsp.operation_machines SET setup = '1 hour';
CALL resource('op-1');
CALL need('op-1', operation => 'a/1');
CALL run($$dfjsp_finish('a/1'), dfjsp_rework('a/1')$$);
CALL plan();
CALL booked('a/1/rework', 'setup op-1 08:00-09:00, machining op-1 09:00-11:00');

-- A promise waits for people.
CALL job('quote', 'm2 1h', on_hold => true);
CALL need('op-1', machine => 'm2');
CALL answer($$SELECT said(promised_at) FROM dfjsp_promise('quote')$$, '12:00');

-- Without needs, the next run leaves no bookings.
DELETE FROM dfjsp.needs;
CALL plan();
CALL answer('SELECT count(*) FROM dfjsp.bookings', '0');

\i sql/include/end.sql
