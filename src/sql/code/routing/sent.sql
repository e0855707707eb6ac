-- Completes and checks the rows that one statement sent to dfjsp.routing.

-- A row without an operation_id gets that of its step, or a new one. Numbers lose their trailing
-- zeros, so that equal ones read the same.
CREATE OR REPLACE FUNCTION dfjsp_internal.complete_routing(written dfjsp_internal.routing_rows[])
RETURNS dfjsp_internal.routing_rows[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        SELECT (w.order_id, w.order_name, w.order_fitter_id, w.job_id, w.job_name, w.category,
                w.release_at, w.due_at, w.urgent, w.on_hold, w.fitter_id,
                coalesce(w.operation_id, o.operation_id, w.job_id || '/' || w.step),
                w.step, w.operation_name, w.fitting, w.transfer, w.family, w.operation_urgent,
                w.machine_id, w.machine_name, w.work_center, w.duration, w.batch,
                trim_scale(w.quantity), trim_scale(w.weight), w.part_of, w.part_of_step,
                w.cancelled, w.per_piece, w.setup, trim_scale(w.send_ahead),
                w.operation_release_at, w.may_pause, w.bad_length, w.padded_key,
                coalesce(w.operation_id, o.operation_id) IS NULL)::dfjsp_internal.routing_rows
        FROM unnest(written) w
        LEFT JOIN dfjsp.operations o
          ON o.job_id = w.job_id AND o.step = w.step AND o.rework_of IS NULL);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_malformed_rows(sent dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM CASE
        WHEN f.missing IS NOT NULL THEN dfjsp_internal.refuse_routing(
            s.job_id, s.step, s.operation_id, 'not_null_violation', 'has no ' || f.missing,
            'Each row needs a job_id, a step, and a machine_id or a work_center. '
            'An order''s name or fitter needs its order_id.')
        WHEN s.bad_length IS NOT NULL THEN dfjsp_internal.refuse_routing(
            s.job_id, s.step, s.operation_id, 'invalid_parameter_value', 'has the ' || s.bad_length,
            'Give hours, such as 2.5, or an interval, such as "2 hours 30 minutes" or "2:30".')
        WHEN s.padded_key IS NOT NULL THEN dfjsp_internal.refuse_routing(
            s.job_id, s.step, s.operation_id, 'check_violation',
            format('has white space around the key "%s"', s.padded_key),
            'Remove it, for example with trim().')
        ELSE dfjsp_internal.refuse_routing(
            s.job_id, s.step, s.operation_id, 'check_violation', f.bad_value,
            'Correct the value, or leave it empty to keep what is stored.') END
    FROM unnest(sent) s, LATERAL (SELECT
        CASE WHEN s.job_id IS NULL THEN 'job_id'
             WHEN s.step IS NULL THEN 'step'
             WHEN coalesce(s.machine_id, s.work_center) IS NULL THEN 'machine_id or work_center'
             WHEN s.order_id IS NULL AND coalesce(s.order_name, s.order_fitter_id) IS NOT NULL
                 THEN 'order_id' END,
        CASE WHEN s.quantity NOT BETWEEN 1e-6 AND 1e9
                 THEN 'has the quantity ' || s.quantity || ', which is not a millionth to a billion'
             WHEN s.send_ahead NOT BETWEEN 1e-6 AND 1e9
                 THEN 'has the send_ahead ' || s.send_ahead
                      || ', which is not a millionth to a billion'
             WHEN s.weight NOT BETWEEN 0 AND 1e6
                 THEN 'has the weight ' || s.weight || ', which is not 0 to a million'
             WHEN s.part_of = s.job_id THEN 'makes its job a part of itself' END
    ) f (missing, bad_value)
    WHERE coalesce(f.missing, s.bad_length, s.padded_key, f.bad_value) IS NOT NULL;
END
$$;

-- One row for each value of the keys, with the facts that any row gives, and NULL elsewhere. Rows
-- without a key are passed over. Two that disagree are refused, as rows of the subject.
CREATE OR REPLACE FUNCTION dfjsp_internal.merge_routing(
    sent dfjsp_internal.routing_rows[], subject text, keys text[], facts text[])
RETURNS dfjsp_internal.routing_rows[]
LANGUAGE c STABLE STRICT SET search_path = pg_catalog, pg_temp
AS 'MODULE_PATHNAME', 'dfjsp_merge_routing';

-- What a statement says of each thing. Choices are by machine, or else by work centre.
CREATE TYPE dfjsp_internal.order_book AS (
    orders dfjsp_internal.routing_rows[], jobs dfjsp_internal.routing_rows[],
    operations dfjsp_internal.routing_rows[], choices dfjsp_internal.routing_rows[],
    work_centers dfjsp_internal.routing_rows[], machines dfjsp_internal.routing_rows[]);

CREATE OR REPLACE FUNCTION dfjsp_internal.gather_order_book(sent dfjsp_internal.routing_rows[])
RETURNS dfjsp_internal.order_book
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    book dfjsp_internal.order_book;
BEGIN
    book.orders := dfjsp_internal.merge_routing(
        sent, 'order "%s"', '{order_id}', '{order_name,order_fitter_id}');
    book.jobs := dfjsp_internal.merge_routing(
        sent, 'job "%s"', '{job_id}',
        '{order_id,job_name,category,release_at,due_at,urgent,on_hold,fitter_id,'
        'quantity,weight,part_of,part_of_step,cancelled}');
    PERFORM dfjsp_internal.merge_routing(
        sent, 'job "%s" at step %s', '{job_id,step}', '{operation_id}');
    book.operations := dfjsp_internal.merge_routing(
        sent, 'operation "%s"', '{operation_id}',
        '{job_id,step,operation_name,fitting,transfer,family,operation_urgent,'
        'send_ahead,operation_release_at,may_pause}');
    book.choices := dfjsp_internal.merge_routing(
        sent, 'operation "%s" on "%s"', '{operation_id,machine_id}',
        '{job_id,step,duration,per_piece,setup}');
    book.work_centers := dfjsp_internal.merge_routing(
        ARRAY(SELECT s FROM unnest(sent) s WHERE s.machine_id IS NULL),
        'operation "%s" on "%s"', '{operation_id,work_center}',
        '{job_id,step,duration,per_piece,setup}');
    book.machines := dfjsp_internal.merge_routing(
        sent, 'machine "%s"', '{machine_id}', '{machine_name,work_center}');
    RETURN book;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_taken_keys(sent dfjsp_internal.routing_rows[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id, 'unique_violation',
        CASE WHEN o.rework_of IS NOT NULL THEN format('names the rework of "%s"', o.rework_of)
             ELSE format('has the id of step %s of job "%s"', o.step, o.job_id) END,
        'Give an operation_id that is unique in the shop.')
    FROM unnest(sent) s
    JOIN dfjsp.operations o USING (operation_id)
    WHERE o.job_id <> s.job_id OR o.rework_of IS NOT NULL OR s.id_is_made_up;

    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id, 'unique_violation',
        format('takes the step of operation "%s"', o.operation_id),
        'Delete that operation first, or give it another step in the same statement.')
    FROM unnest(sent) s
    JOIN dfjsp.operations o USING (job_id, step)
    WHERE o.rework_of IS NULL AND o.operation_id <> s.operation_id
      AND NOT EXISTS (SELECT FROM unnest(sent) moved WHERE moved.operation_id = o.operation_id);
END
$$;
