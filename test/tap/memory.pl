# A failed allocation is a clean error, and a connection does not grow with its runs.
use strict;
use warnings;

use Dfjsp;
use Sessions;
use Test::More;

my $node = start_live_shop('memory');

sub sql { return $node->safe_psql('postgres', @_) }

# Every key is an allocation, so one mould's first part and its assembly stand for the rest.
sql(q{
    DELETE FROM dfjsp.jobs WHERE order_id IS NOT NULL AND job_id NOT IN (
        SELECT min(job_id) FROM dfjsp.jobs WHERE order_id IS NOT NULL
        GROUP BY category = 'assembly');
    SELECT FROM dfjsp_start('pin/10');
    SELECT FROM dfjsp_reschedule();

    -- Fails each allocation of a statement in turn, and returns how many it has.
    CREATE FUNCTION fail_each(statement text) RETURNS integer LANGUAGE plpgsql AS $$
    BEGIN
        FOR n IN 1..100000 LOOP
            PERFORM set_config('dfjsp.debug_failing_allocation', n::text, true);
            BEGIN
                EXECUTE statement;
                RAISE 'it has no more';
            EXCEPTION
                WHEN raise_exception THEN RETURN n - 1;
                WHEN out_of_memory THEN
                    ASSERT (SELECT count(*) = 1 FROM pg_ls_dir('/proc/self/task')), 'thread left';
            END;
        END LOOP;
    END $$});

my $before = contents($node, 'postgres');
for my $call (
    q{dfjsp_reschedule()},
    q{set_config('dfjsp.algorithm', 'moga', true), set_config('dfjsp.population', '4', true),
      dfjsp_reschedule()},
    q{dfjsp_apply((SELECT max(run_id) FROM dfjsp.runs))},
    q{dfjsp_promise('quote', true)},
    q{dfjsp_internal.forecast('quote', 0.9, plays => 2)},
    q{dfjsp_delay('pin/10', '1 hour')})
{
    my $count = sql("SELECT fail_each(\$\$SELECT $call\$\$)");
    cmp_ok($count, '>', 50, "each of $count allocations fails cleanly in " . $call =~ s/\s+/ /gr);
}
is(contents($node, 'postgres'), $before, 'none of them changed a row');

like(
    error_of(
        $node, q{SET dfjsp.debug_failing_allocation = 100;
        INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('press')}),
    qr/^\S* WARNING: .* stays queued: out of memory/,
    "in an event's run it is a warning");
is(sql(q{SELECT count(*) FROM dfjsp.breakdowns WHERE machine_id = 'press'}), 1, 'the row stands');

# Of ten runs, one times out in its search, one fails, and one is an event's.
my $ten_runs = q{
    SET dfjsp.generations = 2000000000; SET dfjsp.algorithm = moga; SET statement_timeout = 30;
    SELECT FROM dfjsp_reschedule();
    RESET ALL; SET dfjsp.debug_failing_allocation = 200;
    SELECT FROM dfjsp_reschedule();
    RESET ALL; SET dfjsp.generations = 0; SET dfjsp.time_limit = 0; SET dfjsp.event_time_limit = 0;
    UPDATE dfjsp.breakdowns SET reason = random() WHERE machine_id = 'press';
    SET dfjsp.generations = 1;
    SELECT FROM dfjsp_reschedule();
    SET dfjsp.generations = 0;
} . "SELECT FROM dfjsp_reschedule();\n" x 6;

# PostgreSQL's own count, and the kernel's, which has malloc() and thread stacks too. In kB.
my $measure = q{
    SELECT sum(used_bytes)::bigint / 1024,
           substring(pg_read_file('/proc/self/status') FROM 'VmData:\s+(\d+)')
    FROM pg_backend_memory_contexts;
};
my $last_run = sql('SELECT max(run_id) FROM dfjsp.runs');
my (undef, $output, $errors) = $node->psql(
    'postgres', $ten_runs x 10 . $measure x 2 . $ten_runs x 90 . $measure,
    on_error_stop => 0);
my @sizes = $output =~ /^([1-9]\d*)\|([1-9]\d*)$/mg;
is(scalar @sizes, 6, 'each of the three measurements gave both sizes') or die "it printed: $output";
my (undef, undef, $contexts, $process, $contexts_after, $process_after) = @sizes;
note "contexts $contexts -> $contexts_after kB, process $process -> $process_after kB";
cmp_ok(scalar(() = $errors =~ /due to statement timeout/g), '>=', 100, 'a hundred were cancelled');
cmp_ok(sql('SELECT max(run_id) FROM dfjsp.runs') - $last_run, '>=', 800, 'the others ran');
cmp_ok($contexts_after - $contexts, '<', 100, "a thousand runs do not grow the backend's contexts");
cmp_ok($process_after - $process, '<', 2048, 'nor its process');
plan_is_valid($node, 'postgres', 'the last plan is valid');

done_testing();
