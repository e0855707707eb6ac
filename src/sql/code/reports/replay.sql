-- What the pauses and resumptions of an attempt add up to. It is worked out anew from all of them,
-- in the order of their times and then of their arrival, so it does not matter how they came.

CREATE OR REPLACE FUNCTION dfjsp_internal.store_stints(id text, stints dfjsp_internal.stints[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    -- Those of a lost attempt were real work all the same.
    PERFORM dfjsp_internal.remember_work((s.machine_id, s.ends_at, s.starts_at, o.family))
    FROM dfjsp_internal.stints s JOIN dfjsp.operations o USING (operation_id)
    WHERE s.operation_id = id
      AND s.ends_at <= (SELECT max(i.interrupted_at) FROM dfjsp.interruptions i
                        WHERE i.operation_id = id);

    DELETE FROM dfjsp_internal.stints s WHERE s.operation_id = id AND s.place > cardinality(stints);
    IF cardinality(stints) > 0 THEN
        INSERT INTO dfjsp_internal.stints
        SELECT * FROM unnest(stints)
        EXCEPT SELECT * FROM dfjsp_internal.stints s WHERE s.operation_id = id
        ON CONFLICT (operation_id, place) DO UPDATE
        SET (machine_id, starts_at, ends_at)
            = (excluded.machine_id, excluded.starts_at, excluded.ends_at);
    END IF;
END
$$;

-- Takes an operation as it stood at its start, stores its stints, and returns it as it stands now.
CREATE OR REPLACE FUNCTION dfjsp_internal.follow_stints(INOUT o dfjsp.operations)
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    bounds record := dfjsp_internal.attempt_bounds(o);
    setups_after bigint := dfjsp_internal.undone_until(o.operation_id, 'setup');
    stint dfjsp_internal.stints := (o.operation_id, 1, o.actual_machine_id, o.actual_start,
                                    NULL::timestamptz);
    stints dfjsp_internal.stints[] := ARRAY[]::dfjsp_internal.stints[];
    report dfjsp.reports;
    machine text;
    first_setup_id bigint := 0;
    start_id bigint := 0;
BEGIN
    -- After a breakdown, a pause at the time of the new start counts only if it came after it.
    IF bounds.is_restart THEN
        SELECT coalesce(min(r.report_id + 0), 0) INTO start_id FROM dfjsp.reports r
        WHERE r.operation_id = o.operation_id AND r.kind IN ('start', 'progress', 'resume')
          AND r.at = o.actual_start AND r.report_id + 0 > bounds.after_id;
    END IF;

    FOR report IN
        SELECT * FROM dfjsp.reports r
        WHERE r.operation_id = o.operation_id AND r.kind IN ('setup', 'pause', 'resume')
          AND r.at BETWEEN bounds.since AND coalesce(o.actual_machine_end, 'infinity')
          AND r.report_id + 0 > bounds.after_id
          AND CASE r.kind WHEN 'setup' THEN r.report_id > setups_after
                          ELSE r.at >= o.actual_start END
        ORDER BY r.at, r.report_id
    LOOP
        machine := coalesce(report.machine_id, o.actual_machine_id);
        IF report.kind = 'pause' THEN
            IF stint.ends_at IS NULL AND (report.at, report.report_id) > (o.actual_start, start_id)
            THEN
                stint.ends_at := report.at;
                -- From the pause on, a setup is one for going on.
                o.actual_setup_start := nullif(o.actual_setup_start, report.at);
            END IF;
            CONTINUE;
        ELSIF report.kind = 'setup' AND stint.ends_at IS NULL THEN
            IF report.at <= o.actual_start AND machine = o.actual_machine_id
               AND report.report_id > first_setup_id THEN
                first_setup_id := report.report_id;
                o.actual_setup_start := report.at;
            END IF;
            CONTINUE;
        ELSIF report.kind = 'setup' THEN
            o.actual_setup_start := report.at;
        ELSE
            -- Work that turns up on another machine has left its own, with a pause or without.
            IF stint.ends_at IS NOT NULL
               OR machine <> stint.machine_id AND report.at > stint.starts_at THEN
                stint.ends_at := coalesce(stint.ends_at, report.at);
                stints := stints || stint;
                stint := (o.operation_id, stint.place + 1, machine, report.at, NULL::timestamptz);
            END IF;
            stint.machine_id := machine;
            IF machine <> o.actual_machine_id THEN
                o.actual_setup_start := NULL;
            END IF;
        END IF;
        o.actual_machine_id := machine;
        o.operator := coalesce(report.operator, o.operator);
    END LOOP;

    o.paused_at := CASE WHEN o.actual_machine_end IS NULL THEN stint.ends_at END;
    o.resumed_at := CASE WHEN stint.place > 1 THEN stint.starts_at END;
    IF o.actual_machine_end IS NOT NULL AND o.actual_setup_start >= stint.ends_at THEN
        o.actual_machine_id := stint.machine_id;
        o.actual_setup_start := NULL;
    END IF;
    IF stint.place > 1 OR stint.ends_at IS NOT NULL THEN
        stint.ends_at := coalesce(stint.ends_at, o.actual_machine_end);
        stints := stints || stint;
    END IF;
    PERFORM dfjsp_internal.store_stints(o.operation_id, stints);
END
$$;

-- Who was at the work before anybody resumed it.
CREATE OR REPLACE FUNCTION dfjsp_internal.first_operator(o dfjsp.operations) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    bounds record := dfjsp_internal.attempt_bounds(o);
BEGIN
    RETURN (SELECT r.operator FROM dfjsp.reports r
            WHERE r.operation_id = o.operation_id AND r.kind IN ('setup', 'start')
              AND r.at BETWEEN bounds.since AND o.actual_start AND r.report_id + 0 > bounds.after_id
              AND r.operator IS NOT NULL
            ORDER BY r.kind = 'start' DESC, r.report_id DESC LIMIT 1);
END
$$;

-- Brings an operation into line with its reports. A real start and the ends are taken as they are.
CREATE OR REPLACE FUNCTION dfjsp_internal.replay(id text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations;
    o dfjsp.operations;
    machine text;
BEGIN
    SELECT * INTO was FROM dfjsp.operations w
    WHERE w.operation_id = id
      AND (coalesce(w.implied_start, w.paused_at, w.resumed_at, w.progress_at) IS NOT NULL
           OR EXISTS (SELECT FROM dfjsp.reports r
                      WHERE r.operation_id = id AND r.kind IN ('pause', 'resume'))
           OR EXISTS (SELECT FROM dfjsp_internal.stints s WHERE s.operation_id = id));
    IF NOT FOUND THEN
        RETURN;
    END IF;

    o := was;
    machine := dfjsp_internal.first_machine(was);
    IF nullif(was.actual_start, was.implied_start) IS NULL THEN
        o.actual_start := dfjsp_internal.implied_start(was, machine);
        o.implied_start := o.actual_start;
    ELSE
        o.implied_start := NULL;
    END IF;

    IF o.actual_start IS NULL THEN
        o.paused_at := NULL;
        o.resumed_at := NULL;
        -- Those of a lost attempt stay, for it may come back.
        IF NOT EXISTS (SELECT FROM dfjsp.interruptions i
                       JOIN dfjsp_internal.stints s USING (operation_id)
                       WHERE i.operation_id = id AND s.starts_at = i.started_at) THEN
            PERFORM dfjsp_internal.store_stints(id, '{}');
        END IF;
        IF was.actual_start IS NOT NULL THEN
            o.expected_machine_end := NULL;
            o.actual_machine_id := machine;
            o.actual_setup_start :=
                CASE WHEN o.actual_setup_start <= was.actual_start THEN o.actual_setup_start END;
            IF coalesce(o.actual_setup_start, o.actual_machine_end) IS NULL THEN
                o.actual_machine_id := NULL;
            END IF;
        END IF;
    ELSE
        IF machine <> o.actual_machine_id OR o.actual_setup_start > o.actual_start THEN
            o.actual_setup_start := NULL;
        END IF;
        IF o.expected_machine_end < o.actual_start THEN
            o.expected_machine_end := NULL;
        END IF;
        IF o.operator IS NOT NULL AND EXISTS (
            SELECT FROM dfjsp.reports r
            WHERE r.operation_id = id AND r.kind IN ('setup', 'resume')
              AND r.at > o.actual_start AND r.operator = o.operator) THEN
            o.operator := dfjsp_internal.first_operator(o);
        END IF;
        o.actual_machine_id := machine;
        o := dfjsp_internal.follow_stints(o);
    END IF;

    -- Even without a change: a transaction whose snapshot lacks the new report must not go on.
    UPDATE dfjsp.operations w
    SET (actual_start, implied_start, actual_machine_id, actual_setup_start, operator, paused_at,
         resumed_at, expected_machine_end)
        = (o.actual_start, o.implied_start, o.actual_machine_id, o.actual_setup_start, o.operator,
           o.paused_at, o.resumed_at, o.expected_machine_end)
    WHERE w.operation_id = id;
END
$$;
