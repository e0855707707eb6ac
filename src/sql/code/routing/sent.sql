-- Parses and checks the rows that one statement sent to dfjsp.routing.

CREATE TYPE dfjsp_internal.sent_row AS (
    order_id text, order_name text, order_fitter_id text,
    job_id text, job_name text, category text, release_at timestamptz, due_at timestamptz,
    urgent boolean, on_hold boolean, fitter_id text,
    operation_id text, step integer, operation_name text, fitting interval, transfer interval,
    family text, operation_urgent boolean,
    machine_id text, machine_name text, work_center text, duration interval,
    quantity numeric, weight numeric, part_of text, part_of_step integer, cancelled boolean,
    per_piece interval, setup interval,
    send_ahead numeric, operation_release_at timestamptz, may_pause boolean,
    bad_length text, id_is_made_up boolean);

-- Gives a length, or the cause of there being none.
CREATE OR REPLACE FUNCTION dfjsp_internal.parse_length(
    written text, OUT length interval, OUT cause text)
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    BEGIN
        -- "1,500" is not taken: it is one and a half hours in some countries only.
        IF written ~ E'^\\s*[-+]?([0-9]+,[0-9]{1,2}|[0-9]*[.]?[0-9]+[.]?([eE][-+]?[0-9]+)?)\\s*$'
        THEN
            length := replace(written, ',', '.')::float8 * interval '1 hour';
        ELSIF written !~ E'\\S' THEN
            RETURN;
        ELSIF written ~ ',' THEN
            cause := 'has an ambiguous comma';
        ELSE
            length := written::interval;
            -- PostgreSQL reads the end of "1h30" as seconds.
            IF length <> '0' AND written ~ E'(^|[^0-9:.])[0-9.]+\\W*$'
               AND written !~ E':[0-9.]+\\s*$' THEN
                cause := 'ends in a number without a unit';
            END IF;
        END IF;
    EXCEPTION WHEN data_exception THEN
        cause := 'is not a length of time';
    END;

    IF NOT dfjsp_internal.is_length(length) THEN
        cause := 'is not 0 to 3650 days without months';
    END IF;
    length := CASE WHEN cause IS NULL THEN date_part('epoch', length) * interval '1 second' END;
END
$$;

