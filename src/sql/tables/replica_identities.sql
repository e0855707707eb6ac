-- Once a table is published, PostgreSQL refuses to update or delete its rows unless a subscriber can
-- tell which are meant. These tables have no primary key, so the whole row stands for one.
ALTER TABLE dfjsp.shifts REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.calendar_exceptions REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.setups REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.needs REPLICA IDENTITY FULL;
ALTER TABLE dfjsp_internal.booked REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.settings REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.interruptions REPLICA IDENTITY FULL;
ALTER TABLE dfjsp_internal.run_warnings REPLICA IDENTITY FULL;
