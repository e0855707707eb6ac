-- jobs.part_of acts as a foreign key, and part_of_step stays with the operation that it means: the
-- assembly's first original one at that step or later. A real key would refer to its own table,
-- which pg_dump warns that it cannot order.
--
-- All of this keeps to the indexes whatever the statistics say. The index of the parts is empty in
-- a shop that has none.

-- A restore may bring the assembly later. dfjsp_check() finds one that never comes.
CREATE OR REPLACE FUNCTION dfjsp_internal.require_assembly() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    PERFORM FROM dfjsp.jobs j WHERE j.job_id = NEW.part_of FOR KEY SHARE;
    IF NOT FOUND AND NOT (TG_OP = 'INSERT' AND dfjsp_internal.is_restoring()) THEN
        RAISE foreign_key_violation USING
            MESSAGE = format('job "%s" is part of "%s", which does not exist',
                             NEW.job_id, NEW.part_of),
            HINT = 'Enter the assembly first, or in the same statement.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER require_inserted_assembly AFTER INSERT ON dfjsp.jobs FOR EACH ROW
    WHEN (NEW.part_of IS NOT NULL) EXECUTE FUNCTION dfjsp_internal.require_assembly();
CREATE OR REPLACE TRIGGER require_updated_assembly AFTER UPDATE OF part_of ON dfjsp.jobs
    FOR EACH ROW WHEN (NEW.part_of IS NOT NULL AND NEW.part_of IS DISTINCT FROM OLD.part_of)
    EXECUTE FUNCTION dfjsp_internal.require_assembly();

CREATE OR REPLACE FUNCTION dfjsp_internal.follow_assembly() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        UPDATE dfjsp.jobs p SET part_of = NEW.job_id WHERE p.part_of = OLD.job_id;
    ELSIF EXISTS (SELECT FROM dfjsp.jobs p WHERE p.part_of IS NOT NULL) THEN
        UPDATE dfjsp.jobs p SET part_of = NULL, part_of_step = NULL
        WHERE p.part_of = ANY (ARRAY(SELECT d.job_id FROM deleted d));
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_parts AFTER UPDATE OF job_id ON dfjsp.jobs FOR EACH ROW
    WHEN (NEW.job_id <> OLD.job_id) EXECUTE FUNCTION dfjsp_internal.follow_assembly();
CREATE OR REPLACE TRIGGER free_parts AFTER DELETE ON dfjsp.jobs
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.follow_assembly();

CREATE OR REPLACE FUNCTION dfjsp_internal.step_from(job_id text, step integer) RETURNS integer
LANGUAGE plpgsql STABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN (SELECT min(o.step) FROM dfjsp.operations o
            WHERE o.job_id = step_from.job_id AND o.step >= step_from.step AND o.rework_of IS NULL);
END
$$;

-- This runs before each row changes, and sees the steps that the statement has renumbered so far.
-- Steps are unique row by row, so a link that has its operation's very number cannot be taken for
-- another's. One that lies between two steps is given that number first, and one that lies beyond
-- the last step is not overtaken.
CREATE OR REPLACE FUNCTION dfjsp_internal.renumber_links() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    IF EXISTS (SELECT FROM dfjsp.jobs p WHERE p.part_of = OLD.job_id) THEN
        UPDATE dfjsp.jobs p SET part_of_step = l.new_step
        FROM (SELECT k.step,
                     CASE WHEN k.meant = OLD.step THEN NEW.step
                          WHEN k.meant IS NOT NULL THEN k.meant
                          WHEN k.step < NEW.step THEN least(NEW.step, 2147483646) + 1
                     END AS new_step
              FROM (SELECT q.part_of_step, dfjsp_internal.step_from(OLD.job_id, q.part_of_step)
                    FROM dfjsp.jobs q WHERE q.part_of = OLD.job_id
                    GROUP BY q.part_of_step) k (step, meant)) l
        WHERE p.part_of = OLD.job_id AND p.part_of_step = l.step AND l.new_step <> l.step;
    END IF;
    RETURN NEW;
END
$$;

CREATE OR REPLACE TRIGGER renumber_links BEFORE UPDATE OF step ON dfjsp.operations FOR EACH ROW
    WHEN (NEW.step <> OLD.step AND NEW.job_id = OLD.job_id AND OLD.rework_of IS NULL)
    EXECUTE FUNCTION dfjsp_internal.renumber_links();

-- A withdrawn step's links go to the next, so that a step that is later put in between does not
-- catch them. With no next step they keep their number: nothing waits until the route grows again.
CREATE OR REPLACE FUNCTION dfjsp_internal.pass_on_links(assembly_id text, withdrawn_step integer)
RETURNS void
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE dfjsp.jobs p SET part_of_step = dfjsp_internal.step_from(assembly_id, p.part_of_step)
    WHERE p.part_of = assembly_id AND p.part_of_step <= withdrawn_step
      AND dfjsp_internal.step_from(assembly_id, p.part_of_step) > withdrawn_step;
END
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.withdraw_linked_steps() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER
SET search_path = pg_catalog, pg_temp SET enable_seqscan = off SET jit = off AS $$
BEGIN
    IF TG_OP = 'UPDATE' THEN
        PERFORM dfjsp_internal.pass_on_links(OLD.job_id, OLD.step)
        WHERE EXISTS (SELECT FROM dfjsp.jobs p WHERE p.part_of = OLD.job_id);
    ELSIF EXISTS (SELECT FROM dfjsp.jobs p WHERE p.part_of IS NOT NULL) THEN
        PERFORM dfjsp_internal.pass_on_links(d.job_id, d.step)
        FROM deleted d,
             LATERAL (SELECT FROM dfjsp.jobs p WHERE p.part_of = d.job_id LIMIT 1) has_parts
        WHERE d.rework_of IS NULL;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER pass_on_deleted_links AFTER DELETE ON dfjsp.operations
    REFERENCING OLD TABLE AS deleted EXECUTE FUNCTION dfjsp_internal.withdraw_linked_steps();
CREATE OR REPLACE TRIGGER pass_on_moved_links AFTER UPDATE OF job_id ON dfjsp.operations
    FOR EACH ROW WHEN (NEW.job_id <> OLD.job_id AND OLD.rework_of IS NULL)
    EXECUTE FUNCTION dfjsp_internal.withdraw_linked_steps();
