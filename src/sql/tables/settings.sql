-- The shop's policy: always exactly one row. A column's default is the behaviour that 0.1.0 had, so
-- that an older dump keeps its policy.

CREATE TABLE dfjsp.settings (
    objectives text[] NOT NULL DEFAULT '{makespan,due_deviation,instability,tardiness}'
        CONSTRAINT objectives_are_known CHECK (
            cardinality(objectives) > 0
            AND objectives <@ '{makespan,due_deviation,instability,tardiness}'),
    selection text NOT NULL DEFAULT 'balanced'
        CONSTRAINT selection_is_balanced_or_an_objective CHECK (
            selection IN ('balanced', 'makespan', 'due_deviation', 'instability', 'tardiness')),
    tardiness_weight double precision NOT NULL DEFAULT 3
        CONSTRAINT tardiness_weight_is_0_to_a_million CHECK (tardiness_weight BETWEEN 0 AND 1e6),
    makespan_weight double precision NOT NULL DEFAULT 1
        CONSTRAINT makespan_weight_is_0_to_a_million CHECK (makespan_weight BETWEEN 0 AND 1e6),
    instability_weight double precision NOT NULL DEFAULT 0.02
        CONSTRAINT instability_weight_is_0_to_a_million
        CHECK (instability_weight BETWEEN 0 AND 1e6),
    due_deviation_weight double precision NOT NULL DEFAULT 0
        CONSTRAINT due_deviation_weight_is_0_to_a_million
        CHECK (due_deviation_weight BETWEEN 0 AND 1e6),
    keep_starts boolean NOT NULL DEFAULT false,
    just_in_time boolean NOT NULL DEFAULT false,
    max_plans integer NOT NULL DEFAULT 20
        CONSTRAINT max_plans_is_1_to_1000 CHECK (max_plans BETWEEN 1 AND 1000),
    auto_apply boolean NOT NULL DEFAULT true,
    period interval NOT NULL DEFAULT '24 hours'
        CONSTRAINT period_is_positive CHECK (period > '0'),
    on_event text NOT NULL DEFAULT 'immediate'
        CONSTRAINT on_event_is_immediate_queued_or_off
        CHECK (on_event IN ('immediate', 'queued', 'off')),
    window_operations integer
        CONSTRAINT window_operations_is_positive CHECK (window_operations > 0),
    horizon interval,
    freeze_time interval NOT NULL DEFAULT '0',
    delay_tolerance interval DEFAULT '1 hour',
    max_repair_wait interval NOT NULL DEFAULT '4 hours',
    keep_runs integer NOT NULL DEFAULT 100 CONSTRAINT keep_runs_is_positive CHECK (keep_runs > 0),
    max_delayed integer CONSTRAINT max_delayed_is_not_negative CHECK (max_delayed >= 0),
    reshuffling_weight double precision NOT NULL DEFAULT 0
        CONSTRAINT reshuffling_weight_is_0_to_a_million
        CHECK (reshuffling_weight BETWEEN 0 AND 1e6),
    risk_weight double precision NOT NULL DEFAULT 0
        CONSTRAINT risk_weight_is_0_to_a_million CHECK (risk_weight BETWEEN 0 AND 1e6)
);
CREATE UNIQUE INDEX settings_has_one_row ON dfjsp.settings ((true));
INSERT INTO dfjsp.settings DEFAULT VALUES;
