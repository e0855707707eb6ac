-- Where and when each operation runs: the applied plan, corrected by what has been reported since.

-- When `length` of work is done within `open`, or NULL if that is too short.
CREATE OR REPLACE FUNCTION dfjsp_internal.worked_off(length interval, open tstzmultirange)
RETURNS timestamptz
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT min(s.ends - s.spare)
            FROM (SELECT upper(t) AS ends, sum(dfjsp_internal.seconds(upper(t) - lower(t)))
                                           OVER (ORDER BY t) - length AS spare
                  FROM unnest(open) t) s
            WHERE s.spare >= '0');
END
$$;

-- When work that was reported after the last run will leave its machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.estimate_machine_end(
    operation_id text, machine_id text, start timestamptz)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SECURITY DEFINER COST 1 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    length CONSTANT interval := dfjsp_internal.seconds(coalesce(
        (SELECT c.duration FROM dfjsp.operation_machines c
         WHERE c.operation_id = $1 AND c.machine_id = $2),
        dfjsp_internal.shortest_duration($1)));
    has_needs CONSTANT boolean := EXISTS (SELECT FROM dfjsp.needs);
    reach interval;
    open tstzmultirange;
    done_at timestamptz;
BEGIN
    -- Working time is dear, and most work ends within the shorter reach.
    FOREACH reach IN ARRAY ARRAY[length * 3 + interval '24 hours',
                                 length * 10 + interval '720 hours'] LOOP
        SELECT dfjsp_internal.working_time(m.calendar_id, start, start + reach) INTO open
        FROM dfjsp.machines m WHERE m.machine_id = $2;
        done_at := dfjsp_internal.worked_off(length, CASE WHEN has_needs AND length > '0'
            THEN dfjsp_internal.time_served($1, $2, 'machining', open) ELSE open END);
        IF done_at IS NOT NULL THEN
            RETURN done_at;
        END IF;
    END LOOP;
    -- As in a run, work that cannot be served goes on without.
    RETURN coalesce(dfjsp_internal.worked_off(length, open), start + length, start);
END
$$;

CREATE OR REPLACE VIEW dfjsp_internal.work AS
SELECT o.operation_id, o.job_id, o.step, o.name, o.status, o.planned_priority AS priority,
       o.settled, o.actual_machine_id, o.actual_start, o.actual_machine_end, o.actual_end,
       o.machine_id,
       CASE WHEN coalesce(o.actual_start, o.actual_machine_end) IS NULL
            THEN o.proposed_setup_start END AS setup_start,
       coalesce(o.actual_start, least(o.proposed_start, o.actual_machine_end)) AS starts_at,
       t.machine_end, o.proposed_fitter_id AS fitter_id,
       CASE WHEN o.fitting > '0'
            THEN least(greatest(o.proposed_fitting_start, t.machine_end), o.actual_end)
       END AS fitting_start,
       CASE WHEN o.actual_end IS NOT NULL THEN o.actual_end
            WHEN o.fitting = '0' THEN t.machine_end
            ELSE greatest(o.proposed_end, t.machine_end + f.length)
       END AS ends_at
FROM dfjsp_internal.operation_status o
CROSS JOIN LATERAL (SELECT date_part('epoch', o.fitting) * interval '1 second' AS length) f
CROSS JOIN LATERAL (
    SELECT CASE WHEN o.actual_machine_end IS NOT NULL THEN o.actual_machine_end
                WHEN o.actual_start IS NULL
                THEN greatest(o.proposed_start, coalesce(o.proposed_machine_end,
                                                         o.proposed_end - f.length))
                WHEN o.actual_start = o.proposed_start AND o.machine_id = o.proposed_machine_id
                THEN greatest(o.proposed_machine_end, o.expected_machine_end, o.actual_start)
                ELSE coalesce(o.expected_machine_end, dfjsp_internal.estimate_machine_end(
                                  o.operation_id, o.machine_id, o.actual_start))
           END AS machine_end) t;
