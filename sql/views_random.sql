\i sql/include/begin.sql
\i sql/include/simulate.sql
\i sql/include/view_faults.sql
SET dfjsp.generations = 2;

CREATE OR REPLACE PROCEDURE audit(occasion text) LANGUAGE plpgsql AS $$
DECLARE
    found_faults text := (SELECT coalesce(string_agg(fault, '; '), '') FROM view_faults);
BEGIN
    CALL compare(occasion, found_faults, '');
END
$$;

CALL simulate(seed => 1, days => 5, in_lots => true);
CALL simulate(seed => 2, days => 5, in_lots => true, with_resources => true);

CALL answer($$SELECT unnest('{count,pause,planned resumption,overlap}'::text[])
              EXCEPT TABLE diary$$, '');

\i sql/include/end.sql
