-- What a plan for the floor needs. At their defaults the new columns change no plan.

ALTER TABLE dfjsp.jobs
    ADD weight numeric NOT NULL DEFAULT 1
        CONSTRAINT weight_is_0_to_a_million CHECK (weight BETWEEN 0 AND 1e6);

ALTER TABLE dfjsp.operations
    ADD actual_setup_start timestamptz
        CONSTRAINT actual_setup_start_is_in_years_1_to_9999
        CHECK (actual_setup_start BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00');

ALTER TABLE dfjsp.plans ADD reshuffled integer;
ALTER TABLE dfjsp_internal.run_keys ADD digest bigint;

ALTER TABLE dfjsp.settings
    ADD max_delayed integer CONSTRAINT max_delayed_is_not_negative CHECK (max_delayed >= 0),
    ADD reshuffling_weight double precision NOT NULL DEFAULT 0
        CONSTRAINT reshuffling_weight_is_0_to_a_million
        CHECK (reshuffling_weight BETWEEN 0 AND 1e6),
    ADD risk_weight double precision NOT NULL DEFAULT 0
        CONSTRAINT risk_weight_is_0_to_a_million CHECK (risk_weight BETWEEN 0 AND 1e6);

-- A script's notices are not shown, unless it asks.
DO $$
DECLARE
    callers_level text := current_setting('client_min_messages');
BEGIN
    SET LOCAL client_min_messages = notice;
    RAISE NOTICE 'the shop keeps the policy that it had'
        USING HINT = 'For fewer late orders and stiller work lists, '
                     'run SELECT dfjsp_recommend_settings().';
    PERFORM set_config('client_min_messages', callers_level, true);
END
$$;
