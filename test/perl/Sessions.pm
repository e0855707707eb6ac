# Statements that run beside a test, and a shop to run them in.
package Sessions;

use strict;
use warnings;

use Dfjsp;
use Exporter 'import';
use IPC::Run;
use PostgreSQL::Test::Utils ();
use Time::HiRes 'sleep';

our @EXPORT = qw(start_live_shop begin_statement end_statement hold pid_in_phase error_of contents);

# A cluster with test/tap/live_shop.sql in the database "postgres". Its searches are short.
sub start_live_shop
{
    my ($name, @settings) = @_;
    my $node = start_shop($name, 'dfjsp.generations = 1', "dfjsp.now = '2026-03-02 12:00+00'",
        'autovacuum = off', @settings);

    run_file($node, 'postgres', 'test/tap/live_shop.sql');
    return $node;
}

# Sends the statements one by one in a new session, and does not wait. An error does not stop them.
sub begin_statement
{
    my ($node, @statements) = @_;
    my %session = (output => '');

    $session{process} = IPC::Run::start(
        [ 'psql', '-XAtq', '-d', $node->connstr('postgres'), map { ('-c', $_) } @statements ],
        '<', \undef, '>&', \$session{output});
    return \%session;
}

# Waits for them, and returns their rows and messages.
sub end_statement
{
    my ($session) = @_;

    $session->{process}->finish;
    return $session->{output};
}

# An open transaction that has run the statement. Its quit() rolls it back.
sub hold
{
    my ($node, $statement) = @_;
    my $session = $node->background_psql('postgres');

    $session->query_safe("BEGIN; $statement");
    return $session;
}

# Waits for a run to search or forecast, or to wait for a lock in any other phase.
sub pid_in_phase
{
    my ($node, $phase) = @_;
    my $runs = "FROM pg_stat_activity WHERE application_name LIKE 'dfjsp: $phase,%'"
      . ($phase =~ /^(searching|forecasting)$/ ? '' : " AND wait_event_type = 'Lock'");

    # The query that sees the phase gives the pid too: a second might fall between two forecasts.
    for (1 .. 10 * $PostgreSQL::Test::Utils::timeout_default)
    {
        my $pid = $node->safe_psql('postgres', "SELECT min(pid) $runs HAVING count(*) = 1");

        return $pid if $pid;
        sleep 0.1;
    }
    die "no run is $phase";
}

# The messages of a script that stops at its first error. Options are those of Cluster's psql().
sub error_of
{
    my ($node, $sql, %options) = @_;

    return ($node->psql('postgres', "\\set VERBOSITY verbose\n$sql", %options))[2];
}

# A line for each of the extension's tables: its name, its number of rows and their digest.
sub contents
{
    my ($node, $database) = @_;

    return $node->safe_psql(
        $database, q{
        SELECT format($$SELECT %L, count(*), md5(string_agg(t::text, '' ORDER BY t::text))
                        FROM %s t$$,
                      oid::regclass, oid::regclass)
        FROM pg_class
        WHERE relnamespace::regnamespace::text LIKE 'dfjsp%'
          AND relkind = 'r' AND relpersistence = 'p'
        ORDER BY oid::regclass::text \gexec});
}

1;
