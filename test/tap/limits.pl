# A shop at a limit is planned, and one past it is refused, under a cap on memory and time.
# The limits in millions take minutes to fill, so only "make limits" tries them.
use strict;
use warnings;

use Dfjsp;
use Sessions;
use Test::More;

my $node = start_shop('limits', 'dfjsp.time_limit = 0', 'autovacuum = off', 'max_wal_size = 2GB',
    "dfjsp.now = '2026-03-02 08:00+00'");

sub sql { return $node->safe_psql('postgres', @_) }

sub fill
{
    sql(qq{SET session_replication_role = replica; -- no triggers and no checks of foreign keys
           TRUNCATE dfjsp.calendars, dfjsp.machines, dfjsp.jobs, dfjsp.runs, dfjsp.resources,
                    dfjsp.needs, dfjsp_internal.booked CASCADE; @_});
}

sub capped_run
{
    my ($megabytes, $seconds) = @_;

    return error_of(
        $node, qq{
        SELECT pg_backend_pid() AS pid \\gset
        \\setenv BACKEND :pid
        \\! prlimit --pid \$BACKEND --data=@{[ $megabytes << 20 ]}
        SET statement_timeout = '${seconds}s';
        SELECT FROM dfjsp_reschedule()});
}

sub numbers { return "FROM generate_series($_[0], $_[1]) n;" }

sub machines { return 'INSERT INTO dfjsp.machines SELECT n ' . numbers(@_) }

sub operations
{
    return 'INSERT INTO dfjsp.jobs SELECT DISTINCT n / 10 FROM generate_series'
      . "($_[0], $_[1]) n ON CONFLICT DO NOTHING;"
      . 'INSERT INTO dfjsp.operations SELECT n, n / 10, n ' . numbers(@_);
}

sub resources { return 'INSERT INTO dfjsp.resources SELECT n ' . numbers(@_) }

my $each_on_a_machine =
  q{INSERT INTO dfjsp.operation_machines SELECT operation_id, step % 1000 + 1, '1 hour'
    FROM dfjsp.operations;};

# What is counted, its limit, the rest of the shop, and the rows from one number to another.
my @limits = (
    [ 'machines', 10_000, operations(1, 20) . $each_on_a_machine, \&machines ],
    [   'resources', 10_000,
        machines(1, 1000) . operations(1, 20) . $each_on_a_machine
          . 'INSERT INTO dfjsp.needs SELECT n, n ' . numbers(1, 20),
        \&resources
    ],
    [   'calendars in use', 1000, operations(1, 20) . $each_on_a_machine,
        sub {
            return q{INSERT INTO dfjsp.calendars SELECT n, 'Europe/Berlin' } . numbers(@_)
              . q{INSERT INTO dfjsp.shifts SELECT n, 1, '08:00', '16:00' } . numbers(@_)
              . 'INSERT INTO dfjsp.machines (machine_id, calendar_id) SELECT n, n ' . numbers(@_);
        }
    ]);
push @limits, (
    [   'setups', 1_000_000, machines(1, 1000) . operations(1, 20) . $each_on_a_machine,
        sub { q{INSERT INTO dfjsp.setups SELECT 2, n / 1000, n % 1000, '1 hour' } . numbers(@_) }
    ],
    [   'skills in use', 1_000_000,
        machines(1, 1000) . operations(0, 100) . $each_on_a_machine . resources(0, 9999)
          . q{INSERT INTO dfjsp.needs SELECT 's' || n, n } . numbers(0, 100),
        sub { q{INSERT INTO dfjsp.skills SELECT n % 10000, 's' || n / 10000 } . numbers(@_) }
    ],
    [   'needs of machines and open jobs', 2_000_000,
        machines(1, 1000) . operations(0, 100_000) . $each_on_a_machine
          . q{INSERT INTO dfjsp.resources SELECT n, n, 'tool', 1e6 } . numbers(0, 19),
        sub { 'INSERT INTO dfjsp.needs SELECT n % 20, n / 20 ' . numbers(@_) }
    ],
    [   'precedences in open jobs', 2_000_000,
        machines(1, 1000) . operations(0, 3000) . $each_on_a_machine,
        sub { 'INSERT INTO dfjsp.precedences SELECT n % 1000, 1000 + n / 1000 ' . numbers(@_) }
    ],
    [   'choices of machine in open jobs', 5_000_000, machines(0, 999) . operations(0, 5000),
        sub {
            q{INSERT INTO dfjsp.operation_machines SELECT n / 1000, n % 1000, '3650 days' }
              . numbers(@_);
        }
    ],
    [   'operations in open jobs', 1_000_000, machines(1, 1000),
        sub {
            operations(@_)
              . q{INSERT INTO dfjsp.operation_machines SELECT n, n % 1000 + 1, '1 hour' }
              . numbers(@_);
        }
    ]) if $ENV{ALL_LIMITS};

