-- 0.1.0 looked these checks' operators and functions up in the extension's schema too, where they
-- could be another role's.
ALTER TABLE dfjsp.settings
    DROP CONSTRAINT objectives_are_known,
    DROP CONSTRAINT tardiness_weight_is_0_to_a_million,
    DROP CONSTRAINT makespan_weight_is_0_to_a_million,
    DROP CONSTRAINT instability_weight_is_0_to_a_million,
    DROP CONSTRAINT due_deviation_weight_is_0_to_a_million,
    ADD CONSTRAINT objectives_are_known CHECK (
        cardinality(objectives) > 0
        AND objectives <@ '{makespan,due_deviation,instability,tardiness}'),
    ADD CONSTRAINT tardiness_weight_is_0_to_a_million CHECK (tardiness_weight BETWEEN 0 AND 1e6),
    ADD CONSTRAINT makespan_weight_is_0_to_a_million CHECK (makespan_weight BETWEEN 0 AND 1e6),
    ADD CONSTRAINT instability_weight_is_0_to_a_million
        CHECK (instability_weight BETWEEN 0 AND 1e6),
    ADD CONSTRAINT due_deviation_weight_is_0_to_a_million
        CHECK (due_deviation_weight BETWEEN 0 AND 1e6);
