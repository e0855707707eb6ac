-- dfjsp_check(): unstarted work waits for its route and its precedences.

CREATE TYPE dfjsp_internal.dependency AS (
    code text, before_id text, before_stage text, before_status text, ready_at timestamptz,
    after_id text, after_start timestamptz);

CREATE OR REPLACE FUNCTION dfjsp_internal.dependencies(work dfjsp_internal.judged[])
RETURNS dfjsp_internal.dependency[]
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    WITH steps AS (
        SELECT w.operation_id, w.job_id, w.step, w.is_rework, w.stage, w.planned_status, w.start,
               w.finish, w.transfer, w.stage IN ('planned', 'unplanned') AS unstarted
        FROM unnest(work) w
        WHERE w.stage IN ('planned', 'unplanned', 'started', 'overtaken')
    ), to_come AS (
        SELECT s.job_id, s.operation_id, s.step, s.start,
               lag(s.operation_id) OVER in_job AS previous_id
        FROM steps s WHERE s.unstarted
        WINDOW in_job AS (PARTITION BY s.job_id
                          ORDER BY s.step, s.is_rework, s.start, s.finish, s.operation_id)
    ), begun_jobs AS (
        SELECT s.operation_id, s.start, s.unstarted, lag(s.operation_id) OVER in_job AS previous_id,
               lag(s.unstarted) OVER in_job AS follows_unstarted
        FROM steps s WHERE s.job_id IN (SELECT b.job_id FROM steps b WHERE NOT b.unstarted)
        WINDOW in_job AS (PARTITION BY s.job_id
                          ORDER BY s.step, s.is_rework, s.start, s.finish, s.operation_id)
    ), last_started AS (
        SELECT DISTINCT ON (s.job_id) s.job_id, s.operation_id, s.step
        FROM steps s WHERE s.stage = 'started' AND s.finish IS NOT NULL
        ORDER BY s.job_id, s.finish DESC, s.step DESC
    ), links (code, before_id, after_id, after_start, lag) AS (
        -- A lag of NULL stands for the earlier operation's transfer.
        SELECT 'step_order', t.previous_id, t.operation_id, t.start, NULL::interval FROM to_come t
        UNION ALL
        (SELECT 'step_order', b.previous_id, b.operation_id, b.start, NULL::interval
         FROM begun_jobs b WHERE b.unstarted AND NOT b.follows_unstarted
         UNION
         SELECT 'step_order', l.operation_id, t.operation_id, t.start,
                CASE WHEN l.step > t.step THEN interval '0' END
         FROM to_come t JOIN last_started l USING (job_id) WHERE t.previous_id IS NULL)
        UNION ALL
        SELECT 'precedence', p.before_id, s.operation_id, s.start,
               make_interval(secs => ceil(date_part('epoch', p.lag)))
        FROM steps s JOIN dfjsp.precedences p ON p.after_id = s.operation_id
        WHERE s.unstarted
    )
    SELECT ARRAY(
        SELECT (l.code, b.operation_id, b.stage, b.planned_status,
                b.finish + coalesce(l.lag, b.transfer), l.after_id,
                l.after_start)::dfjsp_internal.dependency
        FROM links l JOIN steps b ON b.operation_id = l.before_id)
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_order(
    dependencies dfjsp_internal.dependency[], planned_at timestamptz)
RETURNS SETOF dfjsp_internal.finding
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT true, d.code, d.after_id,
           format('operation "%s" starts at %s, but must wait for "%s" until %s',
                  d.after_id, d.after_start, d.before_id, d.ready_at)
    FROM unnest(dependencies) d WHERE d.after_start < d.ready_at
    UNION ALL
    SELECT planned_at IS NULL OR (d.before_status IN ('scheduled', 'waiting', 'blocked')) IS TRUE,
           'follows_unplanned', d.after_id,
           format('operation "%s" is planned, but waits for "%s", which is not',
                  d.after_id, d.before_id)
    FROM unnest(dependencies) d WHERE d.before_stage = 'unplanned' AND d.after_start IS NOT NULL
$$;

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
        WHERE d.before_stage = 'unplanned' AND EXISTS (SELECT FROM dfjsp.precedences)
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
