# Parameters keep their values when a session's first use of the library is in a parallel query.
use strict;
use warnings;

use Dfjsp;
use Test::More;

my $node = start_shop('parallel', "dfjsp.max_threads = 3");

$node->safe_psql(
    'postgres', q{
    INSERT INTO dfjsp.routing (job_id, step, machine_id, duration) VALUES ('core', 10, 'cnc', 1);
    SET dfjsp.generations = 1;
    SELECT FROM dfjsp_reschedule();
    ALTER DATABASE postgres SET dfjsp.max_time_limit = '2s';
    ALTER ROLE CURRENT_USER SET dfjsp.max_memory = '64MB';

    CREATE FUNCTION parameters() RETURNS text LANGUAGE sql PARALLEL SAFE RETURN (
        SELECT string_agg(current_setting('dfjsp.' || name), ', ')
        FROM unnest('{max_threads, max_time_limit, max_memory, seed, mutation_rate, algorithm,
                      on_event, now}'::text[]) name);

    -- The planner cannot see into this, so it is the executor that loads the library.
    CREATE FUNCTION load_library() RETURNS bigint LANGUAGE plpgsql PARALLEL SAFE
    AS 'BEGIN RETURN (SELECT count(proposed_start) FROM dfjsp.plan_operations); END'});

# Each kind of parameter, from each source. Only the library would spell "OFF" as "off".
my $session = q{
    SET dfjsp.seed = 7; SET dfjsp.mutation_rate = 0.5; SET dfjsp.on_event = 'OFF';
    SET dfjsp.now = '2026-03-02';
    BEGIN;
    SET LOCAL dfjsp.algorithm = moga;
    SET force_parallel_mode = on;};
$session =~ s/force_parallel_mode/debug_parallel_query/
  if $node->safe_psql('postgres', 'SHOW server_version_num') >= 160000;
my $kept = '3, 2s, 64MB, 7, 0.5, moga, off, 2026-03-02';

sub rows_and_messages
{
    my (undef, $rows, $messages) = $node->psql('postgres', "$session @_");
    return $rows . $messages;
}

is( rows_and_messages(
        q{SET max_parallel_workers = 0; SELECT load_library(); SELECT parameters();
          COMMIT; SHOW dfjsp.algorithm}),
    "1\n$kept\nmemetic",
    'the leader keeps them, and SET LOCAL ends with its transaction');

like(
    rows_and_messages('EXPLAIN ANALYZE SELECT load_library(), parameters()'),
    qr/Workers Launched: 1/,
    'the next query runs in a worker');
is(rows_and_messages('SELECT load_library(), parameters()'), "1|$kept", 'a worker keeps them');

done_testing();
