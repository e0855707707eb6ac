# A database that was upgraded from any released version is defined as a fresh one is, and keeps
# its rows.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Utils;
use Released;
use Test::More;

my ($current) = slurp_file('dfjsp.control') =~ /^default_version = '(.*)'/m;
my $node = start_cluster('upgrade', 'dfjsp.generations = 1');
my $scripts = scripts_folder($node);
my $databases = 0;

sub new_database
{
    my ($template, $sql) = @_;
    my $name = 'db' . ++$databases;

    $node->safe_psql('postgres', "CREATE DATABASE $name TEMPLATE $template");
    $node->safe_psql($name, $sql) if $sql;
    return $name;
}

# A shop that has been planned and reported on, and has lost a machine.
sub used_shop
{
    return new_database('template0',
        "CREATE EXTENSION dfjsp;
         \\i examples/paper_breakdown.sql
         UPDATE dfjsp.settings SET keep_runs = 7;");
}

# Only in this mode does pg_dump write out an extension's members. Object ids and counters go.
sub definitions
{
    my ($database) = @_;
    my ($dump, $errors) =
      run_command([ 'pg_dump', '--binary-upgrade', '--schema-only', $node->connstr($database) ]);
    die $errors if $errors;

    my $varies = qr/^--|^\\|binary_upgrade_|^SELECT \S+setval|\.pg_class$|relfrozenxid|^WHERE oid/;
    return join("\n", grep { /\S/ && !/$varies/ } split /\n/, $dump)
      . $node->safe_psql(
        $database, "SELECT t::regclass::text, condition
                    FROM pg_extension, unnest(extconfig, extcondition) c (t, condition)
                    WHERE extname = 'dfjsp' ORDER BY 1");
}

# A query for the rows of every table and sequence, in the columns that they have now.
sub data_query
{
    my ($database) = @_;

    return $node->safe_psql(
        $database, q{
        SELECT format('SELECT %L, ROW(%s)::text FROM %1$s ORDER BY 2;',
                      c.oid::regclass, string_agg(quote_ident(a.attname), ', '))
        FROM pg_class c
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        WHERE c.relkind IN ('r', 'S') AND c.relnamespace::regnamespace::text LIKE 'dfjsp%'
        GROUP BY c.oid});
}

# Upgrades a copy of the shop. Returns what is wrong with it.
sub upgrade
{
    my ($shop, $version) = @_;
    my $query = data_query($shop);
    my $upgraded = new_database($shop, "ALTER EXTENSION dfjsp UPDATE TO '$version'");
    my $fresh = new_database('template0', "CREATE EXTENSION dfjsp VERSION '$version'");
    my @faults;

    # The dumps stay with the test's logs, to be compared.
    my %dumps = map { $_ => definitions($_) } $upgraded, $fresh;
    append_to_file("$PostgreSQL::Test::Utils::log_path/upgrade_$_.sql", $dumps{$_}) for keys %dumps;
    note "upgrade_$upgraded.sql is upgraded to $version, and upgrade_$fresh.sql is fresh";

    push @faults, 'definitions' if $dumps{$upgraded} ne $dumps{$fresh};
    push @faults, 'data' if $node->safe_psql($upgraded, $query) ne $node->safe_psql($shop, $query);
    return "@faults";
}

sub write_script
{
    my ($name, $sql) = @_;

    unlink "$scripts/dfjsp--$name.sql";
    append_to_file("$scripts/dfjsp--$name.sql", $sql);
}

for my $version (released_versions())
{
    like(qx{cd test/released/$version && sha256sum --check SHA256SUMS 2>&1},
        qr/\A(?:\S+: OK\n){4}\z/, "the files of $version are as they were released");
    offer_release($node, $version);

    my $shop = new_database('template0', "CREATE EXTENSION dfjsp VERSION '$version'");
    load_released_shop($node, $shop, $version, without_users => 1);
    is(upgrade($shop, $current), '', "the upgrade from $version to $current");
}

# The comparison itself, on a made-up next version with a right script and several wrong ones.
my @changes = (
    [ 'a column', 'ALTER TABLE dfjsp.jobs ADD colour integer NOT NULL DEFAULT 1;' ],
    [ 'a table', 'CREATE TABLE dfjsp.tools (tool_id text PRIMARY KEY);' ],
    [ 'a function', 'CREATE FUNCTION @extschema@.dfjsp_tools() RETURNS integer RETURN 1;' ],
    [ 'a privilege', 'REVOKE ALL ON FUNCTION @extschema@.dfjsp_tools FROM PUBLIC;' ],
    [ 'to register a table', "SELECT pg_extension_config_dump('dfjsp.tools', '');" ]);
my $right = join "\n", map { $_->[1] } @changes;
my $shop = used_shop();
write_script('next', slurp_file("$scripts/dfjsp--$current.sql") . $right);

sub faults_of
{
    write_script("$current--next", @_);
    return upgrade($shop, 'next');
}

is(faults_of($right), '', 'a right upgrade script passes');
for my $change (@changes[ 0, 3, 4 ])
{
    is(faults_of($right =~ s/\Q$change->[1]//r),
        'definitions', "one that forgets $change->[0] fails");
}
is(faults_of($right =~ s/RETURN 1/RETURN 2/r), 'definitions', 'one with another function fails');
is(faults_of("$right DELETE FROM dfjsp.interruptions;"), 'data', 'one that loses rows fails');
is(faults_of("$right INSERT INTO dfjsp.settings DEFAULT VALUES;"),
    'data', 'one that resets the settings fails');

done_testing;
