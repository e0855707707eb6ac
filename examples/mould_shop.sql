-- A generated mould shop of any size. None of its figures come from a real one.
--
--   psql -v operations=3000 -v seed=2 -f examples/mould_shop.sql
--
-- It adds whole moulds to an empty shop until there are that many operations (1000 by default),
-- and machines in proportion, so that there is always about a month of work. The same size, seed
-- and dfjsp_now() give the same shop.
--
-- A mould has four to eight parts and a final assembly, which alone has a due date. CNC, EDM and
-- wire cutting run round the clock. Grinders, polishers and fitters work a day shift, and hardening
-- is done outside. The scheduler chooses each mould's fitter. Sales has promised more than the shop
-- can do by working in order of due date.
--
-- With -v people=on, the same shop also depends on its people, from Monday to Saturday. A CNC or
-- wire cutting machine is set up by a setter, on the early or the late shift, and then runs
-- unattended. On each of three shifts, one operator minds two EDM machines.

\if :{?operations} \else \set operations 1000 \endif
\if :{?seed} \else \set seed 1 \endif
\if :{?people} \else \set people off \endif

BEGIN;

-- From 0 up to 1. A hash, because random() would depend on the order in which rows are visited.
CREATE FUNCTION pg_temp.draw(subject text, seed text = :'seed') RETURNS float8
LANGUAGE sql IMMUTABLE
RETURN ('x' || left(md5(seed || ':' || subject), 7))::bit(28)::integer / 2 ^ 28;

CREATE FUNCTION pg_temp.quarter_hours(hours float8) RETURNS interval
LANGUAGE sql IMMUTABLE
RETURN ceil(4 * hours) * interval '15 minutes';

-- The shop.

CREATE TEMP TABLE centres ON COMMIT DROP AS
SELECT centre, name, kind, calendar_id,
       greatest(1, round(per_1000_operations * :operations / 1000.0))::integer AS machines
FROM (VALUES
    ('rough',   'CNC roughing',    'machine',       NULL,   2),
    ('finish',  'CNC finishing',   'machine',       NULL,   3),
    ('edm',     'EDM',             'machine',       NULL,   2),
    ('wire',    'Wire cutting',    'machine',       NULL,   2),
    ('grind',   'Grinding',        'machine',       'days', 3),
    ('polish',  'Polishing',       'machine',       'days', 4),
    ('fitter',  'Fitter',          'fitter',        'days', 6),
    ('press',   'Spotting press',  'machine',       'days', 1),
    ('trial',   'Trial moulding',  'machine',       'days', 1),
    ('harden',  'Hardening works', 'subcontractor', NULL,   0)
) c (centre, name, kind, calendar_id, per_1000_operations);

INSERT INTO dfjsp.calendars VALUES ('days', 'Asia/Shanghai');
INSERT INTO dfjsp.shifts (calendar_id, weekday, starts, ends)
SELECT 'days', weekday, starts::time, ends::time
FROM (VALUES ('08:00', '12:00', 6), ('13:00', '17:00', 5)) s (starts, ends, last_weekday),
     generate_series(1, last_weekday) weekday;

-- The Friday of the week after next is a holiday.
INSERT INTO dfjsp.calendar_exceptions (calendar_id, starts_at, ends_at)
SELECT 'days', monday + 18 * interval '24 hours', monday + 19 * interval '24 hours'
FROM date_trunc('week', dfjsp_now(), 'Asia/Shanghai') monday;

INSERT INTO dfjsp.machines (machine_id, name, kind, work_center, calendar_id)
SELECT centre || '-' || n, name || ' ' || n, kind, name, calendar_id
FROM centres, generate_series(1, machines) n;

-- Other tools for another steel, a cleaning before and after graphite, another wire to thread.
INSERT INTO dfjsp.setups (machine_id, from_family, to_family, duration)
SELECT centre || '-' || n, from_family, to_family, minutes * interval '1 minute'
FROM (VALUES
    ('rough',  NULL,       '{P20,H13,S136}',    45),
    ('finish', NULL,       '{P20,H13,S136}',    45),
    ('finish', 'graphite', '{P20,H13,S136}',    90),
    ('finish', NULL,       '{graphite}',        60),
    ('edm',    NULL,       '{textured,mirror}', 30),
    ('wire',   NULL,       '{thick wire}',      30),
    ('wire',   NULL,       '{thin wire}',       60)
) s (centre, from_family, to_families, minutes)
JOIN centres USING (centre),
     unnest(to_families::text[]) to_family, generate_series(1, machines) n;

