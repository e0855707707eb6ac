-- Where and when each operation runs: the applied plan, corrected by what has been reported since.

-- Whether the applied plan has running work as it is now, with its last stint and its last count.
CREATE OR REPLACE FUNCTION dfjsp_internal.runs_as_planned(o dfjsp.operations) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    planned_at timestamptz;
    received_at timestamptz;
BEGIN
    IF (o.actual_machine_id, o.actual_start)
       IS DISTINCT FROM (o.proposed_machine_id, o.proposed_start) THEN
        RETURN false;
    ELSIF o.proposed_resume IS NOT NULL THEN
        RETURN o.resumed_at = o.proposed_resume AND (o.progress_at > o.resumed_at) IS NOT TRUE;
    ELSIF o.planned_status IS DISTINCT FROM 'running' THEN
        RETURN false;
    END IF;
    SELECT r.planned_at INTO planned_at
    FROM dfjsp_internal.applied_plan JOIN dfjsp.runs r USING (run_id);
    SELECT max(r.received_at) INTO received_at FROM dfjsp.reports r
    WHERE r.operation_id = o.operation_id AND r.kind IN ('progress', 'pause', 'resume');
    IF received_at IS DISTINCT FROM planned_at THEN
        RETURN received_at < planned_at;
    END IF;
    -- Within one second there is no telling which came first. An estimate is right either way,
    -- unless the plan may have seen an overrun, a repair, a wait for operators or a slow sender.
    RETURN o.proposed_machine_end <= planned_at AND o.progress_at IS DISTINCT FROM planned_at
        OR EXISTS (SELECT FROM dfjsp.breakdowns b
                   WHERE b.machine_id = o.actual_machine_id AND b.starts_at < o.proposed_machine_end
                     AND coalesce(b.ends_at, 'infinity') > greatest(o.progress_at, o.resumed_at))
        OR EXISTS (SELECT FROM dfjsp_internal.skills_needed(o.operation_id, o.actual_machine_id,
                                                            'machining'))
        OR EXISTS (SELECT FROM dfjsp.operations s
                   WHERE s.job_id = o.job_id AND s.step < o.step AND s.send_ahead IS NOT NULL);
END
$$;

-- When an operation will leave a machine, if it goes on there at `start`. Paused work that is given
-- the time of its pause goes on when the machine is free. Released views can call no new function,
-- so this one answers two more questions for them:
--   without an operation, when the machine's running work and its repair will be over;
--   without a start, when the pieces that the operation sends ahead are done.
CREATE OR REPLACE FUNCTION dfjsp_internal.estimate_machine_end(
    operation_id text, machine_id text, start timestamptz)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SECURITY DEFINER COST 1 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o dfjsp.operations;
    rest record;
    repairs tstzmultirange := '{}'::tstzmultirange;
BEGIN
    IF start IS NULL THEN
        RETURN dfjsp_internal.first_pieces_done(operation_id);
    ELSIF operation_id IS NULL THEN
        RETURN greatest(start, (
            SELECT max(w.machine_end)
            FROM dfjsp_internal.work w JOIN dfjsp.machines m ON m.machine_id = w.actual_machine_id
            WHERE m.machine_id = $2 AND m.kind <> 'subcontractor' AND w.actual_start IS NOT NULL
              AND w.actual_machine_end IS NULL AND w.paused_at IS NULL), (
            SELECT max(b.ends_at) FROM dfjsp.breakdowns b
            WHERE b.machine_id = $2 AND b.starts_at <= start));
    END IF;

    SELECT * INTO o FROM dfjsp.operations w WHERE w.operation_id = $1;
    IF start = o.paused_at THEN
        start := dfjsp_internal.estimate_machine_end(
            NULL, machine_id, greatest(start, @extschema@.dfjsp_now()));
    ELSIF o.actual_start IS NOT NULL AND o.paused_at IS NULL THEN
        IF coalesce(o.progress_at, o.resumed_at) IS NOT NULL
           AND dfjsp_internal.runs_as_planned(o) THEN
            RETURN greatest(o.proposed_machine_end, start, CASE
                WHEN (o.expected_reported_at <= o.resumed_at) IS NOT TRUE
                THEN o.expected_machine_end END);
        ELSIF o.expected_machine_end IS NOT NULL
              AND (o.expected_reported_at <= o.resumed_at) IS NOT TRUE THEN
            RETURN greatest(o.expected_machine_end, start);
        END IF;
    END IF;
    rest := dfjsp_internal.work_left($1, $2);
    IF rest.seconds = 0 AND rest.as_of IS NOT NULL THEN
        RETURN greatest(start, rest.as_of);
    END IF;
    -- A count must not make the end forget a repair that the plan has waited out.
    IF o.actual_start IS NOT NULL AND coalesce(o.progress_at, o.resumed_at) IS NOT NULL THEN
        SELECT coalesce(range_agg(down) FILTER (WHERE NOT upper_inf(down)), '{}') INTO repairs
        FROM unnest(dfjsp_internal.down_under($2, start,
                                              @extschema@.dfjsp_now() + interval '1 second')) down;
    END IF;
    RETURN dfjsp_internal.machined_by($1, $2, greatest(start, rest.as_of), rest.seconds, repairs);
