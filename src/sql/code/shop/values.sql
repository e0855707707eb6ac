-- Which lengths and time zones are accepted. The tables' constraints spell the first out, for speed.

CREATE OR REPLACE FUNCTION dfjsp_internal.is_length(length interval) RETURNS boolean
LANGUAGE sql IMMUTABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
    SELECT length BETWEEN '0' AND '3650 days' AND date_trunc('month', length) = '0'
$$;

-- Only names pass: PostgreSQL would read 'UTC+8' as a POSIX rule, eight hours west of Greenwich.
-- pg_timezone_names opens every zone's file, which the default zone is spared.
CREATE OR REPLACE FUNCTION dfjsp_internal.unknown_time_zone(names text[]) RETURNS text
LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT wanted FROM unnest(names) wanted
    WHERE wanted <> 'UTC' COLLATE "C"
      AND lower(wanted COLLATE "C") NOT IN (SELECT lower(name COLLATE "C") FROM pg_timezone_names)
    LIMIT 1
$$;

CREATE OR REPLACE FUNCTION dfjsp_internal.check_time_zones() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    bad record;
BEGIN
    SELECT c.calendar_id, c.time_zone INTO bad
    FROM written c
    WHERE c.time_zone = (SELECT dfjsp_internal.unknown_time_zone(array_agg(w.time_zone))
                         FROM written w)
    LIMIT 1;
    IF FOUND THEN
        RAISE check_violation USING
            MESSAGE = format('calendar "%s" has the unknown time zone "%s"',
                             bad.calendar_id, bad.time_zone),
            HINT = 'Use a name from pg_timezone_names, such as Europe/Berlin.';
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE TRIGGER check_inserted_zones AFTER INSERT ON dfjsp.calendars
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.check_time_zones();
CREATE OR REPLACE TRIGGER check_updated_zones AFTER UPDATE ON dfjsp.calendars
    REFERENCING NEW TABLE AS written EXECUTE FUNCTION dfjsp_internal.check_time_zones();