-- Empty text counts as NULL. Each spelling of a length is parsed once.
CREATE OR REPLACE FUNCTION dfjsp_internal.parse_routing(written dfjsp_internal.routing_rows[])
RETURNS dfjsp_internal.sent_row[]
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ARRAY(
        WITH lengths AS MATERIALIZED (
            SELECT l.spelling, dfjsp_internal.parse_length(l.spelling) AS parsed
            FROM (SELECT DISTINCT unnest(ARRAY[w.fitting, w.transfer, w.duration,
                                               w.per_piece, w.setup]) AS spelling
                  FROM unnest(written) w) l
            WHERE l.spelling IS NOT NULL)
        SELECT (nullif(w.order_id, ''), nullif(w.order_name, ''), nullif(w.order_fitter_id, ''),
                nullif(w.job_id, ''), nullif(w.job_name, ''), nullif(w.category, ''), w.release_at,
                w.due_at, w.urgent, w.on_hold, nullif(w.fitter_id, ''),
                coalesce(nullif(w.operation_id, ''), o.operation_id,
                         nullif(w.job_id, '') || '/' || w.step),
                w.step, nullif(w.operation_name, ''), (f.parsed).length, (t.parsed).length,
                nullif(w.family, ''), w.operation_urgent,
                nullif(w.machine_id, ''), nullif(w.machine_name, ''), nullif(w.work_center, ''),
                (d.parsed).length,
                trim_scale(w.quantity), trim_scale(w.weight), nullif(w.part_of, ''),
                w.part_of_step, w.cancelled, (p.parsed).length, (u.parsed).length,
                trim_scale(w.send_ahead), w.operation_release_at, w.may_pause,
                coalesce('duration "' || w.duration || '", which ' || (d.parsed).cause,
                         'fitting "' || w.fitting || '", which ' || (f.parsed).cause,
                         'transfer "' || w.transfer || '", which ' || (t.parsed).cause,
                         'per_piece "' || w.per_piece || '", which ' || (p.parsed).cause,
                         'setup "' || w.setup || '", which ' || (u.parsed).cause),
                concat(w.operation_id, o.operation_id) = '')::dfjsp_internal.sent_row
        FROM unnest(written) w
        LEFT JOIN lengths f ON f.spelling = w.fitting
        LEFT JOIN lengths t ON t.spelling = w.transfer
        LEFT JOIN lengths d ON d.spelling = w.duration
        LEFT JOIN lengths p ON p.spelling = w.per_piece
        LEFT JOIN lengths u ON u.spelling = w.setup
        LEFT JOIN dfjsp.operations o
          ON o.job_id = w.job_id AND o.step = w.step AND o.rework_of IS NULL);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_malformed_rows(sent dfjsp_internal.sent_row[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    blanks text := E' \t\r\n';
BEGIN
    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id, 'not_null_violation',
        'has no ' || missing, 'Each row needs a job_id, a step, and a machine_id or a work_center. '
                              'An order''s name or fitter needs its order_id.')
    FROM unnest(sent) s, LATERAL (SELECT CASE
        WHEN s.job_id IS NULL THEN 'job_id'
        WHEN s.step IS NULL THEN 'step'
        WHEN coalesce(s.machine_id, s.work_center) IS NULL THEN 'machine_id or work_center'
        WHEN s.order_id IS NULL AND coalesce(s.order_name, s.order_fitter_id) IS NOT NULL
            THEN 'order_id' END) m (missing)
    WHERE missing IS NOT NULL;

    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id,
        'invalid_parameter_value', 'has the ' || s.bad_length,
        'Give hours, such as 2.5, or an interval, such as "2 hours 30 minutes" or "2:30".')
    FROM unnest(sent) s WHERE s.bad_length IS NOT NULL;

    PERFORM dfjsp_internal.refuse_routing(s.job_id, s.step, s.operation_id, 'check_violation',
        cause, 'Correct the value, or leave it empty to keep what is stored.')
    FROM unnest(sent) s, LATERAL (SELECT CASE
        WHEN s.quantity NOT BETWEEN 1e-6 AND 1e9
            THEN format('has the quantity %s, which is not a millionth to a billion', s.quantity)
        WHEN s.send_ahead NOT BETWEEN 1e-6 AND 1e9
            THEN format('has the send_ahead %s, which is not a millionth to a billion',
                        s.send_ahead)
        WHEN s.weight NOT BETWEEN 0 AND 1e6
            THEN format('has the weight %s, which is not 0 to a million', s.weight)
        WHEN s.part_of = s.job_id THEN 'makes its job a part of itself' END) v (cause)
    WHERE cause IS NOT NULL;

    -- A stray space would quietly make a second job or machine. So would a no-break space, or the
    -- byte-order mark of a file without a header.
    IF getdatabaseencoding() = 'UTF8' THEN
        blanks := blanks || chr(160) || chr(65279);
    END IF;
    PERFORM dfjsp_internal.refuse_routing(k.job_id, k.step, k.operation_id, 'check_violation',
        format('has white space around the key "%s"', k.id), 'Remove it, for example with trim().')
    FROM (SELECT s.job_id, s.step, s.operation_id,
                 unnest(ARRAY[s.order_id, s.order_fitter_id, s.job_id, s.fitter_id, s.operation_id,
                              s.machine_id, s.work_center, s.family, s.part_of]) AS id
          FROM unnest(sent) s) k
    WHERE k.id <> btrim(k.id, blanks);
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_two_values(
    subject text, column_names text[], least_values text[], greatest_values text[]) RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    FOR n IN 1 .. cardinality(column_names) LOOP
        IF least_values[n] <> greatest_values[n] THEN
            RAISE cardinality_violation USING
                MESSAGE = format('routing rows give %s two values of %s: "%s" and "%s"',
                                 subject, column_names[n], least_values[n], greatest_values[n]),
                HINT = 'Give the same value in each row, or give it in one row only.';
        END IF;
    END LOOP;
