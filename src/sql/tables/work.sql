-- What has to be made.

CREATE TABLE dfjsp.orders (
    order_id text PRIMARY KEY,
    name text,
    fitter_id text REFERENCES dfjsp.machines ON UPDATE CASCADE
);

CREATE TABLE dfjsp.jobs (
    job_id text PRIMARY KEY,
    order_id text REFERENCES dfjsp.orders ON UPDATE CASCADE ON DELETE CASCADE,
    name text,
    category text,
    release_at timestamptz,
    due_at timestamptz,
    urgent boolean NOT NULL DEFAULT false,
    on_hold boolean NOT NULL DEFAULT false,
    fitter_id text REFERENCES dfjsp.machines ON UPDATE CASCADE,
    weight numeric NOT NULL DEFAULT 1
        CONSTRAINT weight_is_0_to_a_million CHECK (weight BETWEEN 0 AND 1e6),
    quantity numeric NOT NULL DEFAULT 1
        CONSTRAINT quantity_is_a_millionth_to_a_billion CHECK (quantity BETWEEN 1e-6 AND 1e9),
    part_of text CONSTRAINT job_is_not_part_of_itself CHECK (part_of <> job_id),
    part_of_step integer,
    cancelled boolean NOT NULL DEFAULT false
);
CREATE INDEX ON dfjsp.jobs (order_id) WHERE order_id IS NOT NULL;

-- A run may rewrite every open row. No index covers a column of the plan and pages keep room, so
-- that those updates are heap-only. For the same reason the plan's machines have no foreign key.
CREATE TABLE dfjsp.operations (
    operation_id text PRIMARY KEY,
    job_id text NOT NULL REFERENCES dfjsp.jobs ON UPDATE CASCADE ON DELETE CASCADE,
    step integer NOT NULL,
    name text,
    fitting interval NOT NULL DEFAULT '0',
    transfer interval NOT NULL DEFAULT '0',
    family text,
    urgent boolean NOT NULL DEFAULT false,
    rework_of text CONSTRAINT rework_is_of_another_operation CHECK (rework_of <> operation_id),
    pinned_machine_id text REFERENCES dfjsp.machines ON UPDATE CASCADE,
    pinned_start timestamptz,

    actual_machine_id text REFERENCES dfjsp.machines ON UPDATE CASCADE,
    actual_start timestamptz,
    actual_machine_end timestamptz,
    actual_end timestamptz,
    expected_machine_end timestamptz,
    operator text,

    proposed_machine_id text,
    proposed_setup_start timestamptz,
    proposed_start timestamptz,
    proposed_machine_end timestamptz,
    proposed_fitter_id text,
    proposed_fitting_start timestamptz,
    proposed_end timestamptz,

    -- What the scheduler remembers from one run to the next.
    planned_status text,
    planned_priority text,
    ran_late boolean NOT NULL DEFAULT false,
    settled boolean,
    expected_reported_at timestamptz,

    actual_setup_start timestamptz,
    send_ahead numeric
        CONSTRAINT send_ahead_is_a_millionth_to_a_billion CHECK (send_ahead BETWEEN 1e-6 AND 1e9),
    release_at timestamptz,
    may_pause boolean NOT NULL DEFAULT true,
    good numeric CONSTRAINT good_is_0_to_a_billion CHECK (good BETWEEN 0 AND 1e9),
    scrap numeric CONSTRAINT scrap_is_0_to_a_billion CHECK (scrap BETWEEN 0 AND 1e9),
    proposed_resume timestamptz,
    progress_at timestamptz,
    paused_at timestamptz,
    resumed_at timestamptz,
    implied_start timestamptz,
    void_report_id bigint,

    CONSTRAINT machining_does_not_end_before_its_start CHECK (actual_machine_end >= actual_start),
    CONSTRAINT work_does_not_end_before_its_start CHECK (actual_end >= actual_start),
    CONSTRAINT fitting_does_not_end_before_machining CHECK (actual_end >= actual_machine_end),
    CONSTRAINT expected_end_is_not_before_the_start CHECK (expected_machine_end >= actual_start)
) WITH (fillfactor = 35);
CREATE UNIQUE INDEX step_is_unique_in_its_job ON dfjsp.operations (job_id, step)
    WHERE rework_of IS NULL;
CREATE INDEX operations_by_job ON dfjsp.operations (job_id);
CREATE INDEX operations_by_original ON dfjsp.operations (rework_of) WHERE rework_of IS NOT NULL;
CREATE INDEX open_operations ON dfjsp.operations (job_id) WHERE settled IS NOT TRUE;
CREATE INDEX finished_operations
    ON dfjsp.operations (actual_machine_id, coalesce(actual_machine_end, actual_end))
    WHERE coalesce(actual_machine_end, actual_end) IS NOT NULL;

CREATE TABLE dfjsp.operation_machines (
    operation_id text REFERENCES dfjsp.operations ON UPDATE CASCADE ON DELETE CASCADE,
    machine_id text REFERENCES dfjsp.machines ON UPDATE CASCADE ON DELETE CASCADE,
    duration interval NOT NULL,
    entered_at timestamptz NOT NULL DEFAULT now(),
    setup interval NOT NULL DEFAULT '0',
    per_piece interval NOT NULL DEFAULT '0',
    PRIMARY KEY (operation_id, machine_id)
);

CREATE TABLE dfjsp.precedences (
    before_id text REFERENCES dfjsp.operations ON UPDATE CASCADE ON DELETE CASCADE,
    after_id text REFERENCES dfjsp.operations ON UPDATE CASCADE ON DELETE CASCADE,
    lag interval NOT NULL DEFAULT '0',
    PRIMARY KEY (before_id, after_id),
    CONSTRAINT operation_does_not_wait_for_itself CHECK (before_id <> after_id)
);
CREATE INDEX ON dfjsp.precedences (after_id);
