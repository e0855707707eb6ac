\set ECHO none
-- Small random shops that mix every constraint. Call setseed() first. Every draw is made in
-- the order of keys, so that a seed gives the same shop however the rows lie on disk.

CREATE FUNCTION chance(p float8) RETURNS boolean LANGUAGE sql RETURN random() < p;
CREATE FUNCTION draw(low integer, high integer) RETURNS integer LANGUAGE sql
RETURN low + floor(random() * (high - low + 1));
CREATE FUNCTION one_of(VARIADIC choices text[]) RETURNS text LANGUAGE sql
RETURN choices[draw(1, cardinality(choices))];
CREATE FUNCTION any_of(keys text[]) RETURNS text LANGUAGE sql
RETURN one_of(VARIADIC ARRAY(SELECT unnest(keys) ORDER BY 1));
CREATE FUNCTION quarters(low integer, high integer) RETURNS interval LANGUAGE sql
RETURN draw(low, high) * interval '15 minutes';
CREATE SEQUENCE moulds;

CREATE PROCEDURE random_machines() LANGUAGE plpgsql AS $$
DECLARE
    calendars boolean := chance(0.7);
    zone text := one_of('UTC', 'CET', 'America/New_York', 'Australia/Lord_Howe', 'Asia/Shanghai');
    m record;
BEGIN
    ALTER SEQUENCE moulds RESTART;
    FOR m IN SELECT 'm' || i AS id, 'machine' AS kind FROM generate_series(1, draw(2, 5)) i
             UNION ALL SELECT 'fitter' || i, 'fitter' FROM generate_series(1, draw(0, 3)) i
             UNION ALL SELECT 'outside', 'subcontractor'
    LOOP
        CALL machine(m.id, CASE WHEN calendars THEN one_of(
            NULL, '06:00-22:00', '08:00-12:00 13:00-17:00', '22:00-06:00 05:00-14:00') END,
            m.kind, zone, draw(5, 7));
    END LOOP;
    INSERT INTO dfjsp.calendar_exceptions
    SELECT calendar_id, since, since + quarters(1, 120), chance(0.4)
    FROM (SELECT calendar_id, dfjsp_now() + quarters(0, 1000) AS since
          FROM dfjsp.calendars, generate_series(1, 2) ORDER BY calendar_id) e;
    IF chance(0.6) THEN
        INSERT INTO dfjsp.setups
        SELECT * FROM (SELECT machine_id, from_family, to_family,
                              CASE WHEN chance(0.4) THEN quarters(0, 8) END AS duration
                       FROM dfjsp.machines,
                            unnest('{NULL,steel,copper,graphite}'::text[]) from_family,
                            unnest('{steel,copper,graphite}'::text[]) to_family
                       WHERE kind <> 'subcontractor' ORDER BY 1, 2, 3) s
        WHERE duration IS NOT NULL;
    END IF;
END
$$;

-- Comes before new_shop(), which cannot delete a calendar that is in use.
CREATE PROCEDURE no_resources() LANGUAGE sql SET dfjsp.on_event = off AS $$
    DELETE FROM dfjsp.resources
$$;

