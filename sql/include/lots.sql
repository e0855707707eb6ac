\set ECHO none
-- The words for stories about quantities.

-- Turns each duration of the job into the time for one of its pieces.
CREATE PROCEDURE lot(id text, route text, quantity numeric, send_ahead numeric = NULL,
                     due text = NULL)
LANGUAGE plpgsql AS $$
BEGIN
    CALL job(id, route, due);
    UPDATE dfjsp.jobs j SET quantity = lot.quantity WHERE j.job_id = id;
    UPDATE dfjsp.operations o SET send_ahead = lot.send_ahead WHERE o.job_id = id;
    UPDATE dfjsp.operation_machines m SET per_piece = m.duration, duration = '0'
    WHERE m.operation_id LIKE id || '/%';
END
$$;

-- The place of what is left of paused work: '[setup 13:00, ]mill 14:00-22:00'.
CREATE PROCEDURE expect_rest(id text, wanted text) LANGUAGE plpgsql AS $$
DECLARE
    o dfjsp.operations := (SELECT p FROM dfjsp.operations p WHERE p.operation_id = id);
BEGIN
    CALL compare(id, concat_ws(', ', 'setup ' || said(o.proposed_setup_start),
                               o.proposed_machine_id || ' ' || said(o.proposed_resume) || '-' ||
                                   said(o.proposed_machine_end)), wanted);
END
$$;

\if :{?retold}
\else
\set ECHO all
\endif
