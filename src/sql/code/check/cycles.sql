-- dfjsp_check(): work that waits for itself, by way of precedences or parts.

-- The nodes that a topological sort cannot reach: those on a cycle, and all that follows one.
CREATE OR REPLACE FUNCTION dfjsp_internal.past_a_cycle(
    tails integer[], heads integer[], nodes integer)
RETURNS SETOF integer
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    waits integer[] := array_fill(0, ARRAY[nodes]);
    first_arc integer[] := waits;
    next_arc integer[] := tails;
    free integer[];
    top integer;
    arc integer;
BEGIN
    FOR i IN 1 .. cardinality(tails) LOOP
        waits[heads[i]] := waits[heads[i]] + 1;
        next_arc[i] := first_arc[tails[i]];
        first_arc[tails[i]] := i;
    END LOOP;
    free := array_positions(waits, 0);
    top := cardinality(free);
    WHILE top > 0 LOOP
        arc := first_arc[free[top]];
        top := top - 1;
        WHILE arc > 0 LOOP
            waits[heads[arc]] := waits[heads[arc]] - 1;
            IF waits[heads[arc]] = 0 THEN
                top := top + 1;
                free[top] := heads[arc];
            END IF;
            arc := next_arc[arc];
        END LOOP;
    END LOOP;
    RETURN QUERY
    SELECT u.node::integer FROM unnest(waits) WITH ORDINALITY u (arcs, node) WHERE u.arcs > 0;
END
$$;

-- A plan cannot keep a cycle of any length in order, so only what is unplanned is searched.
CREATE OR REPLACE FUNCTION dfjsp_internal.check_cycles(dependencies dfjsp_internal.dependency[])
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH arcs AS (
        SELECT d.before_id, d.after_id FROM unnest(dependencies) d
        WHERE d.before_stage = 'unplanned'
          AND EXISTS (SELECT FROM unnest(dependencies) e WHERE e.code <> 'step_order')
    ), nodes AS (
        SELECT a.before_id AS operation_id, row_number() OVER ()::integer AS node
        FROM arcs a GROUP BY a.before_id
    ), graph AS (
        SELECT array_agg(b.node) AS tails, array_agg(a.node) AS heads,
               max(greatest(a.node, b.node)) AS nodes
        FROM arcs
        JOIN nodes b ON b.operation_id = arcs.before_id
        JOIN nodes a ON a.operation_id = arcs.after_id
        HAVING count(*) > 0
    )
    SELECT false, 'cycle', n.operation_id,
           format('operation "%s" is caught in a cycle of precedences', n.operation_id)
    FROM nodes n
    JOIN (SELECT dfjsp_internal.past_a_cycle(g.tails, g.heads, g.nodes) FROM graph g
          INTERSECT
          SELECT dfjsp_internal.past_a_cycle(g.heads, g.tails, g.nodes) FROM graph g) c (node)
        USING (node)
$$;
