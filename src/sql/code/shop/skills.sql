-- Who has which skill, and what each piece of work needs.

CREATE OR REPLACE VIEW dfjsp_internal.skilled AS
SELECT r.resource_id AS skill, r.resource_id, r.kind, r.capacity, r.calendar_id
FROM dfjsp.resources r
UNION ALL
SELECT s.skill, r.resource_id, r.kind, r.capacity, r.calendar_id
FROM dfjsp.skills s JOIN dfjsp.resources r USING (resource_id) WHERE s.skill <> s.resource_id;

CREATE OR REPLACE FUNCTION dfjsp_internal.refuse_mixed_skills() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp SET jit = off AS $$
DECLARE
    bad record;
BEGIN
    SELECT s.skill, min(s.resource_id) FILTER (WHERE s.kind = 'operator') AS operator_id,
           min(s.resource_id) FILTER (WHERE s.kind = 'tool') AS tool_id
    INTO bad
    FROM dfjsp_internal.skilled s
    WHERE s.skill = ANY (ARRAY(
        SELECT DISTINCT o.skill FROM dfjsp_internal.skilled o
        WHERE o.resource_id = ANY (ARRAY(SELECT w.resource_id FROM written w))))
    GROUP BY s.skill HAVING count(DISTINCT s.kind) > 1 ORDER BY s.skill COLLATE "C" LIMIT 1;
    IF FOUND THEN
        RAISE check_violation USING
            MESSAGE = format('skill "%s" would be of two kinds', bad.skill),
            DETAIL = format('Operator "%s" has it, and so does tool "%s".',
                            bad.operator_id, bad.tool_id),
            HINT = 'Give the two different skills. A resource''s own id is a skill too.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER check_inserted_kinds AFTER INSERT ON dfjsp.skills
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.refuse_mixed_skills();
CREATE OR REPLACE TRIGGER check_updated_kinds AFTER UPDATE ON dfjsp.skills
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.refuse_mixed_skills();
CREATE OR REPLACE TRIGGER check_inserted_kinds AFTER INSERT ON dfjsp.resources
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.refuse_mixed_skills();
CREATE OR REPLACE TRIGGER check_updated_kinds AFTER UPDATE ON dfjsp.resources
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.refuse_mixed_skills();

-- A resource's id is a skill too, so a new one is carried into every place where either stands.
-- The operations are locked before their bookings, as a run does, so that the two cannot deadlock.
CREATE OR REPLACE FUNCTION dfjsp_internal.rename_resource() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    was CONSTANT text := OLD.resource_id;
    now CONSTANT text := NEW.resource_id;
BEGIN
    PERFORM FROM dfjsp.operations o
    WHERE o.operation_id IN (SELECT b.operation_id FROM dfjsp_internal.booked b
                             WHERE was IN (b.resource_id, b.skill)) FOR NO KEY UPDATE;
    UPDATE dfjsp_internal.booked b SET resource_id = now WHERE b.resource_id = was;
    UPDATE dfjsp_internal.booked b SET skill = now WHERE b.skill = was;
    UPDATE dfjsp.operations o SET operator = now WHERE o.operator = was AND o.settled IS NOT TRUE;
    UPDATE dfjsp.needs n SET skill = now WHERE n.skill = was;
    UPDATE dfjsp.skills s SET skill = now
    WHERE s.skill = was AND NOT EXISTS (SELECT FROM dfjsp.skills t
                                        WHERE t.resource_id = s.resource_id AND t.skill = now);
    UPDATE dfjsp_internal.run_keys k
    SET resource_ids = array_replace(k.resource_ids, was, now),
        skills = array_replace(k.skills, was, now)
    WHERE k.run_id IN (SELECT r.run_id FROM dfjsp.runs r FOR KEY SHARE SKIP LOCKED)
      AND was = ANY (k.resource_ids);
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_plan AFTER UPDATE OF resource_id ON dfjsp.resources
    FOR EACH ROW WHEN (NEW.resource_id <> OLD.resource_id)
    EXECUTE FUNCTION dfjsp_internal.rename_resource();
