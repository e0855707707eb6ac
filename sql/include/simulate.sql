\set ECHO none
-- Weeks in the life of a random shop, with an audit after every run.
\i sql/include/audit.sql
\i sql/include/random_shop.sql
\set ECHO none

-- What has happened, so that a test can show that everything did.
CREATE TABLE diary (event text);

CREATE VIEW staffing (event) AS
SELECT 'fraction' FROM dfjsp.bookings WHERE amount < 1
UNION SELECT 'pool' FROM dfjsp.bookings WHERE skill = 'pallets' AND amount > 1
UNION SELECT CASE WHEN a.ends_at = b.starts_at THEN 'handover' ELSE 'shared need' END
      FROM dfjsp.bookings a JOIN dfjsp.bookings b USING (operation_id, activity, skill)
      WHERE a.resource_id <> b.resource_id AND b.starts_at IN (a.starts_at, a.ends_at)
UNION SELECT 'named operator' FROM dfjsp.bookings b JOIN dfjsp.operations o USING (operation_id)
      WHERE o.operator = b.resource_id
UNION SELECT 'early setup' FROM dfjsp.bookings b JOIN dfjsp.operations o USING (operation_id)
      WHERE b.activity = 'setup' GROUP BY o.operation_id HAVING max(b.ends_at) < o.proposed_start;

CREATE VIEW lots (event) AS
SELECT CASE b.status WHEN 'running' THEN 'running overlap' ELSE 'overlap' END
FROM work a JOIN work b USING (job_id)
WHERE a.send_ahead IS NOT NULL AND b.step > a.step AND b.proposed_start < a.proposed_machine_end
  AND a.actual_machine_end IS NULL
UNION SELECT unnest(ARRAY['planned resumption',
                          CASE WHEN proposed_setup_start IS NOT NULL THEN 'setup to go on' END,
                          CASE WHEN proposed_machine_id <> actual_machine_id THEN 'moved rest' END])
      FROM dfjsp.operations WHERE proposed_resume IS NOT NULL
UNION SELECT 'counted restart' FROM dfjsp.operations WHERE good > 0 AND actual_start IS NULL
UNION SELECT code FROM dfjsp.warnings WHERE code IN ('short', 'no_long_stretch');

CREATE FUNCTION in_lots() RETURNS boolean LANGUAGE sql
RETURN current_setting('story.in_lots')::boolean;

-- Who reports an operation: mostly the person that the plan has for it.
CREATE FUNCTION badge_for(id text) RETURNS text LANGUAGE sql
RETURN CASE WHEN NOT EXISTS (SELECT FROM dfjsp.resources) THEN 'badge'
            WHEN chance(0.3) THEN one_of('op-1', 'op-2', 'op-3', 'badge')
            ELSE (SELECT resource_id FROM dfjsp.bookings
                  WHERE operation_id = id AND resource_id LIKE 'op-%'
                  ORDER BY activity, starts_at, resource_id LIMIT 1) END;

-- Does something that may start a run, and audits the run.
CREATE PROCEDURE happen(event text, statement text) LANGUAGE plpgsql AS $$
DECLARE
    latest bigint := (SELECT max(run_id) FROM dfjsp.runs);
    occasion text := format('seed %s, %s at %s', current_setting('dfjsp.seed'), event, dfjsp_now());
    other bigint;
    touched bigint;
BEGIN
    CALL remember();
    EXECUTE statement;
    GET DIAGNOSTICS touched = ROW_COUNT;
    COMMIT;
    INSERT INTO diary SELECT event WHERE touched > 0 OR statement LIKE 'CALL%';
    IF latest IS NOT DISTINCT FROM (SELECT max(run_id) FROM dfjsp.runs) THEN
        RETURN;
    END IF;
    IF NOT (SELECT auto_apply FROM dfjsp.settings) THEN
        SELECT plan_id INTO other FROM dfjsp.pareto ORDER BY random() LIMIT 1;
        PERFORM dfjsp_apply(other);
        INSERT INTO diary VALUES ('approval');
        COMMIT;
    END IF;
    CALL audit(occasion);
    INSERT INTO diary
    SELECT DISTINCT priority || ' class' FROM work WHERE status = 'scheduled'
    UNION SELECT status FROM work WHERE status IN ('waiting', 'blocked', 'cancelled')
    UNION SELECT l.event FROM lots l WHERE in_lots()
    UNION SELECT 'interruption' FROM dfjsp.interruptions
    UNION TABLE staffing;
