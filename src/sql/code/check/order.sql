-- dfjsp_check(): unstarted and paused work waits for its route, its precedences and its parts.

-- `ready_at` is when the earlier operation is through. Where the later `may_overlap` it, the rule
-- is that of check_handovers(). With `may_be_news`, a report since the run may have changed it.
CREATE TYPE dfjsp_internal.dependency AS (
    code text, before_id text, before_stage text, before_status text, ready_at timestamptz,
    after_id text, after_start timestamptz, may_overlap boolean, may_be_news boolean);

CREATE OR REPLACE FUNCTION dfjsp_internal.dependencies(
    work dfjsp_internal.judged[], handovers dfjsp_internal.handover[])
RETURNS dfjsp_internal.dependency[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH steps AS (
        SELECT w.operation_id, w.job_id, w.step, w.is_rework, w.stage, w.planned_status, w.start,
               w.finish, CASE WHEN w.has_arrived THEN '0' ELSE w.transfer END AS transfer,
               w.stage IN ('planned', 'unplanned') AS unstarted,
               w.paused_at IS NOT NULL AS is_paused, w.follows_reports, w.edited,
               w.is_awaited_by_none, h.receiver_id
        FROM unnest(work) w LEFT JOIN unnest(handovers) h ON h.sender_id = w.operation_id
        WHERE w.stage IN ('planned', 'unplanned', 'started', 'overtaken')
    ), to_come AS (
        SELECT s.job_id, s.operation_id, s.step, s.is_rework, s.start,
               s.is_rework AND NOT s.is_paused AND s.receiver_id IS NULL AS waits_for_later,
               lag(s.operation_id) OVER in_job AS previous_id
        FROM steps s WHERE s.unstarted
        WINDOW in_job AS (PARTITION BY s.job_id
                          ORDER BY s.step, s.is_rework, s.start, s.finish, s.operation_id)
    ), begun_jobs AS (
        SELECT s.operation_id, s.start, s.unstarted, lag(s.operation_id) OVER in_job AS previous_id,
               lag(s.unstarted) OVER in_job AS follows_unstarted
        FROM steps s WHERE s.job_id IN (SELECT b.job_id FROM steps b WHERE NOT b.unstarted)
        WINDOW in_job AS (PARTITION BY s.job_id
                          ORDER BY s.step, s.is_rework, s.start, s.finish, s.operation_id)
    ), last_started AS (
        SELECT DISTINCT ON (s.job_id) s.job_id, s.operation_id, s.step, s.is_rework
        FROM steps s WHERE s.stage = 'started' AND s.finish IS NOT NULL AND s.receiver_id IS NULL
        ORDER BY s.job_id, s.finish DESC, s.step DESC
    ), links (code, before_id, after_id, after_start, lag) AS (
        -- A lag of NULL stands for the earlier operation's transfer.
        SELECT 'step_order', t.previous_id, t.operation_id, t.start, NULL::interval FROM to_come t
        UNION ALL
        (SELECT 'step_order', b.previous_id, b.operation_id, b.start, NULL::interval
         FROM begun_jobs b WHERE b.unstarted AND NOT b.follows_unstarted
         UNION
         SELECT 'step_order', l.operation_id, t.operation_id, t.start,
                CASE WHEN l.step > t.step THEN interval '0' END
         FROM to_come t JOIN last_started l USING (job_id)
         WHERE t.previous_id IS NULL
           AND (t.waits_for_later OR (l.step, l.is_rework) < (t.step, t.is_rework)))
        UNION ALL
        SELECT 'precedence', p.before_id, s.operation_id, s.start,
               make_interval(secs => ceil(date_part('epoch', p.lag)))
        FROM steps s JOIN dfjsp.precedences p ON p.after_id = s.operation_id
        WHERE s.unstarted
    )
    SELECT ARRAY(
        SELECT (l.code, b.operation_id, b.stage, b.planned_status,
                b.finish + coalesce(l.lag, b.transfer), l.after_id, l.after_start,
                l.code = 'step_order' AND (b.receiver_id = l.after_id) IS TRUE,
                l.code = 'step_order' AND b.follows_reports AND NOT b.edited
                    AND l.after_id NOT IN (SELECT s.operation_id FROM steps s WHERE s.edited)
               )::dfjsp_internal.dependency
        FROM links l JOIN steps b ON b.operation_id = l.before_id
        WHERE l.code = 'step_order' OR NOT b.is_awaited_by_none)
$$;

-- An assembly waits for all of a part's work. The last to end, the last that is to come, and the
-- last step with its transfer stand for the rest.
CREATE OR REPLACE FUNCTION dfjsp_internal.assemblies(work dfjsp_internal.judged[])
RETURNS dfjsp_internal.dependency[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH parts AS (
        SELECT w.operation_id, w.job_id, w.part_of, w.part_of_step, w.stage, w.planned_status,
               w.finish, w.transfer, row_number() OVER backwards = 1 AS is_last,
               count(*) FILTER (WHERE w.stage IN ('planned', 'unplanned')) OVER backwards = 1
                   AND w.stage IN ('planned', 'unplanned') AS is_last_to_come,
               row_number() OVER (PARTITION BY w.job_id ORDER BY w.finish DESC NULLS LAST,
                                  w.step DESC, w.is_rework DESC) = 1 AS ends_last
        FROM unnest(work) w
        WHERE w.part_of IS NOT NULL AND NOT w.is_awaited_by_none
        WINDOW backwards AS (PARTITION BY w.job_id ORDER BY w.step DESC, w.is_rework DESC,
                             w.operation_id COLLATE "C" DESC)
    ), joins AS (
        SELECT DISTINCT ON (p.job_id) p.job_id, a.operation_id, a.stage, a.start
        FROM parts p JOIN unnest(work) a ON a.job_id = p.part_of
        WHERE p.is_last AND NOT a.is_rework AND (a.step < p.part_of_step) IS NOT TRUE
        ORDER BY p.job_id, a.step
    )
    SELECT ARRAY(
        SELECT ('before_part', p.operation_id, p.stage, p.planned_status,
                p.finish + CASE WHEN p.is_last THEN p.transfer ELSE '0' END, j.operation_id,
                j.start, false, false)::dfjsp_internal.dependency
        FROM parts p JOIN joins j USING (job_id)
        WHERE j.stage IN ('planned', 'unplanned')
          AND p.stage IN ('planned', 'unplanned', 'started', 'overtaken')
          AND (p.is_last OR p.is_last_to_come OR p.ends_last))
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_order(
    dependencies dfjsp_internal.dependency[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT NOT d.may_be_news, CASE WHEN d.may_be_news THEN 'reported_since' ELSE d.code END,
           d.after_id,
           format('operation "%s" starts at %s, but must wait for "%s" until %s',
                  d.after_id, d.after_start, d.before_id, d.ready_at)
    FROM unnest(dependencies) d WHERE d.after_start < d.ready_at AND NOT d.may_overlap
    UNION ALL
    SELECT planned_at IS NULL
           OR (d.before_status IN ('scheduled', 'waiting', 'blocked')) IS TRUE
              AND NOT d.may_be_news,
           'follows_unplanned', d.after_id,
           format('operation "%s" is planned, but waits for "%s", which is not',
                  d.after_id, d.before_id)
    FROM unnest(dependencies) d WHERE d.before_stage = 'unplanned' AND d.after_start IS NOT NULL
$$;
