-- dfjsp_check(): each setup, machining and fitting takes its length in working time.

CREATE TYPE dfjsp_internal.stretch AS (
    subject text, part text, machine_id text, since timestamptz, until timestamptz,
    length interval);

-- The working time in each stretch, on its machine's calendar. A calendar is laid out once for all
-- the stretches that begin in one year, with a running total, and each end is a binary search.
-- The custom plan turns the arrays into constants; as parameters they would be copied for each row.
CREATE OR REPLACE FUNCTION dfjsp_internal.measure(stretches dfjsp_internal.stretch[])
RETURNS TABLE (subject text, part text, machine_id text, since timestamptz, until timestamptz,
               length interval, worked interval, starts_at_work boolean, ends_at_work boolean)
LANGUAGE plpgsql STABLE
SET search_path = pg_catalog, pg_temp SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    -- No run plans further on a calendar, and a mistyped year must not take minutes to judge.
    longest CONSTANT interval := interval '101 years';
    batch record;
    opens float8[];
    closes float8[];
    totals float8[];
BEGIN
    FOR batch IN
        SELECT m.calendar_id, array_agg(s) AS members, min(s.since) - interval '2 s' AS since,
               max(least(s.until, s.since + longest)) + interval '2 s' AS until
        FROM unnest(stretches) s
        LEFT JOIN dfjsp.machines m ON m.machine_id = s.machine_id
        WHERE s.since <= s.until
        GROUP BY m.calendar_id, date_part('year', s.since)
    LOOP
        SELECT array_agg(t.opens ORDER BY t.opens), array_agg(t.closes ORDER BY t.opens),
               array_agg(t.total ORDER BY t.opens)
        INTO opens, closes, totals
        FROM (SELECT w.*, sum(w.closes - w.opens) OVER (ORDER BY w.opens) AS total
              FROM unnest(dfjsp_internal.working_time(batch.calendar_id, batch.since,
                                                      batch.until)) r,
              LATERAL (SELECT ceil(date_part('epoch', lower(r))) AS opens,
                              ceil(date_part('epoch', upper(r))) AS closes) w
              WHERE w.opens < w.closes) t;

        RETURN QUERY
        SELECT s.subject, s.part, s.machine_id, s.since, s.until, s.length,
               make_interval(secs => coalesce(totals[s.j] - greatest(closes[s.j] - s.b, 0), 0)
                                   - coalesce(totals[s.i] - greatest(closes[s.i] - s.a, 0), 0)),
               (s.a < closes[s.i] OR s.b = closes[s.i]) IS TRUE,
               (s.a = s.b OR s.b > opens[s.j] AND s.b <= closes[s.j]) IS TRUE
        FROM (SELECT u.*, e.a, e.b, width_bucket(e.a, opens) AS i, width_bucket(e.b, opens) AS j
              FROM unnest(batch.members) u,
              LATERAL (SELECT date_part('epoch', u.since) AS a, date_part('epoch', u.until) AS b) e
              OFFSET 0) s;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_lengths(
    work dfjsp_internal.judged[], attendances dfjsp_internal.attendance[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH special AS (
        SELECT w.operation_id, w.slack, w.may_pause, w.follows_reports AND NOT w.edited AS is_news
        FROM unnest(work) w WHERE w.stage = 'planned' AND (w.follows_reports OR NOT w.may_pause)
    ), lengths (subject, part, machine_id, since, until, length, worked, starts_at_work,
                ends_at_work, is_attended) AS (
        SELECT s.*, false
        FROM dfjsp_internal.measure(ARRAY(
            SELECT (w.operation_id, 'machining', w.machine_id, w.start, w.machine_end,
                    w.duration)::dfjsp_internal.stretch
            FROM unnest(work) w
            WHERE w.stage = 'planned' AND w.operation_id NOT IN (
                SELECT a.operation_id FROM unnest(attendances) a WHERE a.activity = 'machining')
            UNION ALL
            SELECT (w.operation_id, 'fitting', w.fitter_id,
                    coalesce(w.fitting_start, w.machine_end), w.finish,
                    w.fitting)::dfjsp_internal.stretch
            FROM unnest(work) w WHERE w.fitting_is_open AND w.fitting > '0')) s
        UNION ALL
        SELECT w.operation_id, 'machining', w.machine_id, w.start, w.machine_end, w.duration,
               a.worked, true, true, true
        FROM unnest(attendances) a JOIN unnest(work) w USING (operation_id)
        WHERE a.activity = 'machining' AND a.is_served AND w.stage = 'planned'
    )
    SELECT f.fault[1] <> 'reported_since', f.fault[1], s.subject,
           format('the %s of operation "%s" %s', s.part, s.subject,
                  CASE WHEN NOT s.is_attended THEN format('from %s to %s ', s.since, s.until) END)
           || f.fault[2]
    FROM lengths s LEFT JOIN special w ON w.operation_id = s.subject AND s.part = 'machining',
    LATERAL (SELECT CASE
        WHEN greatest(s.worked - s.length, s.length - s.worked) > coalesce(w.slack, '0') THEN
            ARRAY[CASE WHEN w.is_news THEN 'reported_since' ELSE 'wrong_duration' END,
                  format(CASE WHEN s.is_attended THEN 'has its operators for %s, but takes %s'
                              ELSE 'has %s of working time, but takes %s' END, s.worked, s.length)]
        WHEN NOT s.starts_at_work THEN
            ARRAY['outside_working_time', format('starts while "%s" is not working', s.machine_id)]
        WHEN NOT s.ends_at_work THEN
            ARRAY['outside_working_time',
                  format('ends after "%s" has stopped working', s.machine_id)]
        WHEN NOT w.may_pause AND s.worked < s.until - s.since THEN
            ARRAY['not_in_one_stretch',
                  format('stands still for %s, but may not pause',
                         dfjsp_internal.seconds(s.until - s.since - s.worked))]
        END) f (fault)
    WHERE f.fault IS NOT NULL
$$;
