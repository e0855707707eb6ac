\i sql/include/begin.sql
\i sql/include/reported.sql

-- Random days of work are told by their reports. However those are shuffled and repeated, the
-- operation ends up as its day really went. The seed is the operation's number.
CREATE TABLE told (operation_id text, kind text, at timestamptz, machine_id text, operator text,
                   good numeric, scrap numeric);
CREATE TABLE truth (operation_id text, words text, paused_at timestamptz, resumed_at timestamptz,
                    machine_id text);

-- Lives one day forwards, and notes what is reported and what is so at the end.
CREATE PROCEDURE live(id text) LANGUAGE plpgsql AS $$
DECLARE
    at timestamptz := t('08:00');
    paused timestamptz;
    resumed timestamptz;
    machine text := 'cnc';
    stints text;
    pieces text;
    who text;
    scrap integer := 0;
    said told;
    is_finished boolean := false;
BEGIN
    IF random() < 0.6 THEN
        machine := CASE WHEN random() < 0.5 THEN 'edm' ELSE machine END;
        who := 'day';
        INSERT INTO told VALUES (id, 'start', at, nullif(machine, 'cnc'), who);
        stints := machine || ' 08:00-';
    END IF;
    FOR turn IN 1 .. 1 + floor(random() * 9) LOOP
        at := at + interval '10 minutes';
        stints := coalesce(stints, machine || ' ' || said(at) || '-');
        said := (id, 'progress', at, NULL::text, NULL::text, NULL::numeric, NULL::numeric);
        IF random() < 0.4 THEN
            said.good := floor(random() * 50);
            said.scrap := CASE WHEN random() < 0.4 THEN floor(random() * 5) END;
            scrap := coalesce(said.scrap, scrap);
            pieces := said.good || '+' || scrap || ' at ' || said(at);
        ELSIF paused IS NULL OR random() < 0.15 THEN
            said.kind := 'pause';
            stints := stints || CASE WHEN paused IS NULL THEN said(at) ELSE '' END;
            paused := coalesce(paused, at);
        ELSE
            said.kind := 'resume';
            said.machine_id := (ARRAY['cnc', 'edm', NULL, NULL])[1 + floor(random() * 4)];
            said.operator := CASE WHEN random() < 0.4 THEN 'shift-' || turn END;
            machine := coalesce(said.machine_id, machine);
            who := coalesce(said.operator, who);
            stints := stints || ', ' || machine || ' ' || said(at) || '-';
            paused := NULL;
            resumed := at;
        END IF;
        INSERT INTO told SELECT said.*;
    END LOOP;
    IF random() < 0.4 THEN
        at := at + interval '10 minutes';
        INSERT INTO told VALUES (id, 'finish', at);
        stints := stints || CASE WHEN paused IS NULL THEN said(at) ELSE '' END;
        paused := NULL;
        is_finished := true;
        -- What comes after the finish moves no time, machine or operator.
        INSERT INTO told VALUES (id, 'pause', at + interval '1 minute'),
                                (id, 'pause', at + interval '3 minutes');
        INSERT INTO told VALUES (id, 'resume', at + interval '2 minutes', 'edm', 'night');
    END IF;
    INSERT INTO truth
    VALUES (id, concat_ws('; ', stints, CASE WHEN paused IS NOT NULL THEN 'paused' END,
                          CASE WHEN is_finished THEN 'finished' END, pieces, 'by ' || who),
            paused, resumed, machine);
END
$$;

CREATE FUNCTION tell(r told) RETURNS void LANGUAGE sql RETURN
    CASE r.kind
        WHEN 'start' THEN dfjsp_start(r.operation_id, r.machine_id, r.at, r.operator)
        WHEN 'progress' THEN dfjsp_progress(r.operation_id, r.good, r.scrap, r.at)
        WHEN 'pause' THEN dfjsp_pause(r.operation_id, r.at)
        WHEN 'resume' THEN dfjsp_resume(r.operation_id, r.machine_id, r.at, r.operator)
        WHEN 'finish' THEN dfjsp_finish(r.operation_id, r.at) END;

CREATE VIEW untrue AS
SELECT format('%s is "%s", not "%s"', operation_id, reported(operation_id), w.words)
FROM truth w JOIN dfjsp.operations o USING (operation_id)
WHERE (reported(operation_id), o.paused_at, o.resumed_at, o.actual_machine_id)
      IS DISTINCT FROM (w.words, w.paused_at, w.resumed_at, w.machine_id);

CREATE PROCEDURE morning() LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop('20:00');
    FOR seed IN 1 .. 120 LOOP
        CALL job(seed::text, 'cnc 2h | edm 2h');
    END LOOP;
    UPDATE dfjsp.operations SET pinned_machine_id = 'cnc';
END
$$;

DO $$
BEGIN
    FOR seed IN 1 .. 120 LOOP
        PERFORM setseed(seed / 1000.0);
        CALL live(seed || '/1');
    END LOOP;
END
$$;
CALL answer($$SELECT count(*) FILTER (WHERE words LIKE '%paused%') > 10
                     AND count(*) FILTER (WHERE words LIKE '%cnc%edm%finished%') > 2 FROM truth$$,
            'true');

-- In order.
CALL morning();
CALL run('tell(r) FROM (SELECT * FROM told ORDER BY at) r');
CALL answer('TABLE untrue', '');

-- Backwards.
CALL morning();
CALL run('tell(r) FROM (SELECT * FROM told ORDER BY at DESC) r');
CALL answer('TABLE untrue', '');

-- Shuffled, and each twice. The repeats leave no rows.
CALL morning();
CALL run('tell(r) FROM (SELECT told.* FROM told, generate_series(1, 2) ORDER BY random()) r');
CALL answer('TABLE untrue', '');
CALL answer('SELECT count(*) - (SELECT count(*) FROM told) FROM dfjsp.reports', '0');

-- Shuffled, and written straight into the table in two lots.
CALL morning();
INSERT INTO dfjsp.reports (operation_id, kind, at, machine_id, operator, good, scrap)
SELECT * FROM told WHERE hashtext(operation_id || at) % 2 = 0 ORDER BY random();
INSERT INTO dfjsp.reports (operation_id, kind, at, machine_id, operator, good, scrap)
SELECT * FROM told WHERE hashtext(operation_id || at) % 2 <> 0 ORDER BY random();
CALL answer('TABLE untrue', '');

\i sql/include/end.sql
