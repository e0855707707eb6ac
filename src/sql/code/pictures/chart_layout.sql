-- Where a chart puts its machines, and its bars within their rows.

-- Work at the same time on one machine, as at a subcontractor, goes into lanes of its row.
CREATE OR REPLACE FUNCTION dfjsp_internal.assign_lanes(bars dfjsp_internal.bar[])
RETURNS SETOF dfjsp_internal.bar
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    max_lanes CONSTANT integer := 80;
    bar dfjsp_internal.bar;
    machine text;
    free_at timestamptz[];
BEGIN
    FOR bar IN
        SELECT * FROM unnest(bars) b
        ORDER BY b.machine_id COLLATE "C", b.starts_at, b.machine_end, b.operation_id COLLATE "C",
                 b.skill COLLATE "C", b.stint
    LOOP
        IF bar.machine_id IS DISTINCT FROM machine THEN
            machine := bar.machine_id;
            free_at := '{}';
        END IF;
        WHILE free_at[bar.lane + 1] > bar.starts_at LOOP
            bar.lane := bar.lane + 1;
        END LOOP;
        IF bar.lane = max_lanes THEN
            bar.lane := array_position(free_at, (SELECT min(t) FROM unnest(free_at) t)) - 1;
        END IF;
        free_at[bar.lane + 1] := greatest(free_at[bar.lane + 1], bar.machine_end);
        RETURN NEXT bar;
    END LOOP;
END
$$;

-- A key to sort by, which puts M2 before M10.
CREATE OR REPLACE FUNCTION dfjsp_internal.natural_order(id text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT regexp_replace(regexp_replace(id, '[0-9]+', E'000000000\\&', 'g'),
                          '0*([0-9]{10})', E'\\1', 'g')
$$;

-- Machines, then subcontractors, then fitters; by work centre.
CREATE OR REPLACE VIEW dfjsp_internal.chart_machines AS
SELECT m.*,
       row_number() OVER (
           ORDER BY array_position('{machine,subcontractor,fitter}', m.kind),
                    m.work_center COLLATE "C",
                    dfjsp_internal.natural_order(m.machine_id) COLLATE "C",
                    m.machine_id COLLATE "C") - 1 AS place
FROM dfjsp.machines m;