-- Operators on shifts, tools and pools, and what the machines need of them. Moulds that are drawn
-- afterwards have needs and setups of their own. Every need can be met while nobody is absent.
CREATE PROCEDURE random_resources() LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO dfjsp.calendars
    SELECT calendar_id, coalesce((SELECT min(time_zone) FROM dfjsp.calendars), 'UTC')
    FROM unnest('{early,late,day}'::text[]) calendar_id;
    INSERT INTO dfjsp.shifts
    SELECT calendar_id, weekday, starts::time, ends::time
    FROM (VALUES ('early', '06:00', '14:00'), ('late', '14:00', '22:00'), ('day', '08:00', '12:00'),
                 ('day', '12:30', '16:30')) s (calendar_id, starts, ends),
         generate_series(1, 5) weekday;

    -- The first three share their mornings, so that work which needs them all has a time.
    INSERT INTO dfjsp.resources (resource_id, calendar_id)
    SELECT 'op-' || i, CASE WHEN i <= 3 THEN one_of(NULL, 'early', 'early', 'day')
                            ELSE one_of(NULL, 'early', 'late', 'late', 'day') END
    FROM generate_series(1, draw(3, 6)) i;
    INSERT INTO dfjsp.resources (resource_id, kind, capacity)
    VALUES ('die-1', 'tool', 1), ('die-2', 'tool', 1), ('probe', 'tool', 1),
           ('pallets', 'tool', draw(3, 5));
    INSERT INTO dfjsp.skills
    VALUES ('op-1', 'setter'), ('op-2', 'minder'), ('op-3', 'minder'), ('die-1', 'die'),
           ('die-2', 'die');
    INSERT INTO dfjsp.skills
    SELECT resource_id, skill
    FROM (SELECT resource_id, skill FROM dfjsp.resources, unnest('{minder,setter}'::text[]) skill
          WHERE kind = 'operator' ORDER BY 1, 2 OFFSET 0) s
    WHERE chance(0.5) ON CONFLICT DO NOTHING;

    INSERT INTO dfjsp.needs (machine_id, skill, during, amount)
    SELECT * FROM (
        SELECT machine_id, skill,
               CASE skill WHEN 'setter' THEN 'setup' ELSE one_of('both', 'machining') END,
               CASE skill WHEN 'setter' THEN 1 ELSE one_of('1', '0.5', '0.5', '0.3')::numeric END
        FROM dfjsp.machines, unnest('{minder,setter}'::text[]) skill
        WHERE kind = 'machine' ORDER BY 1, 2 OFFSET 0) n
    WHERE chance(0.5);
    INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
    SELECT resource_id, since, since + quarters(1, 100)
    FROM (SELECT resource_id, dfjsp_now() + quarters(-20, 400) AS since
          FROM dfjsp.resources ORDER BY resource_id OFFSET 0) a
    WHERE chance(0.3);
END
$$;

CREATE PROCEDURE random_needs(id text) LANGUAGE plpgsql AS $$
DECLARE
    machines text[] := ARRAY(SELECT machine_id FROM dfjsp.operation_machines
                             WHERE operation_id = id ORDER BY 1);
    machine text;
BEGIN
    FOREACH machine IN ARRAY machines LOOP
        UPDATE dfjsp.operation_machines SET setup = (SELECT quarters(1, 8) * chance(0.3)::integer)
        WHERE operation_id = id AND machine_id = machine;
    END LOOP;
    INSERT INTO dfjsp.needs (operation_id, skill, amount, machine_id, during)
    SELECT id, skill, amount, CASE WHEN chance(0.2) THEN one_of(VARIADIC machines) END,
           one_of('both', 'both', 'setup', 'machining')
    FROM (VALUES ('die', 1, 0.2), ('probe', 1, 0.1), ('pallets', draw(1, 3), 0.2),
                 ('minder', one_of('0.5', '1')::numeric, 0.15), ('setter', 1, 0.05))
         n (skill, amount, likelihood)
    -- A machine's own need of a setter leaves no room for a second.
    WHERE chance(likelihood) AND (skill <> 'setter' OR NOT EXISTS (
        SELECT FROM dfjsp.needs WHERE skill = 'setter' AND machine_id = ANY (machines)
                                  AND operation_id IS NULL));
END
$$;

-- Makes an order's jobs lots of many pieces. Some of their steps send pieces ahead, wait for a
-- material or may not pause, and some parts go into the last job by part_of.
CREATE PROCEDURE random_lots(mould text) LANGUAGE plpgsql AS $$
DECLARE
    assembly text := (SELECT max(job_id) FROM dfjsp.jobs WHERE order_id = mould);
    lot text;
    pieces numeric;
    id text;
    machine text;
