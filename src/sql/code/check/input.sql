-- What dfjsp_check() judges: each operation as the applied plan saw it, in whole seconds.
-- The shop is read once and passed to each rule as an array: a standby has no temporary tables.

CREATE TYPE dfjsp_internal.finding AS (is_error boolean, code text, subject text, message text);

CREATE TYPE dfjsp_internal.judged AS (
    operation_id text,
    -- planned     unstarted or paused, with a place in the plan
    -- unplanned   unstarted or paused, without one
    -- cancelled   likewise, and of a cancelled job
    -- started     reported before the plan was made
    -- skipped     never reported, but a later step was
    -- overtaken   has a place in the plan, but a report came or went afterwards
    -- unforeseen  has no place in the plan, and was reported afterwards
    -- deleted     was in the plan; only its machine is known
    stage text,
    -- The proposed_* columns or the bookings are not those that the applied run wrote.
    edited boolean,
    planned_status text,
    planned_priority text,
    job_id text,
    order_id text,
    step integer,
    is_rework boolean,
    family text,
    -- The machining that is left on the plan's machine: of running work, as of `counts_from`.
    duration interval,
    own_setup interval,
    fitting interval,
    transfer interval,
    release_at timestamptz,
    on_hold boolean,
    named_fitter_id text,
    pinned_machine_id text,
    pinned_start timestamptz,
    -- The plan's values. Reported work that no plan holds has its facts here. The start of paused
    -- work is when it goes on.
    machine_id text,
    setup_start timestamptz,
    start timestamptz,
    machine_end timestamptz,
    fitter_id text,
    fitting_start timestamptz,
    finish timestamptz,
    -- The plan was free to place the fitting.
    fitting_is_open boolean,
    actual_machine_id text,
    actual_start timestamptz,
    actual_machine_end timestamptz,
    actual_end timestamptz,
    expected_machine_end timestamptz,
    -- Of unstarted or paused work. Where the plan goes on with that setup, it has no setup_start.
    actual_setup_start timestamptz,
    continues_setup boolean,
    operator text,
    -- Its job has a count or a pause. A report that came after the run, whatever time it is for,
    -- may have changed its length and what it waits for.
    follows_reports boolean,
    counts_from timestamptz,
    -- How far the duration may be out.
    slack interval,
    goes_by_piece boolean,
    is_too_long boolean,
    may_pause boolean,
    send_ahead numeric,
    -- It is machined and a later step has begun, so its transfer is evidently over.
    has_arrived boolean,
    cancelled boolean,
    -- Its job is cancelled, or was so at the run.
    is_awaited_by_none boolean,
    part_of text,
    part_of_step integer,
    paused_at timestamptz,
    resumed_at timestamptz,
    -- proposed_start and proposed_resume as they stand.
    first_start timestamptz,
    resume timestamptz
);

-- Open jobs, and the history that still bears on them. OFFSET 0 keeps each look-up on its index,
-- whatever the statistics say, so that a long history is never scanned.
CREATE OR REPLACE VIEW dfjsp_internal.operations_to_judge AS
WITH open_jobs AS (
    SELECT job_id FROM dfjsp.operations WHERE settled IS NOT TRUE
    UNION
    -- A run settles cancelled work, so a place that it has is none of the run's.
    SELECT j.job_id FROM dfjsp.jobs j
    WHERE j.cancelled AND EXISTS (
        SELECT FROM dfjsp.operations o
        WHERE o.job_id = j.job_id AND o.planned_status = 'cancelled'
          AND coalesce(o.proposed_start, o.proposed_resume) IS NOT NULL OFFSET 0)
), open_work AS (
    SELECT o.* FROM open_jobs j,
    LATERAL (SELECT * FROM dfjsp.operations WHERE job_id = j.job_id OFFSET 0) o
), awaited AS (
    SELECT p.before_id AS operation_id FROM open_work o,
    LATERAL (SELECT before_id FROM dfjsp.precedences WHERE after_id = o.operation_id OFFSET 0) p
    WHERE EXISTS (SELECT FROM dfjsp.precedences)
    UNION ALL
    SELECT o.operation_id FROM open_jobs j,
    LATERAL (SELECT job_id FROM dfjsp.jobs WHERE part_of = j.job_id OFFSET 0) p,
    LATERAL (SELECT operation_id FROM dfjsp.operations WHERE job_id = p.job_id OFFSET 0) o
    WHERE EXISTS (SELECT FROM dfjsp.jobs WHERE part_of IS NOT NULL)
), last_on_machine AS (
    SELECT o.operation_id
    FROM (SELECT DISTINCT machine_id FROM dfjsp_internal.remembering_machines) s,
    LATERAL (SELECT operation_id FROM dfjsp.operations
             WHERE actual_machine_id = s.machine_id AND settled
               AND coalesce(actual_machine_end, actual_end) IS NOT NULL
             ORDER BY coalesce(actual_machine_end, actual_end) DESC LIMIT 2) o
), fitted_for_order AS (
    SELECT o.operation_id
    FROM (SELECT DISTINCT (SELECT order_id FROM dfjsp.jobs WHERE job_id = w.job_id) AS order_id
          FROM open_work w WHERE w.proposed_fitter_id IS NOT NULL) r,
    LATERAL (SELECT job_id FROM dfjsp.jobs WHERE order_id = r.order_id OFFSET 0) j,
    LATERAL (SELECT operation_id FROM dfjsp.operations
             WHERE job_id = j.job_id AND settled AND proposed_fitter_id IS NOT NULL OFFSET 0) o
)
SELECT o.*, false AS is_history FROM open_work o
UNION ALL
SELECT o.*, true
FROM ((TABLE awaited UNION TABLE last_on_machine UNION TABLE fitted_for_order)
      EXCEPT SELECT operation_id FROM open_work) h,
