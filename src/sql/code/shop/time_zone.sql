-- The shop's time zone: the one that most machines work in.

-- Views and pictures need a zone that is the same for every reader. Where no machine has a calendar
-- they go by the other calendars, or else by UTC.
CREATE OR REPLACE VIEW dfjsp_internal.shop_time_zone AS
SELECT coalesce(z.of_machines, z.of_calendars, 'UTC') COLLATE "default" AS time_zone,
       z.of_machines COLLATE "default" AS of_machines
FROM (SELECT mode() WITHIN GROUP (ORDER BY c.time_zone COLLATE "C")
                 FILTER (WHERE m.machine_id IS NOT NULL),
             mode() WITHIN GROUP (ORDER BY c.time_zone COLLATE "C")
      FROM dfjsp.calendars c
      LEFT JOIN dfjsp.machines m USING (calendar_id)) z (of_machines, of_calendars);

CREATE OR REPLACE FUNCTION @extschema@.dfjsp_time_zone() RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
    SELECT coalesce(s.of_machines, current_setting('TimeZone')) FROM dfjsp_internal.shop_time_zone s
$$;
COMMENT ON FUNCTION @extschema@.dfjsp_time_zone() IS
    'The zone of most machines'' calendars, or else the session''s.';