END
$$;

-- `starts_at` is the first start. The machine is held from `stint_start` to `machine_end`, and
-- before that during any past_stints. `resumes_at` is when paused work goes on: if no run has
-- planned its rest, as soon as its machine is free. Work that was finished while it was paused has
-- its past_stints and nothing else. Cancelled work keeps its times until the next run, so readers
-- go by the status.
CREATE OR REPLACE VIEW dfjsp_internal.work AS
SELECT o.operation_id, o.job_id, o.step, o.name, o.status, o.planned_priority AS priority,
       o.settled, o.actual_machine_id, o.actual_start, o.actual_machine_end, o.actual_end,
       o.machine_id,
       CASE WHEN coalesce(o.actual_start, o.actual_machine_end) IS NULL
              OR o.proposed_resume >= o.paused_at THEN o.proposed_setup_start END AS setup_start,
       s.starts_at, t.machine_end, o.proposed_fitter_id AS fitter_id,
       CASE WHEN o.fitting > '0'
            THEN least(greatest(o.proposed_fitting_start, t.machine_end), o.actual_end)
       END AS fitting_start,
       CASE WHEN o.actual_end IS NOT NULL THEN o.actual_end
            WHEN o.fitting = '0' THEN t.machine_end
            ELSE greatest(o.proposed_end, t.machine_end + f.length)
       END AS ends_at,
       o.paused_at, o.resumed_at, CASE WHEN o.paused_at IS NOT NULL THEN r.resumes_at END
       AS resumes_at,
       CASE WHEN o.paused_at IS NOT NULL THEN r.resumes_at
            ELSE coalesce(o.resumed_at, s.starts_at) END AS stint_start,
       o.good, o.scrap, o.rework_of, o.proposed_start, o.proposed_resume, o.planned_status
FROM dfjsp_internal.operation_status o
CROSS JOIN LATERAL (SELECT date_part('epoch', o.fitting) * interval '1 second' AS length) f
CROSS JOIN LATERAL (
    SELECT coalesce(o.actual_start, least(o.proposed_start, o.actual_machine_end)) AS starts_at) s
CROSS JOIN LATERAL (
    SELECT CASE WHEN o.proposed_resume >= o.paused_at THEN o.proposed_resume
                WHEN o.proposed_start IS NOT NULL THEN dfjsp_internal.estimate_machine_end(
                    NULL, o.actual_machine_id, greatest(o.paused_at, @extschema@.dfjsp_now()))
           END AS resumes_at) r
CROSS JOIN LATERAL (
    SELECT CASE WHEN o.actual_machine_end IS NOT NULL THEN o.actual_machine_end
                WHEN o.actual_start IS NULL
                THEN greatest(o.proposed_start, coalesce(o.proposed_machine_end,
                                                         o.proposed_end - f.length))
                WHEN o.proposed_resume >= o.paused_at
                THEN greatest(o.proposed_resume, o.proposed_machine_end)
                WHEN o.paused_at IS NOT NULL AND o.proposed_start IS NULL THEN NULL
                WHEN o.actual_start = o.proposed_start AND o.machine_id = o.proposed_machine_id
                     AND coalesce(o.progress_at, o.paused_at, o.resumed_at) IS NULL
                THEN greatest(o.proposed_machine_end, o.expected_machine_end, o.actual_start)
                ELSE dfjsp_internal.estimate_machine_end(
                         o.operation_id, o.machine_id,
                         coalesce(o.paused_at, o.resumed_at, o.actual_start))
           END AS machine_end) t;
