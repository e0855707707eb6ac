-- The tables without a primary key, so that they can be published.
ALTER TABLE dfjsp.shifts REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.calendar_exceptions REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.setups REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.settings REPLICA IDENTITY FULL;
ALTER TABLE dfjsp.interruptions REPLICA IDENTITY FULL;
ALTER TABLE dfjsp_internal.run_warnings REPLICA IDENTITY FULL;
