-- These start empty, as they do after the restore of a 0.1.0 dump. What a machine ran is read from
-- the operations and interruptions that are still there, and a run copes with an unknown missed end.

-- The last work on each machine whose own rows are deleted. It tells what the machine is set up for.
CREATE TABLE dfjsp_internal.deleted_work (
    machine_id text,
    ended_at timestamptz,
    started_at timestamptz,
    family text,
    PRIMARY KEY (machine_id, ended_at)
);

-- The planned ends that an operation with ran_late has missed. The plan has moved on since, and a
-- corrected report is held against these.
CREATE TABLE dfjsp_internal.missed_ends (
    operation_id text PRIMARY KEY,
    machine_end timestamptz,
    ends_at timestamptz
);

-- The precedences that a transaction has made across a withdrawn step. Steps go one by one, and if
-- it turns out that the whole job goes, these go too.
CREATE UNLOGGED TABLE dfjsp_internal.bridges (
    made_at timestamptz,
    job_id text,
    before_id text,
    after_id text,
    PRIMARY KEY (made_at, job_id, before_id, after_id)
);