BEGIN
    FOR lot IN SELECT job_id FROM dfjsp.jobs WHERE order_id = mould ORDER BY 1 LOOP
        pieces := one_of('1', '7', '12.5', '40', '100', '250');
        UPDATE dfjsp.jobs SET quantity = pieces WHERE job_id = lot;
        IF lot <> assembly AND chance(0.7) THEN
            DELETE FROM dfjsp.precedences WHERE before_id LIKE lot || '/%';
            UPDATE dfjsp.jobs
            SET part_of = assembly, part_of_step = one_of(NULL, NULL, '15', '20', '40')::integer
            WHERE job_id = lot;
        END IF;
        FOR id IN SELECT operation_id FROM dfjsp.operations WHERE job_id = lot ORDER BY 1 LOOP
            UPDATE dfjsp.operations
            SET send_ahead = CASE WHEN chance(0.6) THEN ceil(pieces * draw(1, 60) / 100) END,
                release_at = CASE WHEN chance(0.1) THEN dfjsp_now() + quarters(0, 200) END,
                may_pause = chance(0.85)
            WHERE operation_id = id;
            FOR machine IN SELECT machine_id FROM dfjsp.operation_machines
                           WHERE operation_id = id ORDER BY 1
            LOOP
                CONTINUE WHEN chance(0.2);
                UPDATE dfjsp.operation_machines
                SET per_piece = duration / pieces, duration = quarters(0, 1)
                WHERE operation_id = id AND machine_id = machine;
            END LOOP;
        END LOOP;
    END LOOP;
END
$$;

-- An order of a few parts, of which the last may be assembled from the others.
CREATE PROCEDURE random_mould(rush boolean = false, in_lots boolean = false) LANGUAGE plpgsql AS $$
DECLARE
    mould text := 'k' || nextval('moulds');
    parts integer := draw(1, 3);
    fitters text[] := ARRAY(SELECT machine_id FROM dfjsp.machines WHERE kind = 'fitter' ORDER BY 1);
BEGIN
    INSERT INTO dfjsp.orders (order_id, fitter_id)
    VALUES (mould, CASE WHEN chance(0.2) THEN one_of(VARIADIC fitters) END);
    INSERT INTO dfjsp.jobs (job_id, order_id, release_at, due_at, urgent, fitter_id)
    SELECT mould || chr(96 + part), mould,
           CASE WHEN chance(0.3) THEN dfjsp_now() + quarters(0, 150) END,
           CASE WHEN chance(0.7) THEN dfjsp_now() + quarters(20, 400) END,
           rush AND part = parts, CASE WHEN chance(0.1) THEN one_of(VARIADIC fitters) END
    FROM generate_series(1, parts) part;

    FOR part IN 1 .. parts LOOP
        FOR step IN 1 .. draw(1, 4) LOOP
            WITH added AS (
                INSERT INTO dfjsp.operations (operation_id, job_id, step, fitting, transfer, family)
                VALUES (mould || chr(96 + part) || '/' || step, mould || chr(96 + part), step * 10,
                        quarters(1, 16) * chance(0.35)::integer,
                        quarters(1, 16) * chance(0.2)::integer,
                        one_of(NULL, 'steel', 'steel', 'copper', 'graphite'))
                RETURNING operation_id)
            INSERT INTO dfjsp.operation_machines (operation_id, machine_id, duration)
            SELECT operation_id, machine_id, quarters(1, 32) * chance(0.95)::integer
            FROM added, (TABLE dfjsp.machines ORDER BY machine_id) m
            ORDER BY random() * CASE kind WHEN 'machine' THEN 1 ELSE 3 END LIMIT draw(1, 3);
            IF EXISTS (SELECT FROM dfjsp.resources) THEN
                CALL random_needs(mould || chr(96 + part) || '/' || step);
            END IF;
        END LOOP;
    END LOOP;
    INSERT INTO dfjsp.precedences
    SELECT last_step, mould || chr(96 + parts) || '/1', quarters(0, 8)
    FROM (SELECT max(operation_id) AS last_step
          FROM dfjsp.operations JOIN dfjsp.jobs USING (job_id)
          WHERE order_id = mould AND job_id <> mould || chr(96 + parts)
          GROUP BY job_id ORDER BY job_id) l;
    IF in_lots THEN
        CALL random_lots(mould);
    END IF;
END
$$;

\if :{?retold}
\else
\set ECHO all
\endif
