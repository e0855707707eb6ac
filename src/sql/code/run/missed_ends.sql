-- The planned ends that late work has missed, kept for as long as its operation has ran_late.

-- An operation without either end is late no longer.
CREATE OR REPLACE FUNCTION dfjsp_internal.note_missed_ends(
    ids text[], machine_ends timestamptz[], ends timestamptz[])
RETURNS void
LANGUAGE sql SET search_path = pg_catalog, pg_temp AS $$
    DELETE FROM dfjsp_internal.missed_ends WHERE operation_id = ANY (ids);

    INSERT INTO dfjsp_internal.missed_ends (operation_id, machine_end, ends_at)
    SELECT * FROM unnest(ids, machine_ends, ends) m (id, machine_end, ends_at)
    WHERE coalesce(m.machine_end, m.ends_at) IS NOT NULL;
$$;
