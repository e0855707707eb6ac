# A shop that a released version planned goes on working: through the time between the new library
# and ALTER EXTENSION, through the upgrade, and through dump and restore.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Utils;
use Released;
use Test::More;

my $node = start_cluster('released', 'dfjsp.generations = 1', "dfjsp.now = '2026-03-02 12:00+00'");
my $says_to_upgrade = qr/needs ALTER EXTENSION dfjsp UPDATE/;
my $databases = 0;
$node->safe_psql('postgres', "CREATE ROLE $_") for qw(viewer operator planner timer stranger);

sub new_database
{
    my ($sql) = @_;
    my $name = 'db' . ++$databases;

    $node->safe_psql('postgres', "CREATE DATABASE $name");
    $node->safe_psql($name, $sql) if $sql;
    return $name;
}

sub shop_at
{
    my ($version) = @_;
    my $database = new_database("CREATE EXTENSION dfjsp VERSION '$version'");

    load_released_shop($node, $database, $version);
    return $database;
}

sub messages_of { return ($node->psql(@_))[2] }

# The tables and views in which a user's own view no longer has the rows that the release showed.
sub changed_rows
{
    my ($database) = @_;

    return $node->safe_psql(
        $database, q{
        SELECT format('SELECT %1$L WHERE EXISTS ((TABLE erp.%1$I EXCEPT ALL TABLE shown.%1$I)
                       UNION ALL (TABLE shown.%1$I EXCEPT ALL TABLE erp.%1$I))', relname)
        FROM pg_class WHERE relnamespace = 'shown'::regnamespace ORDER BY relname \gexec});
}

# What a role, or PUBLIC, has been granted on the extension's objects.
sub grants_of
{
    my ($database, $role) = @_;

    return [ split /\n/, $node->safe_psql(
        $database, qq{
        SELECT name || ' ' || a.privilege_type
        FROM (SELECT name, acl FROM dfjsp_internal.own_objects
              UNION ALL
              SELECT attrelid::regclass || '.' || attname, attacl FROM pg_attribute
              WHERE attrelid::regclass::text LIKE 'dfjsp%') o, aclexplode(acl) a
        WHERE a.grantee = coalesce(to_regrole('$role'), 0) ORDER BY 1}) ];
}

sub all_grants
{
    my ($database) = @_;

    return { map { $_ => grants_of($database, $_) } qw(viewer operator planner timer stranger all) };
}

sub goes_on_working
{
    my ($database, $name) = @_;

    is(changed_rows($database), '', "$name: every table and view has the rows that it had");
    is( messages_of(
            $database, q{
            SET ROLE viewer;
            SELECT format('TABLE %s', oid::regclass) FROM pg_class
            WHERE relnamespace = 'dfjsp'::regnamespace AND relkind = 'v'
              AND relname IN (SELECT relname FROM pg_class WHERE relnamespace = 'shown'::regnamespace)
              AND relname <> 'routing' \gexec
            SELECT dfjsp_gantt(), dfjsp_report(), dfjsp_check(), dfjsp_explain('pin')}),
        '', "$name: a viewer reads all that it could");
    is( $node->safe_psql(
            $database, q{
            SET ROLE planner;
            SELECT FROM dfjsp_apply((SELECT max(run_id) FROM dfjsp.runs));
            SELECT applied FROM dfjsp.pareto WHERE selected}),
        't', "$name: the plan that was waiting can be approved");
    is( $node->safe_psql(
            $database, q{
            SET ROLE operator;
            UPDATE dfjsp.breakdowns SET ends_at = '2026-03-02 13:00+00' WHERE machine_id = 'drill';
            SELECT count(*) FROM dfjsp.interruptions;
            SELECT status, actual_start FROM dfjsp.planning_screen WHERE operation_id = 'plate/20';
            SET ROLE planner;
            SELECT FROM dfjsp_reschedule('periodic');
            BEGIN; TRUNCATE dfjsp.jobs, dfjsp.machines CASCADE; ROLLBACK}),
        "0\nrunning|2026-03-02 09:00:00+00",
        "$name: a short repair replans, and undoes the interruption");
    plan_is_valid($node, $database, "$name: the new plan is valid");
}

for my $version (released_versions())
{
    offer_release($node, $version);

    my $waiting = shop_at($version);
    is(changed_rows($waiting), '', "before the upgrade, the plans of $version open");
    like(messages_of($waiting, "SELECT $_"), $says_to_upgrade, "$_ says to upgrade")
      for 'dfjsp_reschedule()', 'dfjsp_tick()', q{dfjsp_promise('quote')},
      'dfjsp_apply((SELECT max(run_id) FROM dfjsp.runs))';
    is( messages_of(
            $waiting, q{
            SELECT dfjsp_delay('pin/10', '3 hours'), dfjsp_start('spare/10'), dfjsp_finish('spare/10'),
                   dfjsp_gantt(), dfjsp_report(), dfjsp_check(), dfjsp_explain('pin')}),
        '', 'reports and pictures work meanwhile');
    like(messages_of($waiting, $_->[1]), qr/WARNING: .*$says_to_upgrade/, "$_->[0] only warns")
      for [ 'a breakdown', q{INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('press')} ],
      [ 'a rush order', q{UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'plate'} ];
    is( $node->safe_psql(
            $waiting, q{
            ALTER EXTENSION dfjsp UPDATE;
            SELECT FROM dfjsp_tick();
            SELECT status, proposed_end FROM dfjsp.planning_screen
            WHERE operation_id IN ('pin/10', 'pin/20', 'spare/10') ORDER BY operation_id;
            SELECT count(*) FROM dfjsp.warnings WHERE code = 'event_queued'}),
        "running|2026-03-03 17:00:00+00\nblocked|\nfinished|2026-03-02 12:00:00+00\n0",
        'after it, the first tick answers them all');

    my $upgraded = shop_at($version);
    my $granted = all_grants($upgraded);
    $node->safe_psql(
        $upgraded, q{
        ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO stranger;
        ALTER DEFAULT PRIVILEGES GRANT ALL ON FUNCTIONS TO stranger;
        ALTER EXTENSION dfjsp UPDATE;
        ALTER DEFAULT PRIVILEGES REVOKE ALL ON TABLES FROM stranger;
        ALTER DEFAULT PRIVILEGES REVOKE ALL ON FUNCTIONS FROM stranger});
    my $fresh = new_database(
        q{CREATE EXTENSION dfjsp;
          SELECT dfjsp_grant(r, r) FROM unnest('{viewer,operator,planner}'::text[]) r;
          REVOKE SELECT ON dfjsp.routing FROM viewer});
    is_deeply(all_grants($upgraded), { %{ all_grants($fresh) }, timer => $granted->{timer} },
        'each level of access gains what is new, and nobody else gains or loses anything');

    my ($dump) = run_command([ 'pg_dump', $node->connstr($upgraded) ]);
    my $moved = new_database($dump);
    is_deeply(all_grants($moved), all_grants($upgraded), 'a dump after the upgrade has the grants');

    my $restored = new_database();
    load_released_shop($node, $restored, $version);

    goes_on_working($upgraded, "upgraded from $version");
    goes_on_working($moved, 'upgraded, dumped and restored');
    goes_on_working($restored, "restored from a dump of $version");
}

done_testing;
