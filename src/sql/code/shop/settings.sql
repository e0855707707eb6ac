-- dfjsp.settings always has exactly one row.

-- An inserted row takes the place of the present one, which is how a restore or a subscription
-- brings its own. So this fires even where triggers are off: see admin/always_triggers.sql.
CREATE OR REPLACE FUNCTION dfjsp_internal.replace_settings_row() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    DELETE FROM dfjsp.settings;
    RETURN NEW;
END
$$;

-- This does not, because a subscriber gets a replacement as a DELETE and then an INSERT.
CREATE OR REPLACE FUNCTION dfjsp_internal.keep_settings_row() RETURNS trigger
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF TG_OP = 'DELETE' AND pg_trigger_depth() > 1 THEN
        RETURN OLD;
    END IF;
    RAISE restrict_violation USING
        MESSAGE = 'the row of dfjsp.settings cannot be removed',
        HINT = 'To go back to the defaults, run INSERT INTO dfjsp.settings DEFAULT VALUES.';
END
$$;

CREATE OR REPLACE TRIGGER replace_the_row BEFORE INSERT ON dfjsp.settings
    FOR EACH ROW EXECUTE FUNCTION dfjsp_internal.replace_settings_row();
CREATE OR REPLACE TRIGGER keep_one_row BEFORE DELETE ON dfjsp.settings
    FOR EACH ROW EXECUTE FUNCTION dfjsp_internal.keep_settings_row();
CREATE OR REPLACE TRIGGER keep_the_row BEFORE TRUNCATE ON dfjsp.settings
    EXECUTE FUNCTION dfjsp_internal.keep_settings_row();

-- docs/performance.md shows what the two weights buy on a simulated floor.
CREATE OR REPLACE FUNCTION @extschema@.dfjsp_recommend_settings() RETURNS void
LANGUAGE sql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    UPDATE dfjsp.settings SET max_delayed = 3, reshuffling_weight = 3, risk_weight = 6
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_recommend_settings() IS
    'Sets max_delayed, reshuffling_weight and risk_weight to what a fresh install starts with.';
