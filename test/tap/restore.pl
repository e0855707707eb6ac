# Only pg_restore -j is spared the foreign keys. Loads without triggers, and pg_upgrade, do no harm.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Sessions;
use Test::More;

my $node = start_live_shop('restore');
my $folder = PostgreSQL::Test::Utils::tempdir;
my $original = contents($node, 'postgres');
local @ENV{qw(PGHOST PGPORT PGAPPNAME)} = ($node->host, $node->port, 'nightly copy');

$node->safe_psql('postgres', 'CREATE DATABASE empty');
$node->safe_psql('empty', 'CREATE EXTENSION dfjsp');

sub new_shop
{
    my ($database) = @_;

    $node->safe_psql('postgres', "CREATE DATABASE $database TEMPLATE empty");
    return $database;
}

system_or_bail(qw(pg_dump --format=custom --file), "$folder/shop", 'postgres');
my ($listing) = run_command([ 'pg_restore', '--list', "$folder/shop" ]);
my @tables = "$listing\n" =~ /^.* TABLE DATA .*\n/mg;
append_to_file("$folder/backwards", join '', reverse @tables);
append_to_file("$folder/machines", join '', grep { / machines / } @tables);
my @restore = ('pg_restore', '--data-only', "$folder/shop", '--dbname');

# A serial restore waits for a fellow worker before it gives up, so it runs beside the other tests.
my $alone = IPC::Run::start([ @restore, new_shop('alone'), "--use-list=$folder/machines" ],
    '<', \undef, '>&', \my $said_alone);

for my $jobs (2, 4)
{
    command_ok([ @restore, new_shop("jobs_$jobs"), "-j$jobs", "--use-list=$folder/backwards" ],
        "$jobs workers load each table before its parents");
    is(contents($node, "jobs_$jobs"), $original, '... and every row is there');
}

$node->safe_psql(new_shop('other'), q{INSERT INTO dfjsp.calendars VALUES ('other', 'UTC')});
command_fails_like([ @restore, 'other', '-j2', "--use-list=$folder/machines" ],
    qr/violates foreign key/, 'they are not spared a parent that has other rows');

system_or_bail('pg_restore', "--use-list=$folder/machines", "--file=$folder/plain", "$folder/shop");
my $bystander = $node->background_psql(new_shop('plain'));
command_fails_like([ qw(psql -X --set=ON_ERROR_STOP=1 --file), "$folder/plain", 'plain' ],
    qr/violates foreign key/, 'nor is psql, even beside a session like its own');
$bystander->quit;

# psql -c sends the line break, as pg_restore does. Nothing is copied, so no key is broken.
sub role_after_copy
{
    my ($database, @before) = @_;
    my @commands = (
        'BEGIN', @before, 'SET row_security = off; SET check_function_bodies = off',
        "COPY dfjsp.shifts FROM stdin;\n", 'SHOW session_replication_role');

    IPC::Run::run([ qw(psql -XqAt), (map { ('-c', $_) } @commands), $database ],
        '<', \undef, '>&', \my $output);
    return $output =~ s/\n$//r;
}

is(role_after_copy('empty', "SET session_replication_role = $_"), $_, "a COPY leaves the role $_")
  for qw(origin local replica);
is(role_after_copy('empty', "ALTER TABLE dfjsp.shifts $_"), 'origin', "also after $_")
  for 'ENABLE TRIGGER ALL', 'DISABLE TRIGGER end_restoring';
is( role_after_copy(
        'empty',
        'ALTER EVENT TRIGGER dfjsp_keep_always_triggers DISABLE',
        'ALTER TABLE dfjsp.shifts ENABLE TRIGGER ALL'),
    'origin', 'and without the event trigger');

my $triggers = q{SELECT tgrelid::regclass::text, tgname, tgenabled FROM pg_trigger
                 WHERE NOT tgisinternal ORDER BY 1, 2};
for my $way (
    [ disabled => '', '--disable-triggers' ],
    [ disabled_jobs => '', '--disable-triggers', '-j2' ],
    [ replica => '-c session_replication_role=replica' ])
{
    my ($name, $options, @flags) = @$way;

    new_shop($name);
    {
        local $ENV{PGOPTIONS} = $options;
        command_ok([ @restore, $name, @flags ], "$name: a restore without triggers");
    }
    is(contents($node, $name), $original, "$name: it brings every row, the settings included");
    is($node->safe_psql($name, $triggers), $node->safe_psql('postgres', $triggers),
        "$name: the triggers are as they were");
}

