\set ECHO none
-- Words for what the reports say of an operation.

-- 'cnc 08:00-10:00, edm 11:00-' are its stints, or else its one stretch. Then 'paused' or
-- 'finished', 'setup cnc 12:00', '40+2 at 09:00' for good and scrap, and 'by setter-1'.
CREATE FUNCTION reported(id text) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT concat_ws('; ',
        coalesce((SELECT string_agg(concat(s.machine_id, ' ', said(s.starts_at), '-',
                                           said(s.ends_at)), ', ' ORDER BY s.place)
                  FROM dfjsp_internal.stints s
                  WHERE s.operation_id = id AND s.starts_at >= o.actual_start),
                 o.actual_machine_id || ' ' || said(o.actual_start) || '-' ||
                     coalesce(said(o.actual_machine_end), ''),
                 'not started'),
        CASE WHEN o.paused_at IS NOT NULL THEN 'paused' END,
        CASE WHEN o.actual_machine_end IS NOT NULL THEN 'finished' END,
        'setup ' || o.actual_machine_id || ' ' || said(o.actual_setup_start),
        o.good || '+' || o.scrap || ' at ' || said(o.progress_at),
        'by ' || o.operator)
    FROM dfjsp.operations o WHERE o.operation_id = id
$$;

-- Makes the calls, and then a/1 stands like this.
CREATE PROCEDURE report(calls text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL run(calls);
    CALL compare(calls, reported('a/1'), wanted);
END
$$;

CREATE PROCEDURE stands(wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL compare('a/1', reported('a/1'), wanted);
END
$$;

CREATE PROCEDURE expect_reports(kinds text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer('SELECT kind FROM dfjsp.reports ORDER BY report_id', kinds);
END
$$;

-- A shop with the one job 'a', whose first step is planned on the cnc.
CREATE PROCEDURE one_job(now text = '08:00') LANGUAGE plpgsql AS $$
BEGIN
    CALL new_shop();
    CALL job('a', 'cnc 10h | edm 12h > bench 1h + 1h');
    CALL plan();
    CALL clock(now);
END
$$;
\set ECHO all
