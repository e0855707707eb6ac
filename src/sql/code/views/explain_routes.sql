-- For dfjsp_explain: overlap, pieces and paused work.

-- The instant at which the plan has `seconds` of an operation's machining left to do before
-- `until`. It is no earlier than `since`.
CREATE OR REPLACE FUNCTION dfjsp_internal.machining_before(
    o dfjsp.operations, since timestamptz, until timestamptz, seconds numeric)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    open CONSTANT tstzmultirange :=
        dfjsp_internal.time_to_machine(o.operation_id, o.proposed_machine_id, since, until)
        - (SELECT coalesce(range_agg(p.during), '{}') FROM dfjsp_internal.pauses p
           WHERE p.operation_id = o.operation_id AND p.activity = 'machining');
    sooner CONSTANT interval := dfjsp_internal.total_length(open) - make_interval(secs => seconds);
BEGIN
    RETURN CASE WHEN sooner > '0' THEN dfjsp_internal.worked_off(sooner, open) ELSE since END;
END
$$;

-- In the applied plan: when a sender has its first pieces done, and how far its receiver's start is
-- put back so as not to run dry. No row if it sends none.
CREATE OR REPLACE FUNCTION dfjsp_internal.planned_overlap(sender text, origin timestamptz)
RETURNS TABLE (receiver_id text, sent_at timestamptz, put_back_to timestamptz)
LANGUAGE plpgsql STABLE ROWS 1 SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    link dfjsp_internal.sending_ahead;
    s dfjsp.operations;
    r dfjsp.operations;
BEGIN
    SELECT * INTO link FROM dfjsp_internal.sending_ahead a WHERE a.sender_id = sender;
    IF NOT FOUND THEN
        RETURN;
    END IF;
    SELECT * INTO s FROM dfjsp.operations o WHERE o.operation_id = sender;
    SELECT * INTO r FROM dfjsp.operations o WHERE o.operation_id = link.receiver_id;

    receiver_id := link.receiver_id;
    IF s.good >= link.pieces AND s.progress_at <= origin OR s.actual_machine_end <= origin
       OR s.proposed_machine_end IS NULL THEN
        sent_at := least(dfjsp_internal.first_pieces_done(sender), s.actual_machine_end, origin);
    ELSE
        sent_at := dfjsp_internal.machining_before(
            s, coalesce(s.proposed_resume, greatest(s.proposed_start, s.resumed_at)),
            s.proposed_machine_end,
            ceil(dfjsp_internal.whole_seconds(sender, s.proposed_machine_id)
                 * trunc(link.later_pieces, 9) / trunc(link.quantity, 9)));
    END IF;
    put_back_to := dfjsp_internal.machining_before(
        r, origin,
        coalesce(s.proposed_machine_end, s.actual_machine_end)
        + dfjsp_internal.seconds(link.transfer),
        dfjsp_internal.seconds_before_last_pieces(
            link, r.proposed_machine_id,
            (dfjsp_internal.work_left(r.operation_id, r.proposed_machine_id)).seconds));
    RETURN NEXT;
END
$$;

-- The part of `times` that is no use to work that must not pause, being too close to a break.
CREATE OR REPLACE FUNCTION dfjsp_internal.too_short_for(operation text, times tstzmultirange)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (
        SELECT coalesce(range_agg(t), '{}')
        FROM dfjsp.operations o,
             LATERAL (SELECT coalesce(o.proposed_resume, o.proposed_start)) s (goes_on),
             unnest(times) t
        WHERE o.operation_id = operation AND NOT o.may_pause AND upper(t) <= s.goes_on
          AND NOT dfjsp_internal.fits_one_stretch(
              operation, o.proposed_machine_id, lower(t),
              extract(epoch FROM dfjsp_internal.total_length(dfjsp_internal.time_to_machine(
                  operation, o.proposed_machine_id, o.proposed_setup_start, s.goes_on))),
              extract(epoch FROM o.proposed_machine_end - s.goes_on)));
END
$$;

-- '40 of 250 pieces done, 2 scrapped, 208 left'. NULL for one piece that nobody has counted.
CREATE OR REPLACE FUNCTION dfjsp_internal.describe_pieces(operation text) RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (
        SELECT CASE WHEN o.good IS NOT NULL
                    THEN format('%s of %s pieces done, %s%s left', trim_scale(o.good),
                                trim_scale(p.to_make),
                                trim_scale(nullif(o.scrap, 0)) || ' scrapped, ',
                                trim_scale(p.pieces_left))
                    WHEN p.to_make < p.quantity
                    THEN format('%s of %s pieces to make, after scrap', trim_scale(p.to_make),
                                trim_scale(p.quantity))
                    WHEN p.quantity <> 1 THEN format('%s pieces to make', trim_scale(p.quantity))
               END
        FROM dfjsp.operations o JOIN dfjsp_internal.pieces p USING (operation_id)
        WHERE o.operation_id = operation);
END
$$;

-- What there is to add to '"a/10" runs on "mill"'.
CREATE OR REPLACE FUNCTION dfjsp_internal.describe_machining(operation text, explained_job text)
RETURNS text
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    o record;
    said text;
BEGIN
    SELECT w.job_id, j.part_of, w.actual_start IS NOT NULL AND w.paused_at IS NULL AS runs INTO o
    FROM dfjsp.operations w JOIN dfjsp.jobs j USING (job_id) WHERE w.operation_id = operation;
    said := concat(CASE WHEN o.job_id <> explained_job THEN ', for a part of "' || o.part_of || '"'
                   END, ': ' || dfjsp_internal.describe_pieces(operation));
    IF o.runs THEN
        said := concat(said, (
            SELECT format('; it ends no sooner than "%s" sends its last pieces', a.sender_id)
            FROM dfjsp_internal.sending_ahead a
            JOIN dfjsp.operations s ON s.operation_id = a.sender_id
            WHERE a.job_id = o.job_id AND a.receiver_id = operation
              AND s.actual_machine_end IS NULL AND s.proposed_machine_end IS NOT NULL));
    END IF;
    RETURN said;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.describe_pauses(jobs text[])
RETURNS TABLE (operation_id text, machine_id text, detail text)
LANGUAGE plpgsql STABLE ROWS 1 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT o.operation_id, o.actual_machine_id, concat(
               format('"%s" has been paused since %s', o.operation_id, o.paused_at),
               (SELECT ' (' || r.reason || ')' FROM dfjsp.reports r
                WHERE r.operation_id = o.operation_id AND r.kind = 'pause' AND r.at >= o.paused_at
                  AND r.reason IS NOT NULL ORDER BY r.at, r.report_id LIMIT 1),
               CASE WHEN o.proposed_resume >= o.paused_at
                    THEN format(' and goes on at %s on "%s"', o.proposed_resume,
                                o.proposed_machine_id)
                    ELSE ', and no run has planned its rest' END,
               ': ' || dfjsp_internal.describe_pieces(o.operation_id))
    FROM dfjsp.operations o JOIN dfjsp.jobs j USING (job_id)
    WHERE o.job_id = ANY (jobs) AND o.paused_at IS NOT NULL AND NOT j.cancelled
    ORDER BY o.paused_at, o.step, o.operation_id COLLATE "C";
END
$$;
