# The clock in a procedure or DO block that loops. It is the real one here, so the tests sleep, and
# they assert only what no further delay can change.
use strict;
use warnings;

use Dfjsp;
use Test::More;

my $node = start_shop('loops', 'dfjsp.generations = 1');

sub sql { return $node->safe_psql('postgres', @_) }

sql(q{
    UPDATE dfjsp.settings SET period = '1 second';
    INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
    VALUES ('core', 10, 'cnc', 1), ('cavity', 10, 'edm', 1), ('pin', 10, 'lathe', 1)});

for my $pause ('COMMIT; PERFORM pg_sleep(1)', 'PERFORM pg_sleep(1); COMMIT', 'PERFORM pg_sleep(1)')
{
    sql("DELETE FROM dfjsp.runs;
         DO 'BEGIN PERFORM dfjsp_reschedule(); $pause; PERFORM dfjsp_tick();
                   $pause; PERFORM dfjsp_tick(); END'");
    is(sql(q{SELECT count(*) FROM dfjsp.runs WHERE reason = 'periodic'}),
        2, "a timer gets a run in each period with: $pause");
}

sql(q{
    CREATE TABLE woke (at timestamptz);
    DO $$ BEGIN
        PERFORM dfjsp_start('cavity/10'), dfjsp_start('pin/10');
        COMMIT;
        PERFORM pg_sleep(1);
        INSERT INTO woke VALUES (date_trunc('second', clock_timestamp()));
        PERFORM dfjsp_start('core/10'), dfjsp_finish('cavity/10'), dfjsp_delay('pin/10', '1 hour');
        INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('edm');
    END $$});
for (
    [ 'a start', q{actual_start FROM dfjsp.operations WHERE job_id = 'core'} ],
    [ 'a finish', q{actual_machine_end FROM dfjsp.operations WHERE job_id = 'cavity'} ],
    [ 'a delay', q{expected_reported_at FROM dfjsp.operations WHERE job_id = 'pin'} ],
    [ 'a breakdown', 'starts_at FROM dfjsp.breakdowns' ])
{
    my ($report, $time) = @$_;
    is(sql("SELECT (SELECT $time) >= at FROM woke"),
        't', "$report after a COMMIT has its own time");
}

my $readings = q{SELECT count(DISTINCT dfjsp_now()) FROM (VALUES (0), (1)) v (n), pg_sleep(n)};
is(sql($readings), 1, 'the clock stands still within a statement');
is(sql("DO 'BEGIN COMMIT; CREATE TABLE seen AS $readings; END'; TABLE seen"),
    1, 'and within one that follows a COMMIT');

done_testing();
