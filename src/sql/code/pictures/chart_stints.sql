-- Work that has been paused, cut into what was really worked and what is still to come.

CREATE OR REPLACE FUNCTION dfjsp_internal.pause_reason(operation text, paused_at timestamptz)
RETURNS text
LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp SET enable_nestloop = on AS $$
BEGIN
    RETURN (SELECT r.reason FROM dfjsp.reports r
            WHERE r.operation_id = operation AND r.kind = 'pause' AND r.at = paused_at
              AND r.reason IS NOT NULL
            ORDER BY r.report_id DESC LIMIT 1);
END
$$;

-- Adds a bar for each stint that a pause had ended by `as_of`. The operation's own bar is then its
-- last stint, or the rest that is planned. Its `paused_at` is the pause before it.
CREATE OR REPLACE FUNCTION dfjsp_internal.in_stints(bars dfjsp_internal.bar[], as_of timestamptz)
RETURNS dfjsp_internal.bar[]
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    cut dfjsp_internal.bar[];
    paused text[];
    b dfjsp_internal.bar;
    past dfjsp_internal.bar;
    s record;
BEGIN
    IF NOT EXISTS (SELECT FROM dfjsp_internal.stints) THEN
        RETURN bars;
    END IF;
    FOR b IN SELECT * FROM unnest(bars) w
             WHERE w.status <> 'scheduled'
               AND EXISTS (SELECT FROM dfjsp_internal.stints t
                           WHERE t.operation_id = w.operation_id)
    LOOP
        FOR s IN SELECT t.*, lead(t.place) OVER (ORDER BY t.place) IS NULL AS is_last
                 FROM dfjsp_internal.stints t JOIN dfjsp.operations o USING (operation_id)
                 WHERE t.operation_id = b.operation_id AND t.starts_at <= as_of
                   -- A stored plan may hold an attempt that a later run voided.
                   AND t.starts_at >= least(o.actual_start,
                                            CASE WHEN b.status = 'running' THEN b.starts_at END)
                 ORDER BY t.place
        LOOP
            IF s.is_last AND b.status IN ('running', 'finished') THEN
                b.starts_at := least(s.starts_at, b.machine_end);
                -- It may have been finished while it was paused.
                IF b.machined AND s.ends_at <= as_of THEN
                    b.machine_id := coalesce(s.machine_id, b.machine_id);
                    b.machine_end := least(s.ends_at, b.machine_end);
                END IF;
            ELSIF s.ends_at BETWEEN s.starts_at AND as_of THEN
                b.paused_at := s.ends_at;
                b.reason := dfjsp_internal.pause_reason(b.operation_id, s.ends_at);
                IF b.status = 'waiting' THEN
                    b.status := 'paused';
                END IF;
                past := (b.operation_id, b.job_id, b.step, b.name, b.status, b.priority,
                         s.machine_id, NULL, s.starts_at, s.ends_at, NULL, NULL, s.ends_at, true,
                         0, NULL, NULL, NULL, NULL, s.place, b.paused_at, b.reason, NULL);
                cut := cut || past;
            END IF;
        END LOOP;
        cut := cut || b;
        paused := paused || b.operation_id;
    END LOOP;
    RETURN cut || ARRAY(SELECT w FROM unnest(bars) w
                        WHERE w.operation_id NOT IN (SELECT unnest(paused)));
END
$$;