END
$$;

-- Some time between then and now, since a report may come late.
CREATE FUNCTION lately(since timestamptz) RETURNS timestamptz LANGUAGE sql
RETURN greatest(since, dfjsp_now() - quarters(0, 12) * chance(0.5)::integer);

-- Counts, pauses and resumptions of the work that has begun. They come late, twice and in the wrong
-- order, and some count more than was ordered.
CREATE PROCEDURE report_on_lots() LANGUAGE plpgsql AS $$
DECLARE
    o record;
    at timestamptz;
    counted numeric;
    scrapped numeric;
    machine text;
BEGIN
    FOR o IN SELECT * FROM work
             WHERE actual_start <= dfjsp_now() AND actual_machine_end IS NULL ORDER BY operation_id
    LOOP
        IF chance(0.4) THEN
            at := lately(o.actual_start);
            counted := round(o.quantity * draw(0, 110) / 100, draw(0, 1));
            scrapped := CASE WHEN chance(0.4) THEN round(o.quantity * draw(0, 30) / 100) END;
            PERFORM dfjsp_progress(o.operation_id, counted, scrapped, at)
            FROM generate_series(1, draw(1, 2));
            INSERT INTO diary VALUES ('count');
        END IF;

        at := lately(greatest(o.actual_start, o.resumed_at, o.paused_at));
        machine := CASE WHEN chance(0.3) THEN any_of(ARRAY(
            SELECT machine_id FROM dfjsp.operation_machines
            WHERE operation_id = o.operation_id)) END;
        IF o.paused_at IS NULL AND chance(0.35) THEN
            IF chance(0.25) THEN
                PERFORM dfjsp_resume(o.operation_id, machine, lately(at));
                INSERT INTO diary VALUES ('resumption before its pause');
            END IF;
            PERFORM dfjsp_pause(o.operation_id, at) FROM generate_series(1, draw(1, 2));
            INSERT INTO diary VALUES ('pause');
        ELSIF o.paused_at IS NOT NULL AND chance(0.15) THEN
            PERFORM dfjsp_resume(o.operation_id, machine, at, badge_for(o.operation_id));
            INSERT INTO diary VALUES ('unplanned resumption');
        END IF;
    END LOOP;
END
$$;

-- The shop floor follows the plan up to now, more or less.
CREATE PROCEDURE work_the_plan(sloppy boolean) LANGUAGE plpgsql AS $$
DECLARE
    o record;
    began timestamptz;
    badge text;
    unscanned text[] := '{}';
