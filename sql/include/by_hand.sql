\set ECHO none
-- Words for shops with operators and tools, and for plans that are written by hand.

CREATE PROCEDURE empty_shop() LANGUAGE sql SET dfjsp.on_event = off AS $$
    DELETE FROM dfjsp.needs;
    DELETE FROM dfjsp.resources;
    DELETE FROM dfjsp_internal.booked;
    CALL new_shop();
$$;

-- With a calendar of its own name if it has hours such as '08:00-12:00 13:00-17:00'.
CREATE PROCEDURE resource(id text, skill text = NULL, hours text = NULL, kind text = 'operator',
                          capacity numeric = 1)
LANGUAGE sql AS $$
    INSERT INTO dfjsp.calendars SELECT id, 'UTC' WHERE hours IS NOT NULL;
    INSERT INTO dfjsp.shifts
    SELECT id, day, split_part(shift, '-', 1)::time, split_part(shift, '-', 2)::time
    FROM string_to_table(hours, ' ') shift, generate_series(1, 5) day;
    INSERT INTO dfjsp.resources (resource_id, kind, capacity, calendar_id)
    VALUES (id, kind, capacity, CASE WHEN hours IS NOT NULL THEN id END);
    INSERT INTO dfjsp.skills SELECT id, skill WHERE skill IS NOT NULL;
$$;

CREATE PROCEDURE absence(resource text, since text, until text = NULL) LANGUAGE sql AS $$
    INSERT INTO dfjsp.absences (resource_id, starts_at, ends_at)
    VALUES (resource, t(since), t(until))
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

\set ECHO all