is( error_of(
        $node, q{BEGIN; CREATE ROLE clerk; CREATE SCHEMA AUTHORIZATION clerk; SET ROLE clerk;
                 CREATE TABLE notes (); ALTER TABLE notes DISABLE TRIGGER ALL}),
    '', "the event trigger lets a role without access alter its own tables");

# The answer to a query, in a copy of the shop that was changed while the foreign keys were off.
sub after_damage
{
    my ($damage, $query) = @_;

    $node->safe_psql('template1',
        'DROP DATABASE IF EXISTS damaged; CREATE DATABASE damaged TEMPLATE postgres');
    return $node->safe_psql('damaged',
        "SET session_replication_role = replica; $damage; RESET session_replication_role; $query");
}

my $keys = q{
    SELECT conrelid::regclass, attname, confrelid::regclass
    FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
    WHERE contype = 'f'
    UNION ALL SELECT child, child_key, parent FROM dfjsp_internal.soft_keys
    UNION ALL SELECT 'dfjsp_internal.stints', 'operation_id', 'dfjsp.operations'};
my %children;
for (split /\n/, $node->safe_psql('postgres', $keys))
{
    my ($child, $key, $parent) = split /\|/;
    push @{ $children{$parent} }, "$child $key";
}
my $use_every_key = q{
    UPDATE dfjsp.orders SET fitter_id = 'saw';
    UPDATE dfjsp.jobs SET fitter_id = 'saw';
    UPDATE dfjsp.operations SET pinned_machine_id = 'saw' WHERE job_id = 'spare'};
for my $parent (sort keys %children)
{
    my $found = after_damage("$use_every_key; DELETE FROM $parent",
        q{SELECT message FROM dfjsp_check() WHERE code = 'orphan'});
    my %references = map { /^(\S+) has .* with (\w+) "/ ? ("$1 $2" => 1) : () } split /\n/, $found;

    is_deeply([ sort keys %references ], [ sort @{ $children{$parent} } ],
        "without $parent, dfjsp_check finds all orphans");
    like(($node->psql('damaged', 'SELECT dfjsp_reschedule()'))[2],
        qr/^$|Key .* is not present in table/, '... and a run goes through, or names one');
}
is( after_damage(
        q{UPDATE dfjsp.operations SET rework_of = 'gone' WHERE rework_of IS NOT NULL},
        q{SELECT * FROM dfjsp_check() WHERE code = 'orphan'}),
    'error|orphan|gone|dfjsp.operations has 1 row with rework_of "gone", '
      . 'which is not in dfjsp.operations',
    'it finds rework without its original');

my $plan = q{SELECT FROM dfjsp_reschedule();
             SELECT tardiness, late_jobs FROM dfjsp.plans ORDER BY plan_id;
             SELECT proposed_start, proposed_fitter_id FROM dfjsp.operations ORDER BY operation_id};
is( after_damage(q{DELETE FROM dfjsp.orders; DELETE FROM dfjsp.jobs WHERE job_id = 'spare'}, $plan),
    after_damage('UPDATE dfjsp.orders SET fitter_id = NULL', $plan),
    'a missing job or order is planned as one that asks for nothing');

$alone->finish;
like($said_alone, qr/violates foreign key.*calendar_id "days"/s, 'a serial pg_restore is refused');
is($node->safe_psql('alone', 'SELECT count(*) FROM dfjsp.machines'), 0, '... and loads no orphan');

my $old = start_shop('old');
my $new = PostgreSQL::Test::Cluster->new('new');
my $bindir = $old->safe_psql('postgres', q{SELECT setting FROM pg_config WHERE name = 'BINDIR'});
$new->init(extra => [ '--encoding=UTF8', '--locale=C.UTF-8' ]);
$old->stop;
chdir $folder;
command_ok(
    [   'pg_upgrade', '--no-sync', '-b', $bindir, '-d', $old->data_dir, '-D', $new->data_dir,
        '-s', $new->host, '-p', $old->port, '-P', $new->port
    ],
    'pg_upgrade');
chdir '/';
$new->start;
like(error_of($new, 'SET session_replication_role = replica; DELETE FROM dfjsp.routing'),
    qr/55000: cannot write to dfjsp.routing/, 'after it, routing still refuses the replica role');
is($new->safe_psql('postgres', $triggers), $node->safe_psql('postgres', $triggers),
    'and the other triggers are as they were');

done_testing();