BEGIN
    FOR o IN SELECT * FROM work
             WHERE status IN ('scheduled', 'running', 'paused') AND planned_start <= dfjsp_now()
             ORDER BY planned_start, step, operation_id
    LOOP
        began := greatest(coalesce(o.actual_start, o.proposed_start), o.resumed_at, o.progress_at);
        IF o.actual_machine_end IS NOT NULL THEN
            IF chance(0.2) THEN
                PERFORM dfjsp_finish_fitting(o.operation_id);
                INSERT INTO diary VALUES ('fitting report');
            END IF;
            CONTINUE;
        ELSIF o.paused_at IS NOT NULL THEN
            CONTINUE WHEN sloppy AND chance(0.2) OR o.proposed_resume IS NULL;
            began := greatest(began, o.paused_at, o.proposed_resume);
            PERFORM dfjsp_resume(o.operation_id, o.proposed_machine_id, began,
                                 badge_for(o.operation_id));
            INSERT INTO diary VALUES ('resumption');
        ELSIF o.actual_start IS NULL THEN
            CONTINUE WHEN sloppy AND chance(0.1) OR EXISTS (
                SELECT FROM dfjsp.operations b
                WHERE b.job_id = o.job_id AND b.step < o.step AND b.proposed_start IS NOT NULL
                  AND b.actual_machine_end IS NULL AND b.operation_id <> ALL (unscanned)
                  AND (b.send_ahead IS NULL OR b.actual_start IS NULL));
            IF sloppy AND chance(0.1) THEN
                unscanned := unscanned || o.operation_id;
                INSERT INTO diary VALUES ('missed scan');
                CONTINUE;
            ELSIF sloppy AND chance(0.05) THEN
                PERFORM dfjsp_start(o.operation_id, one_of('m1', 'm2'), began);
                INSERT INTO diary VALUES ('other machine');
            ELSIF chance(0.5) THEN
                UPDATE dfjsp.operations SET actual_start = began
                WHERE operation_id = o.operation_id;
            ELSIF o.proposed_machine_end > dfjsp_now() OR chance(0.8) THEN
                badge := badge_for(o.operation_id);
                PERFORM dfjsp_start(o.operation_id, at => began, operator => badge)
                FROM generate_series(1, draw(1, 2));
            END IF;
        END IF;

        IF o.proposed_machine_end <= dfjsp_now() AND NOT (sloppy AND chance(0.15)) THEN
            PERFORM dfjsp_finish(o.operation_id, greatest(began, least(
                dfjsp_now(), o.proposed_machine_end + quarters(-2, 6) * chance(0.4)::integer)));
        ELSIF sloppy AND chance(0.3) THEN
            PERFORM dfjsp_delay(operation_id, quarters(1, 40)) FROM dfjsp.operations
            WHERE operation_id = o.operation_id AND actual_start IS NOT NULL;
            INSERT INTO diary VALUES ('overrun');
        END IF;
    END LOOP;
    IF sloppy AND in_lots() THEN
        CALL report_on_lots();
    END IF;

    FOR o IN SELECT * FROM work
             WHERE (status = 'scheduled' AND actual_setup_start IS NULL
                    OR status = 'paused' AND proposed_setup_start >= paused_at
                       AND (actual_setup_start >= paused_at) IS NOT TRUE)
               AND proposed_setup_start <= dfjsp_now() AND planned_start > dfjsp_now()
               AND (in_lots() OR EXISTS (SELECT FROM dfjsp.resources))
             ORDER BY operation_id
    LOOP
        CONTINUE WHEN chance(0.3);
        PERFORM dfjsp_start_setup(o.operation_id, at => o.proposed_setup_start,
                                  operator => badge_for(o.operation_id));
        INSERT INTO diary VALUES ('setup report');
    END LOOP;
END
$$;

CREATE TABLE surprises (event text, statement text, needs_resources boolean DEFAULT false,
                        needs_lots boolean DEFAULT false);
INSERT INTO surprises VALUES
('order', 'CALL random_mould(in_lots => in_lots())'),
('rush order', 'CALL random_mould(rush => true, in_lots => in_lots())'),
('flag', $$UPDATE dfjsp.operations SET urgent = true WHERE operation_id =
           (SELECT any_of(array_agg(operation_id)) FROM work WHERE unstarted)$$),
('rework', $$SELECT dfjsp_rework(any_of(array_agg(operation_id))) FROM work
             WHERE status = 'finished' HAVING count(*) > 0$$),
('breakdown', $$INSERT INTO dfjsp.breakdowns (machine_id, ends_at)
                SELECT any_of(array_agg(machine_id)), dfjsp_now() + quarters(0, 40)
                FROM dfjsp.machines$$),
