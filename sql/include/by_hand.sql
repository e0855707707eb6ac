\set ECHO none
-- Words for shops with operators and tools, and for plans that are written by hand.

CREATE PROCEDURE empty_shop() LANGUAGE sql SET dfjsp.on_event = off AS $$
    DELETE FROM dfjsp.needs;
    DELETE FROM dfjsp.resources;
    DELETE FROM dfjsp_internal.booked;
    CALL new_shop();
$$;

-- With a calendar of its own name if it has hours such as '08:00-12:00 13:00-17:00'. Skills are
-- parted by spaces.
CREATE PROCEDURE resource(id text, skill text = NULL, hours text = NULL, kind text = 'operator',
                          capacity numeric = 1)
LANGUAGE sql AS $$
    INSERT INTO dfjsp.calendars SELECT id, 'UTC' WHERE hours IS NOT NULL;
    INSERT INTO dfjsp.shifts
    SELECT id, day, split_part(shift, '-', 1)::time, split_part(shift, '-', 2)::time
    FROM string_to_table(hours, ' ') shift, generate_series(1, 5) day;
    INSERT INTO dfjsp.resources (resource_id, kind, capacity, calendar_id)
    VALUES (id, kind, capacity, CASE WHEN hours IS NOT NULL THEN id END);
    INSERT INTO dfjsp.skills SELECT id, string_to_table(skill, ' ');
$$;

CREATE PROCEDURE need(skill text, operation text = NULL, machine text = NULL, during text = 'both',
                      amount numeric = 1)
LANGUAGE sql AS $$
    INSERT INTO dfjsp.needs VALUES (skill, operation, machine, during, amount)
$$;

CREATE PROCEDURE absence(resource text, since text, until text = NULL) LANGUAGE sql AS $$
    INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
    VALUES (resource, t(since), t(until))
$$;

-- An operation's bookings: 'setup op-1 08:00-09:00, machining op-1*0.5 09:00-12:00'.
CREATE PROCEDURE booked(id text, wanted text) LANGUAGE plpgsql AS $$
BEGIN
    CALL answer(format($query$
        SELECT activity || ' ' || resource_id || coalesce('*' || nullif(amount, 1), '') || ' ' ||
               said(starts_at) || '-' || said(ends_at)
        FROM dfjsp.bookings WHERE operation_id = %L
        ORDER BY starts_at, resource_id COLLATE "C"$query$, id), wanted);
END
$$;

CREATE PROCEDURE put(id text, machine text, since text, until text, setup text = NULL)
LANGUAGE sql AS $$
    UPDATE dfjsp.operations
    SET (proposed_machine_id, proposed_setup_start, proposed_start, proposed_machine_end,
         proposed_end) = (machine, t(setup), t(since), t(until), t(until))
    WHERE operation_id = id
$$;

CREATE PROCEDURE book(id text, activity text, skill text, resource text, since text, until text,
                      amount numeric = 1)
LANGUAGE sql AS $$
    INSERT INTO dfjsp_internal.booked
    VALUES (id, activity, skill, resource, amount, t(since), t(until))
$$;

\if :{?retold}
\else
\set ECHO all
\endif
