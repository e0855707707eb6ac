-- Quantities and routes. At their defaults the new columns change no plan.

ALTER TABLE dfjsp.jobs
    ADD quantity numeric NOT NULL DEFAULT 1
        CONSTRAINT quantity_is_a_millionth_to_a_billion CHECK (quantity BETWEEN 1e-6 AND 1e9),
    ADD part_of text CONSTRAINT job_is_not_part_of_itself CHECK (part_of <> job_id),
    ADD part_of_step integer,
    ADD cancelled boolean NOT NULL DEFAULT false;

ALTER TABLE dfjsp.operations
    ADD send_ahead numeric
        CONSTRAINT send_ahead_is_a_millionth_to_a_billion CHECK (send_ahead BETWEEN 1e-6 AND 1e9),
    ADD release_at timestamptz
        CONSTRAINT release_at_is_in_years_1_to_9999
        CHECK (release_at BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00'),
    ADD may_pause boolean NOT NULL DEFAULT true,
    ADD good numeric CONSTRAINT good_is_0_to_a_billion CHECK (good BETWEEN 0 AND 1e9),
    ADD scrap numeric CONSTRAINT scrap_is_0_to_a_billion CHECK (scrap BETWEEN 0 AND 1e9),
    ADD proposed_resume timestamptz
        CONSTRAINT proposed_resume_is_in_years_1_to_9999
        CHECK (proposed_resume BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00'),
    ADD progress_at timestamptz
        CONSTRAINT progress_at_is_in_years_1_to_9999
        CHECK (progress_at BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00'),
    ADD paused_at timestamptz
        CONSTRAINT paused_at_is_in_years_1_to_9999
        CHECK (paused_at BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00'),
    ADD resumed_at timestamptz
        CONSTRAINT resumed_at_is_in_years_1_to_9999
        CHECK (resumed_at BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00');

ALTER TABLE dfjsp.operation_machines
    ADD per_piece interval NOT NULL DEFAULT '0'
        CONSTRAINT per_piece_is_0_to_3650_days_without_months
        CHECK (per_piece BETWEEN '0' AND '3650 days' AND date_trunc('month', per_piece) = '0');

ALTER TABLE dfjsp_internal.run_keys
    ADD paused_ids text[] NOT NULL DEFAULT '{}',
    ADD first_starts timestamptz[] NOT NULL DEFAULT '{}';

CREATE INDEX parts_by_assembly ON dfjsp.jobs (part_of) WHERE part_of IS NOT NULL;
CREATE INDEX cancelled_jobs ON dfjsp.jobs (job_id) WHERE cancelled;
CREATE INDEX scrapping_operations ON dfjsp.operations (job_id) WHERE scrap > 0;
