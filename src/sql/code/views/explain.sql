-- Why a job ends when it does.

-- The operations that lead up to `last_id`, each with the one that it waited for longest.
-- `place` counts up to 0, the last of them. Where that one sends pieces ahead, `sent_at` is when
-- they are done. Paused work starts when it goes on.
CREATE OR REPLACE FUNCTION dfjsp_internal.chain_to(last_id text, origin timestamptz)
RETURNS TABLE (place integer, operation_id text, before_id text, ready_at timestamptz,
               is_part boolean, sent_at timestamptz, put_back_to timestamptz)
LANGUAGE plpgsql STABLE ROWS 20 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o dfjsp.operations;
    start timestamptz;
    visited text[] := '{}'::text[];
BEGIN
    before_id := last_id;
    WHILE before_id <> ALL (visited) LOOP
        SELECT * INTO o FROM dfjsp.operations w
        WHERE w.operation_id = before_id AND w.proposed_end > origin;
        EXIT WHEN NOT FOUND;
        place := -cardinality(visited);
        operation_id := o.operation_id;
        visited := visited || o.operation_id;
        start := coalesce(o.proposed_resume, o.proposed_start);

        SELECT p.operation_id, t.ready_at, l.is_part, a.sent_at, t.put_back_to
        INTO before_id, ready_at, is_part, sent_at, put_back_to
        FROM (SELECT p.operation_id, p.transfer, false, p.send_ahead IS NOT NULL
              FROM dfjsp.operations p
              WHERE p.job_id = o.job_id AND (o.proposed_resume IS NULL OR p.step <= o.step)
                AND (coalesce(p.proposed_start, p.actual_end), p.step) < (start, o.step)
              UNION ALL
              SELECT e.before_id, e.lag, false, false FROM dfjsp.precedences e
              WHERE e.after_id = o.operation_id
              UNION ALL
              SELECT e.before_id, e.lag, true, false FROM dfjsp_internal.part_links e
              WHERE e.job_id = o.job_id AND e.step = o.step AND o.rework_of IS NULL
             ) l (operation_id, lag, is_part, may_send)
        CROSS JOIN LATERAL (
            SELECT p.operation_id, p.step, p.proposed_start,
                   coalesce(p.proposed_end, p.actual_end) AS ends_at
            FROM dfjsp.operations p JOIN dfjsp.jobs j USING (job_id)
            WHERE p.operation_id = l.operation_id AND NOT j.cancelled OFFSET 0) p
        LEFT JOIN LATERAL (SELECT * FROM dfjsp_internal.planned_overlap(l.operation_id, origin)
                           WHERE l.may_send OFFSET 0) a ON true
        CROSS JOIN LATERAL (
            SELECT least(coalesce(a.sent_at, p.ends_at) + dfjsp_internal.seconds(l.lag), start),
                   CASE WHEN a.sent_at IS NOT NULL THEN least(a.put_back_to, start) END
        ) t (ready_at, put_back_to)
        WHERE coalesce(a.receiver_id = o.operation_id, p.ends_at <= start)
          AND greatest(t.ready_at, t.put_back_to) > origin
        ORDER BY greatest(t.ready_at, t.put_back_to) DESC, p.ends_at DESC, p.proposed_start DESC,
                 p.step DESC, p.operation_id COLLATE "C"
        LIMIT 1;
        RETURN NEXT;
    END LOOP;
END
$$;

-- The time from `origin` to the end of `last_id`, cut into stages that touch. Each stage ends at
-- a milestone of an operation, or where the stage before it ended if that is later.
CREATE OR REPLACE FUNCTION dfjsp_internal.chain_stages(last_id text, origin timestamptz)
RETURNS TABLE (stage text, operation_id text, machine_id text, before_id text, span tstzrange)
LANGUAGE sql STABLE ROWS 50 SET search_path = pg_catalog, pg_temp AS $$
    WITH milestones AS (
        SELECT row_number() OVER (ORDER BY c.place, s.n) AS n, s.stage, o.operation_id,
               s.machine_id, c.before_id,
               greatest(origin, max(least(s.reached, o.proposed_end, c.until))
                                FILTER (WHERE s.reached IS NOT NULL)
                                OVER (ORDER BY c.place, s.n)) AS reached
        FROM (SELECT *, lead(sent_at) OVER (ORDER BY place) AS until
              FROM dfjsp_internal.chain_to(last_id, origin)) c
        JOIN dfjsp.operations o USING (operation_id)
        JOIN dfjsp.jobs j USING (job_id)
        CROSS JOIN LATERAL (SELECT coalesce(o.proposed_resume, o.proposed_start)) t (start)
        CROSS JOIN LATERAL (VALUES
            (1, CASE WHEN c.is_part THEN 'part' ELSE 'previous step' END, NULL, c.ready_at),
            (2, 'put back', NULL, c.put_back_to),
            (3, 'release', NULL, least(coalesce(j.release_at, origin), t.start)),
            (4, 'step release', NULL, least(coalesce(o.release_at, origin), t.start)),
            (5, 'pin', NULL, least(coalesce(o.pinned_start, origin), t.start)),
            (6, 'machine', o.proposed_machine_id, least(o.proposed_setup_start, t.start)),
            (7, 'setup', o.proposed_machine_id, t.start),
            (8, CASE WHEN c.until IS NULL THEN 'machining' ELSE 'first pieces' END,
                o.proposed_machine_id, coalesce(o.proposed_machine_end, o.proposed_end)),
            (9, 'fitter', o.proposed_fitter_id, o.proposed_fitting_start),
            (10, 'fitting', o.proposed_fitter_id, o.proposed_end)
        ) s (n, stage, machine_id, reached)
    )
    SELECT *
    FROM (SELECT stage, operation_id, machine_id, before_id,
                 tstzrange(lag(reached, 1, origin) OVER (ORDER BY n), reached) AS span
          FROM milestones) stages
    WHERE NOT isempty(span)
