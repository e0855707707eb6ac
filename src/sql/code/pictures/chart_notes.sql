-- What the pictures say of pieces and routes. It is all as it stands now, in a stored plan too.

CREATE TYPE dfjsp_internal.chart_note AS (
    operation_id text, pieces text, counted_at timestamptz,
    good_share double precision, scrap_share double precision, -- of the pieces to make
    release_at timestamptz, send_ahead numeric, may_pause boolean);

CREATE OR REPLACE FUNCTION dfjsp_internal.amount_text(amount numeric) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN trim_scale(trunc(amount, 9));
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.count_text(pieces numeric) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN dfjsp_internal.amount_text(pieces)
           || CASE pieces WHEN 1 THEN ' piece' ELSE ' pieces' END;
END
$$;

-- A note for each of these operations that has something to say.
CREATE OR REPLACE FUNCTION dfjsp_internal.chart_notes(operation_ids text[])
RETURNS dfjsp_internal.chart_note[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
    SELECT ARRAY(
        SELECT (o.operation_id,
                CASE WHEN o.good IS NOT NULL
                     THEN concat_ws(', ',
                          format('%s of %s done', dfjsp_internal.amount_text(o.good),
                                 dfjsp_internal.count_text(p.to_make)),
                          dfjsp_internal.amount_text(nullif(o.scrap, 0)) || ' scrapped',
                          CASE WHEN o.actual_machine_end IS NULL
                               THEN dfjsp_internal.amount_text(p.pieces_left) || ' left' END)
                     WHEN p.to_make <> p.quantity
                     THEN format('%s of the %s ordered', dfjsp_internal.count_text(p.to_make),
                                 dfjsp_internal.amount_text(p.quantity))
                     WHEN p.quantity <> 1 THEN dfjsp_internal.count_text(p.quantity) END,
                o.progress_at,
                -- Of work that is over, only the scrap still matters.
                CASE WHEN o.actual_machine_end IS NULL OR o.scrap > 0
                     THEN round(o.good / t.total, 3) END,
                ceil(1000 * o.scrap / t.total) / 1000,
                o.release_at, CASE WHEN o.fitting = '0' THEN o.send_ahead END,
                o.may_pause)::dfjsp_internal.chart_note
        FROM dfjsp.operations o
        CROSS JOIN LATERAL (SELECT * FROM dfjsp_internal.pieces p
                            WHERE p.operation_id = o.operation_id OFFSET 0) p
        CROSS JOIN LATERAL (SELECT nullif(greatest(p.to_make, o.good + o.scrap), 0)) t (total)
        WHERE o.operation_id = ANY (operation_ids)
          AND (NOT o.may_pause OR num_nonnulls(o.good, o.release_at, o.send_ahead) > 0
               OR o.job_id IN (SELECT job_id FROM dfjsp.jobs WHERE quantity <> 1)))
$$;

-- The jobs that scrap has left with too few pieces, in words such as "2 pieces short of 250".
CREATE OR REPLACE FUNCTION dfjsp_internal.short_jobs(job_ids text[])
RETURNS TABLE (job_id text, shortfall text)
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
    SELECT j.job_id,
           format('%s short of %s', dfjsp_internal.count_text(j.quantity - min(s.to_make)),
                  dfjsp_internal.amount_text(j.quantity))
    FROM dfjsp_internal.after_scrap s JOIN dfjsp.jobs j USING (job_id)
    WHERE s.job_id IN (SELECT unnest(job_ids)) AND NOT j.cancelled
    GROUP BY j.job_id HAVING min(s.to_make) < j.quantity
$$;
