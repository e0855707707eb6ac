-- What the forecast learns from, where the shop's own rows and the stored runs do not last.

-- Each machine's latest finished work whose own rows are deleted, with its seconds of machining.
CREATE TABLE dfjsp_internal.deleted_timings (
    machine_id text,
    ended_at timestamptz,
    operation_id text,
    estimate float8 NOT NULL,
    worked float8 NOT NULL,
    PRIMARY KEY (machine_id, ended_at, operation_id)
);

-- Runs write the next two. Neither has a unique key, at which a run could be made to wait.

-- The new jobs that runs planned in the hour from `at`, and their seconds of machining.
CREATE TABLE dfjsp_internal.arrivals (
    at timestamptz NOT NULL,
    work float8 NOT NULL,
    urgent_work float8 NOT NULL,
    jobs integer NOT NULL
);
CREATE INDEX arrivals_by_time ON dfjsp_internal.arrivals (at);
ALTER TABLE dfjsp_internal.arrivals REPLICA IDENTITY FULL;

-- A job's first forecast, and how it turned out. job_id is NULL once the job is deleted.
CREATE TABLE dfjsp_internal.first_forecasts (
    job_id text,
    made_at timestamptz NOT NULL,
    planned_end timestamptz,
    likely_end timestamptz,
    width float8,
    due_at timestamptz,
    ended_at timestamptz
);
CREATE INDEX first_forecasts_by_job ON dfjsp_internal.first_forecasts (job_id);
CREATE INDEX first_forecasts_by_time ON dfjsp_internal.first_forecasts (made_at);
ALTER TABLE dfjsp_internal.first_forecasts REPLICA IDENTITY FULL;