('dead machine', $$INSERT INTO dfjsp.breakdowns (machine_id)
                   SELECT any_of(array_agg(machine_id)) FROM dfjsp.machines$$),
('repair', $$UPDATE dfjsp.breakdowns SET ends_at = dfjsp_now() + (SELECT quarters(0, 8))
             WHERE ends_at IS NULL$$),
('false alarm', 'DELETE FROM dfjsp.breakdowns WHERE ends_at IS NULL'),
('maintenance', $$INSERT INTO dfjsp.breakdowns (machine_id, starts_at, ends_at)
                  SELECT machine_id, since, since + quarters(1, 40)
                  FROM (SELECT any_of(array_agg(machine_id)) AS machine_id,
                               dfjsp_now() + quarters(1, 150) AS since
                        FROM dfjsp.machines) m$$),
('pin', $$UPDATE dfjsp.operations
          SET pinned_machine_id = CASE WHEN chance(0.7) THEN proposed_machine_id END,
              pinned_start = CASE WHEN chance(0.7) THEN proposed_start + quarters(-8, 30) END
          WHERE operation_id =
              (SELECT any_of(array_agg(operation_id)) FROM work WHERE status = 'scheduled')$$),
('hold', $$UPDATE dfjsp.jobs SET on_hold = NOT on_hold WHERE on_hold OR job_id =
           (SELECT any_of(array_agg(job_id)) FROM work WHERE unstarted)$$),
('withdrawal', $$DELETE FROM dfjsp.jobs WHERE job_id =
                 (SELECT any_of(array_agg(job_id)) FROM work WHERE unstarted)$$);
INSERT INTO surprises VALUES
('absence', $$INSERT INTO dfjsp.absences (resource_id, ends_at)
              SELECT any_of(array_agg(resource_id)), dfjsp_now() + quarters(0, 60)
              FROM dfjsp.resources ON CONFLICT DO NOTHING$$, true),
('sick leave', $$INSERT INTO dfjsp.absences (resource_id)
                 SELECT any_of(array_agg(resource_id)) FROM dfjsp.resources
                 ON CONFLICT DO NOTHING$$, true),
('holiday', $$INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
              SELECT resource_id, since, since + quarters(1, 200)
              FROM (SELECT any_of(array_agg(resource_id)) AS resource_id,
                           dfjsp_now() + quarters(1, 150) AS since
                    FROM dfjsp.resources) r ON CONFLICT DO NOTHING$$, true),
('return', $$UPDATE dfjsp.absences SET ends_at = dfjsp_now() + (SELECT quarters(0, 8))
             WHERE ends_at IS NULL$$, true);
INSERT INTO surprises (event, statement, needs_lots) VALUES
('cancellation', $$UPDATE dfjsp.jobs SET cancelled = true WHERE job_id =
                   (SELECT any_of(array_agg(job_id)) FROM work WHERE status <> 'finished')$$, true),
('revival', 'UPDATE dfjsp.jobs SET cancelled = false WHERE cancelled', true),
('new quantity', $$UPDATE dfjsp.jobs SET quantity = ceil(quantity * (SELECT draw(5, 15)) / 10)
                   WHERE job_id = (SELECT any_of(array_agg(job_id)) FROM work WHERE unstarted)$$,
 true),
('pinned resumption', $$UPDATE dfjsp.operations
    SET pinned_machine_id = CASE WHEN chance(0.5) THEN proposed_machine_id END,
        pinned_start = proposed_resume + quarters(-8, 30)
    WHERE operation_id =
        (SELECT any_of(array_agg(operation_id)) FROM work WHERE status = 'paused')$$,
 true),
('breakdown under a lot', $$INSERT INTO dfjsp.breakdowns (machine_id, ends_at)
    SELECT any_of(array_agg(actual_machine_id)), dfjsp_now() + quarters(1, 100) FROM work
    WHERE actual_start IS NOT NULL AND actual_machine_end IS NULL AND actual_machine_id IS NOT NULL
    HAVING count(*) > 0$$, true),
