-- When operators and tools are there, and so when work that needs them can go on.

-- By the absences that begin before `known`, or by all.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_present(
    resources text[], since timestamptz, until timestamptz, known timestamptz DEFAULT NULL)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    -- Working time is dear, and many people share a calendar.
    RETURN (
        SELECT coalesce(range_agg(c.open - (
                   SELECT coalesce(range_agg(tstzrange(a.starts_at, a.ends_at)), '{}')
                   FROM dfjsp.absences a
                   WHERE a.resource_id = id AND a.starts_at < least(until, known))), '{}')
        FROM (SELECT dfjsp_internal.working_time(r.calendar_id, since, until) AS open,
                     array_agg(r.resource_id) AS ids
              FROM dfjsp.resources r WHERE r.resource_id = ANY (resources)
              GROUP BY r.calendar_id) c, unnest(c.ids) id);
END
$$;

-- The skills that a phase needs on a machine, and who or what has each.
CREATE OR REPLACE FUNCTION dfjsp_internal.skills_needed(operation text, machine text, activity text)
RETURNS TABLE (skill text, amount numeric, kind text, resources text[])
LANGUAGE plpgsql STABLE ROWS 2 SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN QUERY
    SELECT n.skill, n.amount, s.kind, s.resources
    FROM (SELECT n.skill, sum(trunc(n.amount, 9)) AS amount
          FROM (SELECT * FROM dfjsp.needs n
                WHERE n.operation_id = operation AND coalesce(n.machine_id, machine) = machine
                UNION ALL
                SELECT * FROM dfjsp.needs n
                WHERE n.operation_id IS NULL AND n.machine_id = machine) n
          WHERE n.during IN ('both', activity) GROUP BY n.skill) n
    CROSS JOIN LATERAL (SELECT min(s.kind) AS kind, array_agg(s.resource_id) AS resources
                        FROM dfjsp_internal.skilled s WHERE s.skill = n.skill) s;
END
$$;

-- The part of `open` in which someone or something with each skill of the phase is there, free or
-- not: started work is served first.
CREATE OR REPLACE FUNCTION dfjsp_internal.time_served(
    operation text, machine text, activity text, open tstzmultirange,
    known timestamptz DEFAULT NULL)
RETURNS tstzmultirange
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN open * coalesce((
        SELECT range_intersect_agg(
                   dfjsp_internal.time_present(n.resources, lower(open), upper(open), known))
        FROM dfjsp_internal.skills_needed(operation, machine, activity) n
        WHERE n.resources IS NOT NULL), open);
END
$$;