for (@limits)
{
    my ($what, $limit, $rest, $rows) = @$_;

    fill($rest, $rows->(1, $limit));
    is(capped_run(3000, 300), '', "$limit $what are planned");
    is(sql('SELECT count(*) - count(proposed_end) FROM dfjsp.operations'), 0, '... in full');
    note sql('SELECT elapsed FROM dfjsp.runs');
    sql($rows->($limit + 1, $limit + 1));
    like(capped_run(500, 60), qr/54000: the shop has more than $limit $what/,
        'one more is refused');
}

fill(q{INSERT INTO dfjsp.calendars VALUES ('days', 'UTC');
       INSERT INTO dfjsp.machines (machine_id, calendar_id) VALUES ('saw', 'days');
       INSERT INTO dfjsp.shifts SELECT 'days', 1, '08:00', '09:00' }, numbers(1, 100_000));
like(capped_run(500, 60), qr/54000: .* more than 2000000 shifts/, 'too many shifts are refused');

# The longest lengths, the farthest instants, the largest weights, steps and keys.
fill(q{
    INSERT INTO dfjsp.machines VALUES (repeat('m', 500));
    INSERT INTO dfjsp.jobs (job_id, release_at, due_at)
    VALUES ('long', '0001-01-01 00:00+00', '0001-01-01 00:00+00'),
           ('far', '9999-12-31 00:00+00', '9999-12-31 00:00+00'), ('late', NULL, '0001-01-02');
    INSERT INTO dfjsp.operations (operation_id, job_id, step, fitting, transfer)
    SELECT n, 'long', 2147483647 - 40 + n, '3650 days', '3650 days' FROM generate_series(1, 40) n;
    INSERT INTO dfjsp.operations
    VALUES ('far', 'far', 0), (repeat('o', 500), 'late', -2147483648);
    INSERT INTO dfjsp.operation_machines
    SELECT operation_id, repeat('m', 500), '3650 days' FROM dfjsp.operations;
    UPDATE dfjsp.settings SET tardiness_weight = 1e6, makespan_weight = 1e6,
        instability_weight = 1e6, due_deviation_weight = 1e6});
for my $now ('1001-01-01', '7999-01-01')
{
    is( sql(qq{
        SET dfjsp.now = '$now'; SET dfjsp.generations = 2;
        SELECT FROM dfjsp_reschedule();
        SELECT count(proposed_end) >= 33, max(proposed_end) < dfjsp_now() + '1001 years',
               bool_and(proposed_machine_end - proposed_start = '3650 days'),
               (SELECT bool_and(least(makespan, tardiness, due_deviation) > '0') FROM dfjsp.plans),
               (SELECT count(*) FROM dfjsp_check() WHERE severity = 'error')
        FROM dfjsp.operations;
        SELECT status FROM dfjsp.planning_screen WHERE operation_id IN ('40', 'far')}) =~ s/^\n//r,
        "t|t|t|t|0\nblocked\nblocked",
        "from $now, a thousand years are planned without overflow, and the rest is blocked");
}
like(error_of($node, $_->[0]), qr/23514: .*$_->[1]/, "refused: $_->[1]")
  for (
    [ q{INSERT INTO dfjsp.jobs VALUES (repeat('j', 501))}, 'job_id_is_1_to_500_bytes' ],
    [ q{UPDATE dfjsp.jobs SET due_at = 'infinity'}, 'due_at_is_in_years_1_to_9999' ],
    [ q{UPDATE dfjsp.operations SET fitting = '3650 days 1 s'}, 'fitting_is_0_to_3650_days' ]);

done_testing();