LATERAL (SELECT * FROM dfjsp.operations WHERE operation_id = h.operation_id OFFSET 0) o;

-- Both arguments are NULL where no run has been applied. Where work goes by the piece or follows
-- reports, in_pieces() completes its row.
CREATE OR REPLACE FUNCTION dfjsp_internal.work_to_judge(plan_id bigint, planned_at timestamptz)
RETURNS dfjsp_internal.judged[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH stored AS (
        SELECT * FROM dfjsp_internal.plan_rows r WHERE r.plan_id = work_to_judge.plan_id
    ), rebooked AS (
        SELECT DISTINCT b.operation_id
        FROM (SELECT 1, operation_id, activity, skill, resource_id, amount, starts_at, ends_at
              FROM dfjsp_internal.booked
              UNION ALL
              SELECT -1, operation_id, activity, skill, resource_id, amount, starts_at, ends_at
              FROM dfjsp.plan_bookings p WHERE p.plan_id = work_to_judge.plan_id) b (sign)
        GROUP BY b.operation_id, b.activity, b.skill, b.resource_id, b.amount, b.starts_at,
                 b.ends_at
        HAVING sum(b.sign) <> 0
    ), noted AS (
        SELECT o.*, r.reported,
               o.rework_of IS NULL AND NOT r.reported AND (
                   o.settled AND o.planned_status IS DISTINCT FROM 'cancelled' OR o.step < CASE
                   -- An interrupted step that sends pieces ahead is over only when a later one is.
                   WHEN o.send_ahead IS NOT NULL AND o.fitting = '0' AND o.operation_id IN (
                            SELECT i.operation_id FROM dfjsp.interruptions i)
                   THEN max(o.step) FILTER (WHERE o.actual_machine_end IS NOT NULL) OVER in_job
                   ELSE max(o.step) FILTER (WHERE r.reported) OVER in_job END) AS skipped,
               bool_or(num_nonnulls(o.good, o.scrap, o.paused_at, o.resumed_at,
                                    o.proposed_resume) > 0
                       -- The scrap that the run saw may have been taken back.
                       OR o.operation_id IN (
                           SELECT n.subject FROM dfjsp_internal.run_warnings n
                           WHERE n.code = 'short' AND n.run_id = (
                               SELECT p.run_id FROM dfjsp.plans p
                               WHERE p.plan_id = work_to_judge.plan_id)))
                   OVER in_job AS follows_reports,
               bool_or(o.planned_status IS NOT DISTINCT FROM 'cancelled') OVER in_job
                   AS was_cancelled,
               o.actual_machine_end IS NOT NULL
                   AND o.step < max(o.step) FILTER (WHERE r.reported) OVER in_job AS has_arrived,
               num_nonnulls(o.proposed_machine_id, o.proposed_setup_start, o.proposed_start,
                            o.proposed_machine_end, o.proposed_fitter_id, o.proposed_fitting_start,
                            o.proposed_end, o.proposed_resume) > 0 AS placed,
               o.planned_status IN ('running', 'finished') AS known_started
        FROM dfjsp_internal.operations_to_judge o,
        LATERAL (SELECT coalesce(o.actual_start, o.actual_machine_end) IS NOT NULL AS reported) r
        WINDOW in_job AS (PARTITION BY o.job_id)
    ), staged AS (
        SELECT o.*,
               CASE WHEN o.reported AND o.known_started THEN 'started'
                    WHEN o.placed AND (NOT r.to_come OR o.skipped OR o.known_started)
                        THEN 'overtaken'
                    -- The run went on with a setup that has since been reported otherwise.
                    WHEN o.proposed_setup_start <= planned_at
                         AND (o.actual_setup_start >= coalesce(o.paused_at, '-infinity')
                              OR o.proposed_setup_start < planned_at)
                         AND EXISTS (
                        SELECT FROM dfjsp.reports p
                        WHERE p.operation_id = o.operation_id AND p.kind = 'setup'
                          AND coalesce(p.machine_id = o.proposed_machine_id, true)
                          AND p.received_at <= planned_at
                          AND to_timestamp(ceil(date_part('epoch', p.at))) = o.proposed_setup_start
                          AND (o.proposed_machine_id, p.at)
                              IS DISTINCT FROM (o.actual_machine_id, o.actual_setup_start) OFFSET 0)
                        THEN 'overtaken'
                    WHEN o.placed THEN 'planned'
                    WHEN o.skipped THEN 'skipped'
                    WHEN r.to_come THEN 'unplanned'
                    WHEN planned_at IS NULL OR o.is_history AND o.actual_machine_end <= planned_at
                        THEN 'started'
                    ELSE 'unforeseen'
               END AS stage,
               NOT r.to_come AND NOT o.placed AND o.known_started IS NOT TRUE AS by_facts,
               (o.proposed_machine_id = o.actual_machine_id AND o.proposed_setup_start =
                to_timestamp(ceil(date_part('epoch', o.actual_setup_start)))) IS TRUE
               AND r.is_in_setup AS continues_setup, r.is_in_setup
        FROM noted o,
        LATERAL (SELECT o.paused_at IS NOT NULL AND o.known_started IS NOT TRUE AND CASE
                     -- The run went on with a setup that is no longer the one after the pause.
                     WHEN (o.actual_setup_start >= o.paused_at AND o.proposed_setup_start =
                           to_timestamp(ceil(date_part('epoch', o.actual_setup_start)))) IS NOT TRUE
                          AND (o.proposed_setup_start < planned_at
                               OR o.proposed_setup_start = o.actual_setup_start
                               OR (o.proposed_setup_start < o.actual_setup_start
                                   OR o.paused_at > planned_at) AND EXISTS (
                                   SELECT FROM dfjsp.reports p
                                   WHERE p.operation_id = o.operation_id AND p.kind = 'setup'
                                     AND p.at = o.proposed_setup_start OFFSET 0))
                          AND (o.operation_id, o.proposed_setup_start) IN (
                              SELECT s.operation_id, s.proposed_setup_start FROM stored s
                              WHERE s.proposed_setup_start IS NOT NULL) THEN false
                     WHEN o.placed THEN o.proposed_resume IS NOT NULL OR planned_at IS NULL
                         OR o.operation_id IN (SELECT s.operation_id FROM stored s
                                               WHERE s.first_start IS NOT NULL)
                     ELSE planned_at IS NULL OR o.planned_status IS NOT NULL END
                     AS known_paused) k,
        LATERAL (SELECT NOT o.reported OR k.known_paused AS to_come,
                        NOT o.reported OR k.known_paused
                            AND (o.actual_setup_start >= o.paused_at) IS TRUE AS is_in_setup) r
    )
    SELECT coalesce(array_agg(ROW(
        coalesce(o.operation_id, s.operation_id),
        CASE WHEN o.stage = 'unplanned' AND j.cancelled THEN 'cancelled'
             ELSE coalesce(o.stage, 'deleted') END,
        (s.operation_id IS NOT NULL OR o.known_started IS NOT TRUE) AND
            (o.proposed_machine_id, o.proposed_setup_start, o.proposed_start,
             o.proposed_machine_end, o.proposed_fitter_id, o.proposed_fitting_start, o.proposed_end,
             o.proposed_resume)
            IS DISTINCT FROM
            (s.proposed_machine_id, s.proposed_setup_start,
             CASE WHEN s.proposed_start IS NOT NULL
                  THEN coalesce(s.first_start, s.proposed_start) END,
             s.proposed_machine_end, s.proposed_fitter_id, s.proposed_fitting_start,
             s.proposed_end, CASE WHEN s.first_start IS NOT NULL THEN s.proposed_start END)
        OR k.operation_id IS NOT NULL,
        o.planned_status, o.planned_priority, o.job_id, j.order_id, o.step,
        o.rework_of IS NOT NULL, o.family,
        make_interval(secs => ceil(date_part('epoch', m.duration))),
        make_interval(secs => ceil(date_part('epoch', m.setup))),
        make_interval(secs => ceil(date_part('epoch', o.fitting))),
        make_interval(secs => ceil(date_part('epoch', o.transfer))),
        to_timestamp(ceil(date_part('epoch', greatest(j.release_at, o.release_at)))), j.on_hold,
        coalesce(j.fitter_id, r.fitter_id), o.pinned_machine_id,
        to_timestamp(ceil(date_part('epoch', o.pinned_start))),
        p.machine_id,
        CASE WHEN NOT o.continues_setup
             THEN to_timestamp(ceil(date_part('epoch', o.proposed_setup_start))) END,
        to_timestamp(ceil(date_part('epoch', p.start))),
        to_timestamp(ceil(date_part('epoch', p.machine_end))),
        o.proposed_fitter_id,
        to_timestamp(ceil(date_part('epoch', o.proposed_fitting_start))),
        to_timestamp(ceil(date_part('epoch', p.finish))),
        (o.stage = 'planned' OR o.stage = 'started' AND o.planned_status = 'running'
            AND o.actual_end IS NULL
            AND (o.actual_machine_end IS NULL OR o.proposed_fitting_start > planned_at)) IS TRUE,
        o.actual_machine_id,
        to_timestamp(ceil(date_part('epoch', o.actual_start))),
        to_timestamp(ceil(date_part('epoch', o.actual_machine_end))),
        to_timestamp(ceil(date_part('epoch', o.actual_end))),
        -- An end that was expected before a pause is in the duration.
        CASE WHEN (o.resumed_at >= o.expected_reported_at) IS NOT TRUE
             THEN to_timestamp(ceil(date_part('epoch', o.expected_machine_end))) END,
        CASE WHEN o.is_in_setup
             THEN to_timestamp(ceil(date_part('epoch', o.actual_setup_start))) END,
        o.continues_setup, o.operator, o.follows_reports, NULL, '0', m.per_piece > '0', false,
        o.may_pause, o.send_ahead, o.has_arrived, j.cancelled, j.cancelled OR o.was_cancelled,
        j.part_of, j.part_of_step,
        to_timestamp(ceil(date_part('epoch', o.paused_at))),
        to_timestamp(ceil(date_part('epoch', o.resumed_at))),
        to_timestamp(ceil(date_part('epoch', o.proposed_start))),
        to_timestamp(ceil(date_part('epoch', o.proposed_resume)))
    )::dfjsp_internal.judged), '{}')
    FROM staged o
    FULL JOIN stored s ON s.operation_id = o.operation_id
    LEFT JOIN rebooked k ON k.operation_id = o.operation_id
    LEFT JOIN dfjsp.jobs j ON j.job_id = o.job_id
    LEFT JOIN dfjsp.orders r ON r.order_id = j.order_id
    CROSS JOIN LATERAL (
        SELECT CASE WHEN o.operation_id IS NULL THEN s.proposed_machine_id
                    WHEN o.by_facts THEN o.actual_machine_id
                    ELSE o.proposed_machine_id END AS machine_id,
               CASE WHEN o.by_facts THEN coalesce(o.actual_start, o.actual_machine_end)
                    WHEN o.known_started THEN o.proposed_start
                    ELSE coalesce(o.proposed_resume, o.proposed_start) END AS start,
               CASE WHEN o.by_facts THEN o.actual_machine_end
                    ELSE o.proposed_machine_end END AS machine_end,
               CASE WHEN o.by_facts THEN coalesce(o.actual_end, o.actual_machine_end)
                    ELSE o.proposed_end END AS finish) p
    LEFT JOIN LATERAL (SELECT duration, setup, per_piece FROM dfjsp.operation_machines
                       WHERE operation_id = o.operation_id AND machine_id = p.machine_id OFFSET 0) m
        ON true
    WHERE o.operation_id IS NOT NULL
       OR (SELECT true FROM dfjsp.operations WHERE operation_id = s.operation_id) IS NULL
$$;
