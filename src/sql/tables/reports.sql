-- What the floor has reported.

-- The stretches of work of an operation that has been paused. The last is open while it runs.
CREATE TABLE dfjsp_internal.stints (
    operation_id text,
    place integer,
    machine_id text,
    starts_at timestamptz NOT NULL,
    ends_at timestamptz,
    PRIMARY KEY (operation_id, place)
);
