-- Steps that overlap: when the first pieces are there, and when the next step would run dry.

-- The pairs to which `send_ahead` applies.
CREATE OR REPLACE VIEW dfjsp_internal.sending_ahead AS
SELECT s.job_id, s.operation_id AS sender_id, r.operation_id AS receiver_id,
       s.send_ahead AS pieces, s.transfer, p.quantity,
       p.to_make - coalesce(s.scrap, 0) - s.send_ahead AS later_pieces
FROM dfjsp.operations s
CROSS JOIN LATERAL (
    SELECT r.operation_id, r.step FROM dfjsp.operations r
    WHERE r.job_id = s.job_id
      AND (r.step, r.rework_of IS NOT NULL, r.operation_id COLLATE "C")
          > (s.step, s.rework_of IS NOT NULL, s.operation_id)
    ORDER BY r.step, r.rework_of IS NOT NULL, r.operation_id COLLATE "C" LIMIT 1) r
CROSS JOIN LATERAL (SELECT * FROM dfjsp_internal.pieces p
                    WHERE p.operation_id = s.operation_id OFFSET 0) p
WHERE s.fitting = '0' AND r.step > s.step AND s.send_ahead + coalesce(s.scrap, 0) < p.to_make;

-- When the pieces that an operation sends ahead were done, or will be if it runs on. Once it has a
-- count only a count tells. NULL if there is no saying, or if it sends none.
CREATE OR REPLACE FUNCTION dfjsp_internal.first_pieces_done(sender text) RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    s record;
    done_at timestamptz;
    rest numeric;
BEGIN
    SELECT o.actual_machine_id, o.actual_start, o.paused_at, o.resumed_at, o.good, o.progress_at,
           a.pieces, a.quantity,
           r.actual_start - dfjsp_internal.seconds(a.transfer) AS received_from
    INTO s
    FROM dfjsp.operations o
    JOIN dfjsp_internal.sending_ahead a ON a.sender_id = o.operation_id
    JOIN dfjsp.operations r ON r.operation_id = a.receiver_id
    WHERE o.operation_id = sender;

    IF s.good >= s.pieces THEN
        done_at := coalesce(dfjsp_internal.counted_since(sender, s.pieces), s.progress_at,
                            '-infinity');
    ELSIF s.good IS NULL AND s.actual_start IS NOT NULL AND s.paused_at IS NULL THEN
        -- Not by work_left(): a delay that is reported later does not take the pieces back.
        rest := ceil(dfjsp_internal.whole_seconds(sender, s.actual_machine_id)
                     * trunc(s.pieces, 9) / trunc(s.quantity, 9))
                - dfjsp_internal.seconds_in_stints(sender, s.actual_machine_id, s.actual_start);
        done_at := dfjsp_internal.machined_by(
            sender, s.actual_machine_id, coalesce(s.resumed_at, s.actual_start),
            CASE WHEN rest < 0 THEN 0 ELSE ceil(rest) END);
    END IF;
    -- A receiver that has begun has its pieces, whatever the sender has reported.
    RETURN least(done_at, s.received_from);
END
$$;

-- Since when the count of good pieces has been at least so many.
CREATE OR REPLACE FUNCTION dfjsp_internal.counted_since(operation text, pieces numeric)
RETURNS timestamptz
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT min(r.at) FROM dfjsp.reports r
            WHERE r.operation_id = operation AND r.kind = 'progress' AND r.good >= pieces
              AND r.at >= (SELECT coalesce(max(l.at), '-infinity') FROM dfjsp.reports l
                           WHERE l.operation_id = operation AND l.kind = 'progress'
                             AND l.good < pieces));
END
$$;

-- The seconds of a receiver's `length` on a machine that do not need its sender's last pieces.
CREATE OR REPLACE FUNCTION dfjsp_internal.seconds_before_last_pieces(
    link dfjsp_internal.sending_ahead, machine text, length numeric)
RETURNS numeric
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN greatest(length - ceil(dfjsp_internal.whole_seconds(link.receiver_id, machine)
                                  * trunc(link.pieces, 9) / trunc(link.quantity, 9)), 0);
END
$$;

-- Whether an operation that goes on at `start` would have to wait for its sender's last pieces.
CREATE OR REPLACE FUNCTION dfjsp_internal.would_run_dry(
    operation text, job text, machine text, start timestamptz, length numeric)
RETURNS boolean
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM (SELECT a AS link FROM dfjsp_internal.sending_ahead a
                     WHERE a.job_id = job AND a.receiver_id = operation OFFSET 0) a
        CROSS JOIN LATERAL (SELECT w.machine_end FROM dfjsp_internal.work w
                            WHERE w.operation_id = (a.link).sender_id OFFSET 0) s
        WHERE coalesce(s.machine_end + dfjsp_internal.seconds((a.link).transfer), 'infinity')
              > dfjsp_internal.machined_by(
                  operation, machine, start,
                  dfjsp_internal.seconds_before_last_pieces(a.link, machine, length)));
END
$$;