-- The people.

\if :people
CREATE TEMP TABLE rota ON COMMIT DROP AS
SELECT shift, starts::time, ends::time, skills::text[] FROM (VALUES
    ('early', '06:00', '14:00', '{setter,edm-operator}'),
    ('late',  '14:00', '22:00', '{setter,edm-operator}'),
    ('night', '22:00', '06:00', '{edm-operator}')
) r (shift, starts, ends, skills);

CREATE TEMP TABLE trades ON COMMIT DROP AS
SELECT skill, name, centres::text[], during, amount, machines_each FROM (VALUES
    ('setter',       'Setter',       '{rough,finish,wire}', 'setup', 1,   7),
    ('edm-operator', 'EDM operator', '{edm}',               'both',  0.5, 2)
) t (skill, name, centres, during, amount, machines_each);

CREATE TEMP TABLE people ON COMMIT DROP AS
SELECT concat_ws('-', skill, shift, n) AS resource_id, format('%s %s, %s', name, n, shift) AS name,
       skill, shift
FROM trades t
JOIN rota r ON t.skill = ANY (r.skills)
CROSS JOIN generate_series(1, (SELECT ceil(sum(c.machines) / t.machines_each::numeric)
                               FROM centres c WHERE c.centre = ANY (t.centres))) n;

INSERT INTO dfjsp.calendars SELECT shift, 'Asia/Shanghai' FROM rota;
INSERT INTO dfjsp.shifts (calendar_id, weekday, starts, ends)
SELECT shift, weekday, starts, ends FROM rota, generate_series(1, 6) weekday;

INSERT INTO dfjsp.resources (resource_id, name, calendar_id)
SELECT resource_id, name, shift FROM people;
INSERT INTO dfjsp.skills (resource_id, skill) SELECT resource_id, skill FROM people;

INSERT INTO dfjsp.needs (skill, machine_id, during, amount)
SELECT skill, centre || '-' || n, during, amount
FROM trades t JOIN centres c ON c.centre = ANY (t.centres), generate_series(1, machines) n;
\endif

-- The routes.

CREATE TEMP TABLE processes ON COMMIT DROP AS
SELECT * FROM (VALUES
    (10,  'CNC roughing',         'rough',  1,   0.5),
    (20,  'Drilling and tapping', 'fitter', 0,   4),
    (30,  'Hardening',            'harden', 0,   4),
    (40,  'Grinding',             'grind',  0,   0.5),
    (50,  'CNC finishing',        'finish', 0.5, 0.5),
    (60,  'Electrode milling',    'finish', 0,   0.5),
    (70,  'EDM',                  'edm',    0.5, 0.5),
    (80,  'Wire cutting',         'wire',   0.5, 0.5),
    (90,  'Polishing',            'polish', 0,   0.5),
    (100, 'Assembly',             'press',  12,  0.5),
    (110, 'Trial',                'trial',  2,   0)
) p (step, name, centre, fitting_hours, transfer_hours);

-- Hours for a mould of middle size, in the order of the processes above. 0: not needed.
CREATE TEMP TABLE parts ON COMMIT DROP AS
SELECT part, category, hours::float8[] FROM (VALUES
    ('cavity',   'main',     '{10, 2, 48, 3, 12, 4, 12, 0, 10, 0, 0}'),
    ('core',     'main',     '{10, 2, 48, 3, 10, 4, 10, 8,  6, 0, 0}'),
    ('base',     'main',     '{ 8, 0,  0, 4,  6, 0,  0, 0,  0, 0, 0}'),
    ('ejector',  'main',     '{ 4, 0,  0, 2,  0, 0,  0, 5,  0, 0, 0}'),
    ('slide',    'extra',    '{ 4, 0, 48, 2,  4, 2,  5, 4,  3, 0, 0}'),
    ('lifter',   'extra',    '{ 3, 0, 48, 2,  0, 0,  0, 5,  2, 0, 0}'),
    ('insert',   'extra',    '{ 2, 0, 48, 1,  0, 2,  4, 3,  2, 0, 0}'),
    ('stripper', 'extra',    '{ 5, 0, 48, 3,  0, 0,  0, 6,  0, 0, 0}'),
    ('assembly', 'assembly', '{ 0, 0,  0, 0,  0, 0,  0, 0,  0, 1, 2}')
) p (part, category, hours);

-- The order book. Half of it can begin now, and the rest gets its steel within two weeks. A mould
-- is promised for two to three weeks after that, and a large one for some days more.