END
$$;

-- Two rows must not say different things of one order, job, operation or machine.
CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_contradictions(sent dfjsp_internal.sent_row[])
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    PERFORM dfjsp_internal.refuse_two_values(subject, column_names::text[], low, high)
    FROM (
        SELECT format('order "%s"', order_id), '{order_name,order_fitter_id}',
               ARRAY[min(order_name), min(order_fitter_id)],
               ARRAY[max(order_name), max(order_fitter_id)]
        FROM unnest(sent) GROUP BY order_id
        UNION ALL
        SELECT format('job "%s"', job_id),
               '{order_id,job_name,category,release_at,due_at,urgent,on_hold,fitter_id,'
               'quantity,weight,part_of,part_of_step,cancelled}',
               ARRAY[min(order_id), min(job_name), min(category), min(release_at)::text,
                     min(due_at)::text, bool_and(urgent)::text, bool_and(on_hold)::text,
                     min(fitter_id), min(quantity)::text, min(weight)::text, min(part_of),
                     min(part_of_step)::text, bool_and(cancelled)::text],
               ARRAY[max(order_id), max(job_name), max(category), max(release_at)::text,
                     max(due_at)::text, bool_or(urgent)::text, bool_or(on_hold)::text,
                     max(fitter_id), max(quantity)::text, max(weight)::text, max(part_of),
                     max(part_of_step)::text, bool_or(cancelled)::text]
        FROM unnest(sent) GROUP BY job_id HAVING count(*) > 1
        UNION ALL
        SELECT format('job "%s" at step %s', job_id, step), '{operation_id}',
               ARRAY[min(operation_id)], ARRAY[max(operation_id)]
        FROM unnest(sent) GROUP BY job_id, step HAVING count(*) > 1
        UNION ALL
        SELECT format('operation "%s"', operation_id),
               '{job_id,step,operation_name,fitting,transfer,family,operation_urgent,'
               'send_ahead,operation_release_at,may_pause}',
               ARRAY[min(job_id), min(step)::text, min(operation_name), min(fitting)::text,
                     min(transfer)::text, min(family), bool_and(operation_urgent)::text,
                     min(send_ahead)::text, min(operation_release_at)::text,
                     bool_and(may_pause)::text],
               ARRAY[max(job_id), max(step)::text, max(operation_name), max(fitting)::text,
                     max(transfer)::text, max(family), bool_or(operation_urgent)::text,
                     max(send_ahead)::text, max(operation_release_at)::text,
                     bool_or(may_pause)::text]
        FROM unnest(sent) GROUP BY operation_id HAVING count(*) > 1
        UNION ALL
        SELECT format('operation "%s" on "%s"', operation_id, coalesce(machine_id, work_center)),
               '{duration,per_piece,setup}',
               ARRAY[min(duration)::text, min(per_piece)::text, min(setup)::text],
               ARRAY[max(duration)::text, max(per_piece)::text, max(setup)::text]
        FROM unnest(sent)
        GROUP BY operation_id, coalesce(machine_id, work_center), machine_id IS NULL
        HAVING count(*) > 1
        UNION ALL
        SELECT format('machine "%s"', machine_id), '{machine_name,work_center}',
               ARRAY[min(machine_name), min(work_center)],
               ARRAY[max(machine_name), max(work_center)]
        FROM unnest(sent) WHERE machine_id IS NOT NULL GROUP BY machine_id
    ) ranges (subject, column_names, low, high)
    WHERE low <> high;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_taken_keys(sent dfjsp_internal.sent_row[])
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
