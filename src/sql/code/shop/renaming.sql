-- A machine that gets another key keeps its planned work.

-- What ON UPDATE CASCADE would do for the machines of the applied plan and of the stored ones.
CREATE OR REPLACE FUNCTION dfjsp_internal.rename_planned_machine() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    UPDATE dfjsp.operations SET proposed_machine_id = NEW.machine_id
    WHERE proposed_machine_id = OLD.machine_id;
    UPDATE dfjsp.operations SET proposed_fitter_id = NEW.machine_id
    WHERE proposed_fitter_id = OLD.machine_id;

    -- With the lock on its run, no pruning waits for these keys. One under way is not waited for.
    UPDATE dfjsp_internal.run_keys k
    SET machine_ids = array_replace(k.machine_ids, OLD.machine_id, NEW.machine_id)
    WHERE k.run_id IN (SELECT r.run_id FROM dfjsp.runs r FOR KEY SHARE SKIP LOCKED)
      AND OLD.machine_id = ANY (k.machine_ids);
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER rename_in_plan AFTER UPDATE OF machine_id ON dfjsp.machines FOR EACH ROW
    WHEN (NEW.machine_id <> OLD.machine_id)
    EXECUTE FUNCTION dfjsp_internal.rename_planned_machine();
