\set ECHO none
-- Words for spoiling a plan, and for what dfjsp_check() then finds.

-- What the check says of the shop after a change, which is then undone.
CREATE FUNCTION after(change text) RETURNS TABLE (finding text) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE change;
    RETURN QUERY SELECT concat_ws(' ', severity, code, subject) FROM dfjsp_check();
    RAISE SQLSTATE 'UNDO0';
EXCEPTION WHEN SQLSTATE 'UNDO0' THEN
END
$$;
CREATE PROCEDURE finds(change text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format('SELECT * FROM after(%L)', change), wanted);
END
$$;
CREATE FUNCTION edit(id text, assignments text) RETURNS text LANGUAGE sql
RETURN format('UPDATE dfjsp.operations SET %s WHERE operation_id = %L;', assignments, id);
CREATE FUNCTION shift(id text, by text) RETURNS text LANGUAGE sql
RETURN edit(id, (SELECT string_agg(format('proposed_%1$s = proposed_%1$s + %2$L', c, by), ', ')
                 FROM unnest('{setup_start,start,machine_end,fitting_start,end}'::text[]) c));
CREATE FUNCTION lay(id text, machine text, since text, until text) RETURNS text LANGUAGE sql
RETURN edit(id, format('proposed_machine_id = %L, proposed_start = %L, proposed_machine_end = %3$L,
                        proposed_end = %3$L', machine, t(since), t(until)));

\set ECHO all