('refresh', $$SELECT dfjsp_reschedule('refresh')$$, true);

CREATE PROCEDURE random_policy() LANGUAGE sql AS $$
    UPDATE dfjsp.settings
    SET selection = one_of('balanced', 'balanced', 'makespan', 'due_deviation', 'instability',
                           'tardiness'),
        keep_starts = chance(0.3), just_in_time = chance(0.2), auto_apply = chance(0.7),
        on_event = one_of('immediate', 'immediate', 'queued'), period = '12 hours',
        window_operations = CASE WHEN chance(0.3) THEN draw(3, 20) END,
        horizon = CASE WHEN chance(0.2) THEN quarters(10, 100) END,
        freeze_time = quarters(1, 40) * chance(0.3)::integer,
        max_plans = draw(1, 8), keep_runs = draw(1, 10)
$$;

-- The shop opens shortly before the clocks change, takes what comes for some days, and then works
-- off its orders.
CREATE PROCEDURE simulate(seed integer, days integer, with_resources boolean = false,
                          in_lots boolean = false)
LANGUAGE plpgsql AS $$
DECLARE
    closing timestamptz := t('2026-03-25 06:00') + days * interval '1 day';
    surprise record;
BEGIN
    CALL no_resources();
    CALL new_shop('2026-03-25 06:00');
    PERFORM setseed(seed / 2147483647.0), set_config('dfjsp.seed', seed::text, false),
            set_config('dfjsp.algorithm', ('{memetic,moga,memetic,nsga2}'::text[])[seed % 4 + 1],
                       false),
            set_config('story.in_lots', in_lots::text, false);
    CALL random_policy();
    CALL random_machines();
    IF with_resources THEN
        CALL random_resources();
    END IF;
    FOR i IN 1 .. 4 LOOP
        CALL random_mould(in_lots => in_lots);
    END LOOP;
    CALL happen('first plan', $q$SELECT dfjsp_reschedule('initial')$q$);

    WHILE dfjsp_now() < closing LOOP
        CALL clock(said(dfjsp_now() + quarters(1, 60)));
        CALL work_the_plan(sloppy => true);
        COMMIT; -- a fault leaves its shop to be looked at
        CALL answer(format($q$SELECT message FROM dfjsp_check() WHERE severity = 'error'
                              /* seed %s, reports at %s */$q$, seed, dfjsp_now()), '');
        FOR surprise IN SELECT * FROM surprises
                        WHERE (with_resources OR NOT needs_resources)
                          AND (in_lots OR NOT needs_lots)
                        ORDER BY random() LIMIT 2
        LOOP
            CALL happen(surprise.event, surprise.statement);
        END LOOP;
        CALL happen('tick', 'SELECT coalesce(dfjsp_tick(), dfjsp_reschedule())');
    END LOOP;

    UPDATE dfjsp.jobs SET on_hold = false;
    UPDATE dfjsp.operations SET may_pause = true WHERE NOT may_pause;
    CALL happen('repair',
                'UPDATE dfjsp.breakdowns SET ends_at = dfjsp_now() WHERE ends_at IS NULL');
    CALL happen('return', 'UPDATE dfjsp.absences SET ends_at = dfjsp_now() WHERE ends_at IS NULL');
    FOR i IN 1 .. 100 LOOP
        CALL happen('period', $q$SELECT dfjsp_reschedule('periodic')$q$);
        EXIT WHEN NOT EXISTS (SELECT FROM work WHERE status NOT IN ('finished', 'cancelled'));
        CALL clock(said(dfjsp_now() + interval '3 days'));
        CALL work_the_plan(sloppy => false);
    END LOOP;
    CALL answer(format($q$SELECT operation_id FROM work
                          WHERE status NOT IN ('finished', 'cancelled') /* seed %s */$q$,
                       seed), '');
END
$$;
\set ECHO all
