-- How fast new work comes. Times are seconds of machining, and days are by the wall clock.

-- Some ERPs replace the whole order book at every import, and then the notes say nothing. It shows
-- as many new jobs that are nine tenths of all the open ones, after a note of about that size.
CREATE OR REPLACE FUNCTION dfjsp_internal.is_loaded_afresh(new_jobs integer) RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF new_jobs < 20 THEN
        RETURN false;
    END IF;
    RETURN (SELECT a.jobs FROM dfjsp_internal.arrivals a ORDER BY a.at DESC LIMIT 1) >= new_jobs / 2
       AND (SELECT count(DISTINCT o.job_id) FROM dfjsp.operations o
            WHERE o.settled IS NOT TRUE AND o.actual_machine_end IS NULL
              AND NOT (SELECT j.on_hold FROM dfjsp.jobs j WHERE j.job_id = o.job_id))
           BETWEEN new_jobs AND new_jobs / 0.9;
END
$$;

-- Notes within an hour share a row, so the 180 days that are kept have at most 4,320. Rows that
-- another transaction holds, or has changed since this one's snapshot, are not waited for.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_arrivals(
    at timestamptz, work float8, urgent_work float8, jobs integer)
RETURNS void
LANGUAGE plpgsql STRICT SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    kept_since CONSTANT timestamptz := at - CASE WHEN dfjsp_internal.is_loaded_afresh(jobs)
                                                 THEN interval '1 hour' ELSE '4320 hours' END;
BEGIN
    BEGIN
        DELETE FROM dfjsp_internal.arrivals a
        WHERE a.ctid = ANY (ARRAY(SELECT o.ctid FROM dfjsp_internal.arrivals o
                                  WHERE o.at < kept_since FOR UPDATE SKIP LOCKED));

        UPDATE dfjsp_internal.arrivals a
        SET work = a.work + $2, urgent_work = a.urgent_work + $3, jobs = a.jobs + $4
        WHERE a.ctid = (SELECT l.ctid FROM dfjsp_internal.arrivals l
                        WHERE l.at <= $1 AND l.at > $1 - interval '1 hour'
                        LIMIT 1 FOR UPDATE SKIP LOCKED);
        IF FOUND THEN
            RETURN;
        END IF;
    EXCEPTION WHEN serialization_failure THEN
        NULL;
    END;
    INSERT INTO dfjsp_internal.arrivals VALUES (at, work, urgent_work, jobs);
END
$$;

-- The estimates of the work that was finished in the last 28 days, or since the first finish. Of a
-- busy machine only the latest work is read, and is set against the days that it covers.
CREATE OR REPLACE FUNCTION dfjsp_internal.finishing_rate(
    OUT work_a_day float8, OUT urgent_share float8, OUT days float8, OUT jobs integer)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off
SET enable_seqscan = off SET enable_sort = off SET plan_cache_mode = force_generic_plan AS $$
DECLARE
    h record;
    since timestamptz;
BEGIN
    SELECT * INTO h FROM dfjsp_internal.hindsight;
    since := h.now - interval '672 hours';
    WITH finished AS MATERIALIZED (
        SELECT m.machine_id, w.*
        FROM dfjsp.machines m, LATERAL (
            (SELECT w.job_id, w.ended_at, w.estimate,
                    (SELECT j.urgent FROM dfjsp.jobs j WHERE j.job_id = w.job_id)
             FROM dfjsp_internal.reported_work w
             WHERE w.actual_machine_id = m.machine_id
               AND w.ended_at > since AND w.ended_at < h.until
             ORDER BY w.ended_at DESC LIMIT h.operations)
            UNION ALL
            SELECT k.operation_id, k.ended_at, k.estimate, false
            FROM dfjsp_internal.kept_timings k
            WHERE k.machine_id = m.machine_id AND k.ended_at > since AND k.ended_at < h.until
            ORDER BY 2 DESC LIMIT h.operations) w
    ), shop AS (
        -- At least a day, so that a first morning's work is not taken to go on around the clock.
        SELECT greatest(1, least(28, date_part('epoch', h.now - (
                   SELECT min(w.began_at) FROM dfjsp_internal.first_work w)) / 86400)) AS days,
               count(DISTINCT f.job_id)::integer AS jobs
        FROM finished f HAVING sum(f.estimate) > 0)
    SELECT sum(m.work / d.days), sum(m.urgent_work / d.days) / sum(m.work / d.days),
           min(s.days), min(s.jobs)
    INTO work_a_day, urgent_share, days, jobs
    FROM shop s,
         (SELECT sum(f.estimate) AS work, sum(f.estimate) FILTER (WHERE f.urgent) AS urgent_work,
                 CASE WHEN count(*) = h.operations THEN min(f.ended_at) END AS cut_at
          FROM finished f GROUP BY f.machine_id) m,
         LATERAL (SELECT greatest(1, least(s.days, date_part('epoch', h.now - m.cut_at) / 86400))
                 ) d (days);
END
$$;

-- The last 60 days of notes. The oldest note only tells when the counting began: it is the backlog.
-- One that is a quarter of all the work, and five times the upper quartile, is an order book that
-- was loaded again. Less than a week of notes may lack a weekend, or the weekly import. A steady
-- shop finishes what comes, so until then that stands in.
CREATE OR REPLACE FUNCTION dfjsp_internal.arrival_rate(
    OUT work_a_day float8, OUT urgent_share float8, OUT days float8, OUT jobs integer)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    now CONSTANT timestamptz := @extschema@.dfjsp_now();
    began CONSTANT timestamptz := (SELECT min(a.at) FROM dfjsp_internal.arrivals a);
    since CONSTANT timestamptz := greatest(coalesce(began, now), now - interval '1440 hours');
BEGIN
    days := date_part('epoch', now - since) / 86400;
    IF days >= 7 THEN
        WITH notes AS (SELECT * FROM dfjsp_internal.arrivals a WHERE a.at > since AND a.at <= now)
        SELECT sum(n.work) / days, sum(n.urgent_work) / nullif(sum(n.work), 0), sum(n.jobs)
        INTO work_a_day, urgent_share, jobs
        FROM notes n
        WHERE n.work <= (SELECT greatest(sum(o.work) / 4,
                                         5 * percentile_disc(0.75) WITHIN GROUP (ORDER BY o.work))
                         FROM notes o);
    ELSE
        SELECT * INTO work_a_day, urgent_share, days, jobs FROM dfjsp_internal.finishing_rate();
    END IF;
    work_a_day := coalesce(work_a_day, 0);
    urgent_share := coalesce(urgent_share, 0);
    days := coalesce(days, 0);
    jobs := coalesce(jobs, 0);
END
$$;
