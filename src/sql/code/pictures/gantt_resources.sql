-- The rows of the Gantt chart's operators and tools, under those of the machines.

-- Only those with bookings get a row. The first row is at `top`.
CREATE OR REPLACE FUNCTION dfjsp_internal.lay_out_resources(
    booked dfjsp_internal.bar[], top integer)
RETURNS dfjsp_internal.chart_row[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT ARRAY(
        SELECT (r.resource_id,
                concat_ws(' ', r.resource_id, nullif(r.name, r.resource_id),
                          '(' || trim_scale(nullif(r.capacity, 1)) || ')'),
                r.calendar_id, top + sum(h.height) OVER (ORDER BY r.place) - h.height, h.height,
                h.lane_height, true)::dfjsp_internal.chart_row
        FROM dfjsp_internal.chart_resources r
        JOIN (SELECT machine_id, max(lane) + 1 AS lanes
              FROM unnest(booked) GROUP BY machine_id) used ON used.machine_id = r.resource_id
        CROSS JOIN LATERAL dfjsp_internal.row_height(used.lanes) h
        ORDER BY r.place)
$$;

-- It stands in the `height` that is left free above the first row.
CREATE OR REPLACE FUNCTION dfjsp_internal.draw_resource_heading(
    f dfjsp_internal.frame, first_row dfjsp_internal.chart_row, height integer)
RETURNS text
LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT format('<g transform="translate(0 %s)"><rect width="100%%" height="%s" fill="#fff"/>'
                  '<text class="period" x="12" y="20">Operators and tools</text>'
                  '<g transform="translate(160 6)">%s</g><path class="rule" d="M12 %sH%s"/></g>',
                  f.y + first_row.y - height + 1, height - 1,
                  dfjsp_internal.asset('resource_legend.svg'), height - 1, f.x + f.width)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.draw_bookings(
    f dfjsp_internal.frame, chart_rows dfjsp_internal.chart_row[], booked dfjsp_internal.bar[],
    bars dfjsp_internal.bar[])
RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp SET enable_nestloop = off AS $$
    SELECT string_agg(format(
        '<g class="work booking %s"><title>%s</title>%s</g>',
        CASE WHEN k.priority IN ('urgent', 'rework', 'delayed') THEN k.priority ELSE 'normal' END,
        dfjsp_internal.escape_text(concat_ws(E'\n',
            concat_ws(' ', k.operation_id, k.name),
            CASE k.activity WHEN 'setup' THEN 'Setup on ' ELSE 'Machining on ' END || b.machine_id,
            concat_ws(' ', 'Takes', trim_scale(nullif(k.amount, 1)) || ' of', k.machine_id,
                      'as ' || nullif(k.skill, k.machine_id)),
            dfjsp_internal.clock_text(k.starts_at) || ' to ' ||
                dfjsp_internal.clock_text(k.ends_at))),
        dfjsp_internal.draw_work(f, k, j.order_id, false, k.activity, k.starts_at, k.ends_at,
                                 r.y + 4 + k.lane * r.lane_height, r.lane_height - 2)),
        E'\n' ORDER BY r.y, k.starts_at, k.lane)
    FROM unnest(booked) k
    JOIN unnest(chart_rows) r ON r.machine_id = k.machine_id
    JOIN unnest(bars) b ON b.operation_id = k.operation_id AND b.stint IS NULL
    JOIN dfjsp.jobs j ON j.job_id = k.job_id
$$;
