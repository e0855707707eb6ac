-- Counts of pieces. They are totals, so the newest stands, whichever attempt it came in.

CREATE OR REPLACE FUNCTION dfjsp_internal.recount(id text) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    after_id bigint := dfjsp_internal.undone_until(id, 'progress');
    newest dfjsp.reports;
BEGIN
    SELECT * INTO newest FROM dfjsp.reports r
    WHERE r.operation_id = id AND r.kind = 'progress' AND r.report_id + 0 > after_id
    ORDER BY r.at DESC, r.report_id DESC LIMIT 1;
    IF FOUND AND newest.scrap IS NULL THEN
        newest.scrap := coalesce((
            SELECT r.scrap FROM dfjsp.reports r
            WHERE r.operation_id = id AND r.kind = 'progress' AND r.scrap IS NOT NULL
              AND r.report_id + 0 > after_id
            ORDER BY r.at DESC, r.report_id DESC LIMIT 1), 0);
    END IF;
    -- Even without a change: a transaction whose snapshot lacks this count must not go on.
    UPDATE dfjsp.operations o
    SET (good, scrap, progress_at) = (newest.good, newest.scrap, newest.at)
    WHERE o.operation_id = id;
END
$$;

-- A count that has just come ends a delay that is no newer, also that of a lost attempt.
CREATE OR REPLACE FUNCTION dfjsp_internal.end_delay(id text, counted_at timestamptz) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE dfjsp.operations o SET expected_machine_end = NULL
    WHERE o.operation_id = id AND o.expected_machine_end IS NOT NULL
      AND coalesce(o.expected_reported_at, '-infinity') <= counted_at;
    UPDATE dfjsp.interruptions i SET expected_machine_end = NULL, expected_reported_at = NULL
    WHERE i.operation_id = id AND i.expected_reported_at <= counted_at;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.require_pieces(id text, pieces numeric, sort text)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF (pieces BETWEEN 0 AND 1e9) IS NOT TRUE THEN
        PERFORM dfjsp_internal.refuse_report(id,
            format('cannot have %s %s pieces', coalesce(pieces::text, 'NULL'), sort) ||
                CASE WHEN pieces < 0 THEN ': a count is never negative' ELSE '' END,
            'Give the total so far, from 0 to a billion. A lower total corrects a wrong one.');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_progress(
    operation_id text, good numeric, scrap numeric = NULL, at timestamptz = NULL)
RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp
SET dfjsp_internal.own_depth = '' AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.begin_report(operation_id, at);
    counted_at timestamptz := coalesce(at, dfjsp_internal.report_clock(was));
BEGIN
    PERFORM dfjsp_internal.require_pieces(was.operation_id, good, 'good');
    PERFORM dfjsp_internal.require_pieces(was.operation_id, coalesce(scrap, 0), 'scrapped');

    -- A retry: the same totals again, or the same as the last count for that time.
    IF at IS NULL AND (good, coalesce(scrap, was.scrap)) = (was.good, was.scrap) OR (
        SELECT (r.good, r.scrap) IS NOT DISTINCT FROM (dfjsp_progress.good, dfjsp_progress.scrap)
               AND r.report_id > dfjsp_internal.undone_until(was.operation_id, 'progress')
        FROM dfjsp.reports r
        WHERE (r.operation_id, r.kind, r.at) = (was.operation_id, 'progress', counted_at)
        ORDER BY r.report_id DESC LIMIT 1) THEN
        RETURN;
    END IF;

    PERFORM dfjsp_internal.log_report(was.operation_id, 'progress', counted_at,
                                      good => good, scrap => scrap);
    PERFORM dfjsp_internal.recount(was.operation_id);
    PERFORM dfjsp_internal.end_delay(was.operation_id, counted_at);
    IF was.actual_start IS NULL OR counted_at < was.implied_start THEN
        PERFORM dfjsp_internal.replay(was.operation_id);
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_progress(text, numeric, numeric, timestamptz) IS
    'Reports the good and the scrapped pieces so far. It starts the operation if nobody has.';