$$;

-- The stages, with every moment of each put down to one cause. While an operation waits for a
-- machine or a fitter, idle working time goes to whatever is next there: the operation did not
-- fit in before it. If nothing is, the operation was held back.
CREATE OR REPLACE FUNCTION dfjsp_internal.chain_causes(last_id text, origin timestamptz)
RETURNS TABLE (
    cause text, operation_id text, machine_id text, waits_for text, idle boolean,
    during tstzmultirange)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
    WITH stages AS MATERIALIZED (
        SELECT s.*, s.stage IN ('machine', 'fitter') AS queued, m.kind,
               dfjsp_internal.working_time(m.calendar_id, lower(s.span), upper(s.span)) AS open
        FROM dfjsp_internal.chain_stages(last_id, origin) s
        LEFT JOIN dfjsp.machines m USING (machine_id)
    ), planned AS MATERIALIZED (
        SELECT o.operation_id, t.*
        FROM dfjsp.operations o
        CROSS JOIN LATERAL (VALUES
            (o.proposed_machine_id,
             least(o.proposed_setup_start, coalesce(o.proposed_resume, o.proposed_start)),
             coalesce(o.proposed_machine_end, o.proposed_end)),
            (o.proposed_fitter_id, o.proposed_fitting_start, o.proposed_end)
        ) t (machine_id, starts_at, ends_at)
        WHERE o.settled IS NOT TRUE AND t.starts_at <= t.ends_at
          AND (o.proposed_machine_id IN (SELECT machine_id FROM stages WHERE queued)
               OR o.proposed_fitter_id IN (SELECT machine_id FROM stages WHERE queued))
    ), obstacles AS (
        SELECT s.span, s.stage AS cause, p.operation_id AS waits_for,
               greatest(p.starts_at, lower(s.span)) AS since, p.ends_at AS until
        FROM stages s JOIN planned p USING (machine_id)
        WHERE s.queued AND p.operation_id <> s.operation_id
          AND s.kind <> 'subcontractor' AND p.ends_at > lower(s.span) AND p.ends_at <= upper(s.span)
        UNION ALL
        SELECT s.span, 'breakdown', NULL,
               greatest(b.starts_at, lower(s.span)), least(b.ends_at, upper(s.span))
        FROM stages s JOIN dfjsp.breakdowns b USING (machine_id)
        WHERE multirange(tstzrange(b.starts_at, b.ends_at)) && s.open
          AND (s.queued OR b.starts_at <= origin)
        UNION ALL
        SELECT s.span, NULL, NULL, upper(s.span), upper(s.span) FROM stages s
    ), swept AS (
        SELECT o.*, greatest(lower(o.span), max(o.until) OVER (
                   PARTITION BY o.span ORDER BY o.since, o.until, o.cause, o.waits_for COLLATE "C"
                   ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)) AS free_at
        FROM obstacles o
    )
    SELECT p.cause, s.operation_id, s.machine_id, p.waits_for, p.idle, range_agg(p.during)
    FROM swept o
    JOIN stages s USING (span)
    CROSS JOIN LATERAL (
        SELECT multirange(tstzrange(least(o.free_at, o.since), o.since)) AS gap,
               multirange(tstzrange(greatest(o.free_at, o.since), greatest(o.free_at, o.until)))
               AS taken) t
    CROSS JOIN LATERAL (VALUES
        (o.cause, o.waits_for, false, t.taken),
        ('shift', NULL, false, t.gap - s.open),
        (CASE WHEN s.queued THEN coalesce(o.cause, 'held back') ELSE s.stage END,
         CASE WHEN s.stage IN ('previous step', 'part', 'put back') THEN s.before_id
              ELSE o.waits_for END,
         s.queued, t.gap * s.open)) p (cause, waits_for, idle, during)
    WHERE NOT isempty(p.during)
    GROUP BY s.span, p.cause, s.operation_id, s.machine_id, p.waits_for, p.idle
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.describe_cause(
    cause text, operation_id text, machine_id text, waits_for text, idle boolean)
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT format(CASE
        WHEN cause = 'machining' AND machine_id IS NULL THEN '"%1$s" runs on an unknown machine'
        WHEN cause = 'machining' THEN '"%1$s" runs on "%2$s"'
        WHEN cause = 'fitting' AND machine_id IS NULL THEN '"%1$s" is fitted'
        WHEN cause = 'fitting' THEN '"%1$s" is fitted by "%2$s"'
        WHEN cause = 'setup' THEN '"%2$s" is set up for "%1$s"'
        WHEN cause = 'shift' THEN '"%2$s" is outside its working time'
        WHEN cause = 'release' THEN 'the job of "%1$s" is not released yet'
        WHEN cause = 'step release' THEN '"%1$s" is not released yet'
        WHEN cause = 'first pieces' THEN '"%1$s" runs on "%2$s" until it can send pieces ahead'
        WHEN cause = 'put back' THEN '"%1$s" is put back, so that it does not run dry behind "%3$s"'
        WHEN cause = 'part' THEN '"%1$s" waits out the transfer of its part after "%3$s"'
        WHEN cause = 'long stretch'
        THEN '"%1$s" must not pause, and does not fit in before the next break on "%2$s"'
        WHEN cause = 'pin' THEN '"%1$s" is pinned to a later start'
        WHEN cause = 'previous step' THEN '"%1$s" waits out the transfer or lag after "%3$s"'
        WHEN cause = 'held back' THEN '"%1$s" could go on, but is planned for later'
        WHEN cause = 'breakdown' AND idle THEN '"%1$s" does not fit in before "%2$s" goes down'
        WHEN cause = 'breakdown' THEN '"%2$s" is down'
        WHEN idle THEN '"%2$s" is kept free for "%3$s", which goes first'
        ELSE '"%2$s" is taken by "%3$s"' END, operation_id, machine_id, waits_for)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.why_unplanned(job_id text)
