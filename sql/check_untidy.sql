\i sql/include/begin.sql
\i sql/include/random_shop.sql
\i sql/include/untidy.sql
SET dfjsp.generations = 1;

-- However untidy the reports, a run's plan has no fault, and later reports are only news to it.
CALL untidy_shop(seed => 201, rounds => 5);
CALL untidy_shop(seed => 206, rounds => 7, with_resources => true);
CALL untidy_shop(seed => 207, rounds => 4, with_resources => true);
CALL answer('SELECT count(*) > 0 FROM dfjsp.operations WHERE proposed_resume IS NOT NULL', 'true');

\i sql/include/end.sql
