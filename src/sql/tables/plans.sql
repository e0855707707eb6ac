-- What the scheduler writes.

CREATE SEQUENCE dfjsp_internal.ids;

CREATE TABLE dfjsp.runs (
    run_id bigint PRIMARY KEY DEFAULT nextval('dfjsp_internal.ids'),
    reason text NOT NULL,
    planned_at timestamptz NOT NULL,
    elapsed interval NOT NULL,
    operations integer NOT NULL,
    algorithm text NOT NULL,
    seed integer NOT NULL,
    lower_bound timestamptz NOT NULL,
    run_by text NOT NULL,
    threads integer NOT NULL,
    moves bigint NOT NULL
);

CREATE TABLE dfjsp.plans (
    plan_id bigint PRIMARY KEY DEFAULT nextval('dfjsp_internal.ids'),
    run_id bigint NOT NULL REFERENCES dfjsp.runs ON DELETE CASCADE,
    selected boolean NOT NULL,
    applied_at timestamptz,
    finish_at timestamptz NOT NULL,
    makespan interval NOT NULL,
    due_deviation interval NOT NULL,
    instability interval NOT NULL,
    tardiness interval NOT NULL,
    late_jobs integer NOT NULL,
    moved integer NOT NULL,
    reassigned integer NOT NULL,
    reshuffled integer
);
CREATE INDEX ON dfjsp.plans (run_id);

CREATE TABLE dfjsp.interruptions (
    operation_id text NOT NULL REFERENCES dfjsp.operations ON UPDATE CASCADE ON DELETE CASCADE,
    machine_id text NOT NULL REFERENCES dfjsp.machines ON UPDATE CASCADE ON DELETE CASCADE,
    started_at timestamptz NOT NULL,
    interrupted_at timestamptz NOT NULL,
    operator text,
    expected_machine_end timestamptz,
    expected_reported_at timestamptz
);
CREATE INDEX ON dfjsp.interruptions (operation_id);

-- The keys that a run's packed plans count in, and the plan that the run started from.
CREATE TABLE dfjsp_internal.run_keys (
    run_id bigint PRIMARY KEY REFERENCES dfjsp.runs ON DELETE CASCADE,
    operation_ids text[] NOT NULL,
    machine_ids text[] NOT NULL,
    previous bytea NOT NULL,
    period_start timestamptz NOT NULL, -- kept with every run, so that pruning cannot lose it
    digest bigint, -- of what the run had to decide. NULL if it made no search
    resource_ids text[] NOT NULL DEFAULT '{}',
    skills text[] NOT NULL DEFAULT '{}',
    paused_ids text[] NOT NULL DEFAULT '{}', -- a packed start of these is when they go on
    first_starts timestamptz[] NOT NULL DEFAULT '{}'
);

CREATE TABLE dfjsp_internal.packed_plans (
    plan_id bigint PRIMARY KEY REFERENCES dfjsp.plans ON DELETE CASCADE,
    rows bytea NOT NULL
);

-- Packed plans hardly compress, and trying would come out of the run's time limit.
ALTER TABLE dfjsp_internal.run_keys ALTER previous SET STORAGE EXTERNAL;
ALTER TABLE dfjsp_internal.packed_plans ALTER rows SET STORAGE EXTERNAL;

-- Each time a plan was applied, in order: applied_at alone can tie, or run backwards with dfjsp.now.
CREATE TABLE dfjsp_internal.applications (
    application_id bigint PRIMARY KEY DEFAULT nextval('dfjsp_internal.ids'),
    plan_id bigint NOT NULL REFERENCES dfjsp.plans ON DELETE CASCADE
);
CREATE INDEX ON dfjsp_internal.applications (plan_id);

CREATE TABLE dfjsp_internal.run_warnings (
    run_id bigint NOT NULL REFERENCES dfjsp.runs ON DELETE CASCADE,
    code text NOT NULL,
    subject text NOT NULL,
    message text NOT NULL
);
CREATE INDEX ON dfjsp_internal.run_warnings (run_id);

-- Events that no run has answered yet.
CREATE TABLE dfjsp_internal.events (
    event_id bigint PRIMARY KEY DEFAULT nextval('dfjsp_internal.ids'),
    reason text NOT NULL,
    entered_at timestamptz NOT NULL DEFAULT now(),
    failure text
);

-- Jobs taken off hold since the last applied run: their due dates may be promises.
CREATE TABLE dfjsp_internal.released_jobs (
    job_id text PRIMARY KEY REFERENCES dfjsp.jobs ON UPDATE CASCADE ON DELETE CASCADE
);
