-- Every key, length and instant that a user writes gets the check of its type, named for its column.
DO $$
DECLARE
    c record;
BEGIN
    FOR c IN
        SELECT t.oid::regclass AS tab, a.attname, r.suffix, r.test
        FROM pg_catalog.pg_class t
        JOIN pg_catalog.pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0
        JOIN (VALUES
            ('interval'::regtype, '_is_0_to_3650_days_without_months',
             $t$%1$I BETWEEN '0' AND '3650 days' AND date_trunc('month', %1$I) = '0'$t$),
            ('timestamptz', '_is_in_years_1_to_9999',
             $t$%1$I BETWEEN '0001-01-01 00:00+00' AND '10000-01-02 00:00+00'$t$),
            ('text', '_is_1_to_500_bytes', 'octet_length(%1$I) BETWEEN 1 AND 500')
        ) r (type, suffix, test) ON r.type = a.atttypid
        WHERE t.relnamespace = 'dfjsp'::regnamespace
          AND t.relname IN ('calendars', 'calendar_exceptions', 'machines', 'setups', 'breakdowns',
                            'orders', 'jobs', 'operations', 'operation_machines', 'precedences',
                            'resources', 'absences', 'settings')
          AND a.attname NOT IN ('entered_at', 'expected_reported_at')
          AND (r.type <> 'text'::regtype OR t.relname = left(a.attname, -3) || 's')
        ORDER BY t.relname, a.attnum
    LOOP
        EXECUTE format('ALTER TABLE %s ADD CONSTRAINT %I CHECK (%s)',
                       c.tab, c.attname || c.suffix, format(c.test, c.attname));
    END LOOP;
END
$$;