CREATE TEMP TABLE moulds ON COMMIT DROP AS
WITH drawn AS (
    SELECT n, order_id, 0.6 + 0.8 * pg_temp.draw(order_id || ' size') AS size,
           greatest(0, floor(28 * pg_temp.draw(order_id || ' steel')) - 13) AS release_day,
           ARRAY(SELECT part FROM parts
                 WHERE category <> 'extra' OR pg_temp.draw(order_id || part) < 0.5) AS parts
    FROM generate_series(1, :operations / 20 + 1) n,
         concat('mould-', lpad(n::text, greatest(3, length(n::text)), '0')) order_id
), counted AS (
    SELECT d.*, sum(c.steps) OVER (ORDER BY n) - c.steps AS operations_before
    FROM drawn d,
         LATERAL (SELECT count(*) AS steps FROM parts p, unnest(p.hours) h
                  WHERE p.part = ANY (d.parts) AND h > 0) c
)
SELECT order_id, size, parts,
       dfjsp_now() + release_day * interval '24 hours' AS release_at,
       dfjsp_now() + round(release_day + 14 + 7 * pg_temp.draw(order_id || ' due')
                           + 5 * (size - 0.6)) * interval '24 hours' AS due_at,
       (ARRAY['Gear', 'Housing', 'Wheel', 'Cover', 'Handle', 'Lens', 'Chassis'])[1 + n % 7]
           || ' mould ' || n AS name
FROM counted WHERE operations_before < :operations;

CREATE TEMP TABLE steps ON COMMIT DROP AS
SELECT job_id || '/' || r.step AS operation_id, job_id, m.order_id, p.category, r.*, m.size,
       p.hours[r.step / 10] AS hours,
       CASE WHEN r.name = 'Electrode milling' THEN 'graphite'
            WHEN r.centre IN ('rough', 'finish') THEN
                CASE WHEN p.part IN ('base', 'ejector') THEN 'P20'
                     WHEN pg_temp.draw(m.order_id || ' grade') < 0.6 THEN 'H13' ELSE 'S136' END
            WHEN r.centre = 'edm' THEN
                CASE WHEN pg_temp.draw(job_id || ' face') < 0.3 THEN 'mirror' ELSE 'textured' END
            WHEN r.centre = 'wire' THEN
                CASE WHEN pg_temp.draw(job_id || ' cut') < 0.3
                     THEN 'thin wire' ELSE 'thick wire' END
       END AS family
FROM moulds m
JOIN parts p ON p.part = ANY (m.parts)
CROSS JOIN concat(m.order_id, '/', p.part) job_id
JOIN processes r ON p.hours[r.step / 10] > 0;

INSERT INTO dfjsp.orders (order_id, name) SELECT order_id, name FROM moulds;

INSERT INTO dfjsp.jobs (job_id, order_id, name, category, release_at, due_at)
SELECT order_id || '/' || part, order_id, initcap(part), category, release_at,
       CASE WHEN part = 'assembly' THEN due_at END
FROM moulds m JOIN parts p ON p.part = ANY (m.parts);

INSERT INTO dfjsp.operations (operation_id, job_id, step, name, fitting, transfer, family)
SELECT operation_id, job_id, step, name, pg_temp.quarter_hours(fitting_hours * size),
       pg_temp.quarter_hours(transfer_hours), family
FROM steps;

-- A part fits two to four machines of its centre. The oldest machine takes 30% longer than the
-- newest. Hardening takes the same time whatever the part.
INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
SELECT operation_id, machine_id,
       pg_temp.quarter_hours(CASE WHEN kind = 'subcontractor' THEN hours ELSE
           hours * size * (0.7 + 0.6 * pg_temp.draw(operation_id || ' hours'))
                        * (0.87 + 0.26 * pg_temp.draw(machine_id || ' age')) END)
FROM steps
JOIN centres USING (centre)
CROSS JOIN generate_series(
    1, least(machines, 2 + floor(3 * pg_temp.draw(operation_id || ' choices'))::integer)) n
CROSS JOIN concat(centre, '-',
    1 + (n + floor(machines * pg_temp.draw(job_id || centre))::integer) % machines) machine_id;

INSERT INTO dfjsp.precedences (before_id, after_id, lag)
SELECT job_id || '/' || max(step), order_id || '/assembly/100', '30 minutes'
FROM steps WHERE category <> 'assembly' GROUP BY order_id, job_id;

DROP FUNCTION pg_temp.draw, pg_temp.quarter_hours;
COMMIT;
