-- Writing to dfjsp.reports.
--
-- A report comes by a function, by a plain UPDATE of dfjsp.operations (updates.sql), or by a change
-- of dfjsp.reports (corrections.sql). Each way writes both tables, and the triggers of the last two
-- must not take those writes for new reports.

-- Marks the caller's statements as our own. The caller has "SET dfjsp_internal.own_depth", so the
-- mark ends with it. It names a depth, so that what a user's trigger writes meanwhile is a report.
CREATE OR REPLACE FUNCTION dfjsp_internal.begin_own_writes() RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM set_config('dfjsp_internal.own_depth', pg_trigger_depth()::text, true);
END
$$;

-- The WHEN of a trigger that is for users' statements. Anybody can set the mark, so it counts only
-- for the owner. It is spelled out because a WHEN runs with the rights of the user.
CREATE OR REPLACE FUNCTION dfjsp_internal.when_users_write() RETURNS text
LANGUAGE sql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT $when$(
        current_setting('dfjsp_internal.own_depth', true) IS DISTINCT FROM pg_trigger_depth()::text
        OR NOT has_schema_privilege('dfjsp_internal', 'CREATE'))$when$
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.log_report(
    id text, kind text, at timestamptz, machine_id text = NULL, operator text = NULL,
    good numeric = NULL, scrap numeric = NULL, reason text = NULL,
    expected_machine_end timestamptz = NULL)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    INSERT INTO dfjsp.reports (operation_id, kind, at, machine_id, operator, good, scrap, reason,
                               expected_machine_end)
    VALUES (id, kind, at, machine_id, operator, good, scrap, reason, expected_machine_end);
END
$$;

-- Where a kind was last taken back: no report of it that came earlier counts.
-- Here and elsewhere, "report_id + 0" keeps PostgreSQL from walking all reports by their key.
CREATE OR REPLACE FUNCTION dfjsp_internal.undone_until(id text, undone text) RETURNS bigint
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp
SET plan_cache_mode = force_generic_plan AS $$
BEGIN
    RETURN (SELECT coalesce(max(r.report_id + 0), 0) FROM dfjsp.reports r
            WHERE r.operation_id = id AND r.kind = 'undo_' || undone);
END
$$;

-- Counts and pauses are worked out from the reports. So those that only the operation shows, as
-- after a TRUNCATE of the reports, are written down before another one is added.
CREATE OR REPLACE FUNCTION dfjsp_internal.log_standing(was dfjsp.operations) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF was.progress_at IS NOT NULL THEN
        PERFORM dfjsp_internal.log_report(was.operation_id, 'progress', was.progress_at,
                                          good => coalesce(was.good, 0), scrap => was.scrap)
        WHERE NOT EXISTS (SELECT FROM dfjsp.reports r
                          WHERE (r.operation_id, r.kind, r.at)
                                = (was.operation_id, 'progress', was.progress_at));
    END IF;
    IF coalesce(was.paused_at, was.resumed_at) IS NULL THEN
        RETURN;
    END IF;
    PERFORM dfjsp_internal.log_report(was.operation_id, e.kind, e.at, e.machine_id)
    FROM dfjsp_internal.stints s
    CROSS JOIN LATERAL (VALUES ('resume', CASE WHEN s.place > 1 THEN s.starts_at END, s.machine_id),
                               ('pause', nullif(s.ends_at, was.actual_machine_end), NULL)
                       ) e (kind, at, machine_id)
    WHERE s.operation_id = was.operation_id AND e.at >= was.actual_start
      AND NOT EXISTS (SELECT FROM dfjsp.reports r
                      WHERE r.operation_id = was.operation_id AND r.kind IN ('pause', 'resume')
                        AND r.at = greatest(was.paused_at, was.resumed_at))
    ORDER BY s.place, e.kind DESC;
END
$$;

-- What every report function begins with. Reports on one operation take turns at its row.
CREATE OR REPLACE FUNCTION dfjsp_internal.begin_report(id text, at timestamptz = NULL)
RETURNS dfjsp.operations
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was dfjsp.operations := dfjsp_internal.lock_operation(id);
BEGIN
    IF at NOT BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00' THEN
        PERFORM dfjsp_internal.refuse_report(id, format('cannot have a report dated %s', at),
                                             'Give a time in the years 1 to 9999.');
    END IF;
    PERFORM dfjsp_internal.begin_own_writes();
    PERFORM dfjsp_internal.log_standing(was);
    RETURN was;
END
$$;
