# However and whenever a run is stopped, no thread is left and nothing is written.
use strict;
use warnings;

use Dfjsp;
use Sessions;
use Test::More;

my $node = start_live_shop('stopping', 'restart_after_crash = on');

sub sql { return $node->safe_psql('postgres', @_) }

my $later = q{SET dfjsp.now = '2026-03-02 15:00+00'};
my $endless = 'SET dfjsp.algorithm = memetic; SET dfjsp.generations = 2000000000';
my $run = 'SELECT FROM dfjsp_reschedule()';
my $afterwards = q{
    SELECT application_name,
           (SELECT count(*) || ' thread' FROM pg_ls_dir('/proc/self/task')),
           (SELECT count(*) || ' contexts' FROM pg_backend_memory_contexts WHERE name LIKE 'dfjsp%')
    FROM pg_stat_activity WHERE pid = pg_backend_pid()};
my $clean = qr/^stopping.pl\|1 thread\|0 contexts$/m;

# What keeps a run in each phase. The last catches it with the operations written.
my @phases = (
    [ waiting => $run ],
    [ reading => 'LOCK dfjsp.setups' ],
    [ searching => 'SELECT' ],
    [ writing => 'LOCK dfjsp.runs IN SHARE MODE' ]);
my $before = contents($node, 'postgres');

for (@phases)
{
    my ($phase, $obstacle) = @$_;
    my $holder = hold($node, $obstacle);
    my @prepare = ($later, $phase eq 'searching' ? $endless : ());

    my $session = begin_statement($node, @prepare, $run, $afterwards);
    sql('SELECT pg_cancel_backend(' . pid_in_phase($node, $phase) . ')');
    like(end_statement($session), qr/due to user request.*$clean/s, "cancel while $phase");

    $session = begin_statement($node, @prepare, q{SET statement_timeout = '500ms'},
        $run, 'RESET statement_timeout', $afterwards);
    like(end_statement($session), qr/due to statement timeout.*$clean/s, "timeout while $phase");

    $session = begin_statement($node, @prepare, $run);
    my $pid = pid_in_phase($node, $phase);
    is(sql("SELECT pg_terminate_backend($pid, 60000)"), 't', "terminate while $phase");
    like(end_statement($session), qr/due to administrator command/, '... is an orderly exit');

    $holder->quit;
    is(contents($node, 'postgres'), $before, '... and none of them changed a row');
}

# Forecasts that spend nearly all their time in the plays.
my $forecast = begin_statement($node, $later,
    'SELECT FROM generate_series(1, 100000) n, dfjsp_internal.forecast(NULL, 0.9, 50000 + n)',
    $afterwards);
sql('SELECT pg_cancel_backend(' . pid_in_phase($node, 'forecasting') . ')');
like(end_statement($forecast), qr/due to user request.*$clean/s, 'cancel while forecasting');
ok(!$node->log_contains('terminated by signal'), 'no backend crashed');

my $search = begin_statement($node, $later, $endless, $run);
my $pid = pid_in_phase($node, 'searching');
is(error_of($node, q{SET lock_timeout = 1; BEGIN; SELECT dfjsp_start('pin/10'); ROLLBACK}),
    '', 'a report does not wait for a search');
SKIP:
{
    skip 'one core', 1 if sql('SELECT max(threads) FROM dfjsp.runs') == 1;
    $node->poll_query_until('postgres', "SELECT count(*) > 1 FROM pg_ls_dir('/proc/$pid/task')");
    is( sql(qq{SELECT count(*) FROM pg_ls_dir('/proc/$pid/task') task
               WHERE pg_read_file('/proc/$pid/task/' || task || '/status') ~ 'SigBlk:\\s+f{7}'}),
        2, 'both threads of a search block signals');
}

sub crash
{
    my ($pid, $session) = @_;
    my $log_size = -s $node->logfile;

    kill 'KILL', $pid;
    end_statement($session);
    $node->wait_for_log(qr/ready to accept connections/, $log_size);
}

crash($pid, $search);
is(contents($node, 'postgres'), $before, 'after kill -9 in the search, the plan is the old one');

# The checkpoint puts the half-written plan on disk.
my $holder = begin_statement($node, 'BEGIN', $phases[-1][1], 'SELECT pg_sleep(600)');
$node->poll_query_until('postgres',
    q{SELECT count(*) = 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'});
my $writer = begin_statement($node, $later, $run);
$pid = pid_in_phase($node, 'writing');
sql('CHECKPOINT');
crash($pid, $writer);
end_statement($holder);
is(contents($node, 'postgres'), $before, 'after kill -9 in the writing, it is the old one');

sql("$later; $run");
my $after = contents($node, 'postgres');
$node->stop('immediate');
$node->start;
ok($after ne $before && contents($node, 'postgres') eq $after, 'a committed plan survives whole');
plan_is_valid($node, 'postgres', 'and is valid');

# An event's run gives way to statement_timeout, in a statement and at commit.
my $runs = sql('SELECT count(*) FROM dfjsp.runs');
my $hurried = "$later; $endless; SET statement_timeout = '2s'";
like(
    error_of($node, "$hurried; INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('lathe')"),
    qr/^\S* WARNING: .* breakdown event stays queued: too little of statement_timeout/,
    'a breakdown whose run is too slow stays queued');
like(
    error_of($node, "$hurried; UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'spare'"),
    qr/^\S* WARNING: .* urgent event stays queued: too little of statement_timeout/,
    'so does a rush order');
is( sql(q{SELECT (SELECT count(*) FROM dfjsp.breakdowns WHERE machine_id = 'lathe'),
                 (SELECT urgent FROM dfjsp.jobs WHERE job_id = 'spare'), count(*) FROM dfjsp.runs}),
    "1|t|$runs", 'both rows stand');
is( error_of(
        $node, qq{$hurried; SET dfjsp.generations = 0; SET dfjsp.event_time_limit = '1h';
        DELETE FROM dfjsp.breakdowns WHERE machine_id = 'lathe'}),
    '', 'a run by the clock fits itself into the timeout');
is(sql('SELECT count(*) FROM dfjsp_internal.events'), 0, 'and answers what was queued');

done_testing();