RETURNS TABLE (operation_id text, cause text, detail text)
LANGUAGE sql STABLE ROWS 1 SET search_path = pg_catalog, pg_temp AS $$
    SELECT o.operation_id, CASE WHEN o.status = 'blocked' THEN 'blocked' ELSE 'waiting' END,
           CASE WHEN o.status = 'blocked' THEN coalesce(
                    (SELECT string_agg(w.message, '; ' ORDER BY w.message COLLATE "C")
                     FROM dfjsp_internal.run_warnings w
                     JOIN dfjsp_internal.applied_plan USING (run_id)
                     WHERE w.subject = o.operation_id),
                    format('"%s" follows work that cannot be planned', o.operation_id))
                WHEN j.on_hold THEN 'the job is on hold'
                WHEN o.planned_status IS NULL THEN 'no applied plan has seen this work yet'
                ELSE 'the job is outside the rolling window, or follows work on hold' END
    FROM dfjsp_internal.operation_status o
    JOIN dfjsp.jobs j USING (job_id)
    WHERE o.job_id = $1 AND (o.status IN ('blocked', 'waiting')
                             OR o.paused_at IS NOT NULL AND o.proposed_start IS NULL)
    ORDER BY o.status, o.step, o.operation_id COLLATE "C"
    LIMIT 1
$$;

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_explain(job_id text)
RETURNS TABLE (
    part integer, cause text, length interval, starts_at timestamptz, ends_at timestamptz,
    operation_id text, machine_id text, waits_for text, detail text)
LANGUAGE plpgsql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    job record;
    last_id text;
    origin timestamptz;
