# Dump and restore bring back everything and start no run. A standby shows what the primary does.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Sessions;
use Test::More;

my $node = start_live_shop('primary');
$node->safe_psql(
    'postgres', q{
    CREATE ROLE viewer; CREATE ROLE operator; CREATE ROLE planner;
    SELECT dfjsp_grant(r, r) FROM unnest('{viewer,operator,planner}'::text[]) r;
    CREATE PROCEDURE add_our_own() LANGUAGE plpgsql AS $$
    BEGIN
        CREATE INDEX IF NOT EXISTS our_own ON dfjsp.jobs (category);
        CREATE POLICY our_own ON dfjsp.jobs USING (true);
        CREATE TRIGGER our_own BEFORE UPDATE ON dfjsp.jobs
            FOR EACH ROW EXECUTE FUNCTION suppress_redundant_updates_trigger();
        ALTER TABLE dfjsp.jobs ENABLE ROW LEVEL SECURITY;
    END $$;
    CALL add_our_own()});

my $unregistered = q{
    SELECT oid::regclass FROM pg_class
    WHERE relnamespace::regnamespace::text LIKE 'dfjsp%' AND relkind IN ('r', 'p', 'S')
      AND oid NOT IN (SELECT unnest(extconfig) FROM pg_extension WHERE extname = 'dfjsp')};
is($node->safe_psql('postgres', $unregistered), '', 'every table and sequence is registered');
is($node->safe_psql('postgres', "BEGIN; CREATE TABLE dfjsp.tools (); $unregistered; ROLLBACK"),
    'dfjsp.tools', 'one that is not would be noticed');
unlike(contents($node, 'postgres'), qr/\|0\|/, 'every table has rows to lose');

sub state_of
{
    my ($database) = @_;

    return [ split /\n/, contents($node, $database) . "\n" . $node->safe_psql(
        $database, q{
        SELECT sequencename, last_value FROM pg_sequences ORDER BY 1;
        SELECT name, aclexplode(acl) FROM dfjsp_internal.own_objects ORDER BY 1, 2;
        SELECT attrelid::regclass::text, attname, aclexplode(attacl) FROM pg_attribute
        ORDER BY 1, 2, 3}) ];
}

$node->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($node, 'base', has_streaming => 1);
$standby->start;

my $original = state_of('postgres');
my $folder = PostgreSQL::Test::Utils::tempdir;
my @psql = qw(psql -Xq --set=ON_ERROR_STOP=1 --file);

for my $way (
    [ plain => ['--format=plain'], \@psql ],
    [ custom => ['--format=custom'], [qw(pg_restore --single-transaction)] ],
    [ parallel => ['--format=custom'], [qw(pg_restore --jobs=4)] ],
    [ inserts => ['--inserts'], \@psql ])
{
    my ($name, $dump, $restore) = @$way;

    command_checks_all([ 'pg_dump', @$dump, "--file=$folder/$name", $node->connstr('postgres') ],
        0, [], [qr/^$/], "$name: the dump gives no warning");
    $node->safe_psql('postgres', "CREATE DATABASE $name");
    command_checks_all([ @$restore, "$folder/$name", '--dbname', $node->connstr($name) ],
        0, [], [qr/^$/], "$name: nor does the restore");
    is_deeply(state_of($name), $original,
        "$name: rows, sequences and grants are as they were");

    is( $node->safe_psql(
            $name, q{
            SET ROLE operator;
            INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('lathe');
            SET ROLE planner;
            UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'spare';
            SELECT string_agg(reason, ' ' ORDER BY run_id) FROM dfjsp.runs;
            SELECT status FROM dfjsp.planning_screen WHERE operation_id = 'pin/10'}),
        "initial breakdown breakdown urgent\nblocked",
        "$name: the triggers work");
    plan_is_valid($node, $name, "$name: the plan is valid");
}

my $our_own = q{
    SELECT (SELECT count(*) FROM pg_class WHERE relname = 'our_own' OR relrowsecurity),
           (SELECT count(*) FROM pg_policy), (SELECT count(*) FROM pg_trigger WHERE tgname = 'our_own')};
is($node->safe_psql('plain', "$our_own; CALL add_our_own(); $our_own"),
    "0|0|0\n2|1|1", "a dump drops a user's own objects on our tables, and the manual's advice works");

$node->wait_for_catchup($standby);
my @seen = map { run_file($_, 'postgres', 'test/tap/read_everything.sql', home => 'public') } $node,
  $standby;
ok($seen[0] =~ /<svg/ && $seen[0] eq $seen[1], 'a standby has the same views and pictures');
like(error_of($standby, "SELECT $_"), qr/25006: cannot execute \S+ on a standby/, "it refuses $_")
  for 'dfjsp_reschedule()', 'dfjsp_reschedule(apply => false)', 'dfjsp_apply(1)', 'dfjsp_tick()';
is($standby->safe_psql('postgres', q{SELECT promised_at IS NOT NULL FROM dfjsp_promise('quote')}),
    't', 'it answers a quotation');
my @forecasts = map {
    $_->safe_psql('postgres', q{SELECT * FROM dfjsp_forecast() UNION SELECT * FROM dfjsp_forecast('quote') ORDER BY 1})
} $node, $standby;
ok($forecasts[0] =~ /^quote\|\d/m && $forecasts[0] eq $forecasts[1], 'it gives the same forecast');
command_ok([ 'pg_dump', "--file=$folder/standby", $standby->connstr('postgres') ],
    'it can be dumped');

done_testing();