BEGIN
    SELECT s.status, s.planned_end INTO job
    FROM dfjsp.job_status s WHERE s.job_id = dfjsp_explain.job_id;
    IF NOT FOUND THEN
        RAISE no_data_found USING
            MESSAGE = 'there is no job ' || coalesce('"' || job_id || '"', 'NULL'),
            HINT = 'Give a job_id from dfjsp.jobs.';
    END IF;

    IF job.status = 'cancelled' THEN
        RETURN QUERY
        SELECT 1, 'cancelled', NULL::interval, NULL::timestamptz, NULL::timestamptz, NULL, NULL,
               NULL, 'the job is cancelled';
        RETURN;
    END IF;

    RETURN QUERY
    SELECT 1, u.cause, NULL::interval, NULL::timestamptz, NULL::timestamptz, u.operation_id,
           NULL, NULL, u.detail
    FROM dfjsp_internal.why_unplanned(dfjsp_explain.job_id) u;
    IF FOUND THEN
        RETURN QUERY
        SELECT 1 + p.ordinality::integer, 'paused', NULL::interval, NULL::timestamptz,
               NULL::timestamptz, p.operation_id, p.machine_id, NULL, p.detail
        FROM dfjsp_internal.describe_pauses(ARRAY[job_id]) WITH ORDINALITY p;
        RETURN;
    ELSIF job.planned_end IS NULL THEN
        RETURN;
    END IF;

    -- A plan that was loaded with UPDATE has no run to count from.
    SELECT (array_agg(o.operation_id ORDER BY o.proposed_end DESC, o.proposed_start DESC,
                                              o.step DESC))[1],
           coalesce((SELECT r.planned_at
                     FROM dfjsp_internal.applied_plan JOIN dfjsp.runs r USING (run_id)),
                    least(@extschema@.dfjsp_now(),
                          min(o.proposed_start) FILTER (WHERE o.status = 'scheduled')))
    INTO last_id, origin
    FROM dfjsp_internal.operation_status o
    WHERE o.job_id = dfjsp_explain.job_id AND o.proposed_end IS NOT NULL;

    IF job.status <> 'finished' THEN
        RETURN QUERY
        WITH causes AS MATERIALIZED (
            SELECT s.cause, c.operation_id, c.machine_id, c.waits_for, c.idle, s.during,
                   s.cause IN ('setup', 'machining', 'first pieces', 'held back')
                   AND EXISTS (SELECT FROM dfjsp.needs) AS may_wait
            FROM dfjsp_internal.chain_causes(last_id, origin) c
            CROSS JOIN LATERAL (
                SELECT CASE WHEN c.cause = 'held back'
                            THEN dfjsp_internal.too_short_for(c.operation_id, c.during)
                            ELSE '{}' END OFFSET 0) t (too_short)
            CROSS JOIN LATERAL (VALUES (c.cause, c.during - t.too_short),
                                       ('long stretch', t.too_short)) s (cause, during)
            WHERE NOT isempty(s.during)
        ), parts AS (
            SELECT c.operation_id, c.machine_id, w.cause, w.waits_for,
                   range_agg(w.during) AS during,
                   coalesce(w.detail, dfjsp_internal.describe_cause(
                       w.cause, c.operation_id, c.machine_id, w.waits_for, c.idle)) AS detail
            FROM causes c
            CROSS JOIN LATERAL (
                SELECT c.cause, c.waits_for, NULL, c.during WHERE NOT c.may_wait
                UNION ALL
                SELECT CASE WHEN w.cause = 'machining' THEN c.cause ELSE w.cause END, w.waits_for,
                       w.detail, w.during
                FROM dfjsp_internal.split_off_waits(replace(c.cause, 'first pieces', 'machining'),
                                                    c.operation_id, c.during) w
                WHERE c.may_wait) w (cause, waits_for, detail, during)
            WHERE NOT isempty(w.during)
            GROUP BY lower(c.during), c.operation_id, c.machine_id, c.idle, w.cause, w.waits_for,
                     w.detail
        )
        -- A pause is told first, and has no length: the causes that follow say why it lasts.
        SELECT row_number() OVER (ORDER BY p.starts_at, p.turn)::integer, p.cause, p.length,
               p.starts_at, p.ends_at, p.operation_id, p.machine_id, p.waits_for, p.detail
        FROM (SELECT NULL::bigint, replace(p.cause, 'step release', 'release'),
                     dfjsp_internal.total_length(p.during), lower(p.during), upper(p.during),
                     p.operation_id, p.machine_id, p.waits_for,
                     concat(p.detail, CASE WHEN p.cause IN ('machining', 'first pieces')
                         THEN dfjsp_internal.describe_machining(p.operation_id,
                                                                dfjsp_explain.job_id) END)
              FROM parts p
              UNION ALL
              SELECT p.ordinality, 'paused', '0', origin, origin, p.operation_id, p.machine_id,
                     NULL, p.detail
              FROM dfjsp_internal.describe_pauses(dfjsp_explain.job_id || ARRAY(
                  SELECT (SELECT o.job_id FROM dfjsp.operations o
                          WHERE o.operation_id = c.operation_id) FROM causes c)) WITH ORDINALITY p
             ) p (turn, cause, length, starts_at, ends_at, operation_id, machine_id, waits_for,
                  detail)
        ORDER BY 1;
    END IF;
    IF job.status = 'finished' OR NOT FOUND THEN
        RETURN QUERY
        SELECT 1, job.status::text, interval '0', job.planned_end::timestamptz,
               job.planned_end::timestamptz, last_id, NULL, NULL,
               CASE WHEN job.status = 'finished' THEN 'the job is finished'
                    ELSE 'the applied plan has nothing left to do for the job' END;
    END IF;
END
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_explain(text) IS
    'The work and the waits that set a job''s end. They add up from the applied run''s now.';
