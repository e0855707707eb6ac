# What each level of dfjsp_grant() may do, wherever the extension is and whatever the session holds.
use strict;
use warnings;

use Dfjsp;
use Test::More;

my $node = start_cluster('access', 'dfjsp.generations = 1', "dfjsp.now = '2026-03-02 12:00+00'");
my @roles = qw(stranger viewer operator planner);
my %rank = (owner => scalar @roles, map { $roles[$_] => $_ } 0 .. $#roles);
$node->safe_psql('postgres', join ';', map { "CREATE ROLE $_ LOGIN" } @roles);

# Each statement with the first role that may run it. "@" stands for the extension's schema.
my @deeds = (
    viewer => 'SELECT count(*) FROM dfjsp.planning_screen',
    viewer => q{SELECT @.dfjsp_forecast(), @.dfjsp_forecast('quote')},
    viewer => 'SELECT length(@.dfjsp_gantt()), @.dfjsp_time_zone(), @.dfjsp_applied_plan()',
    viewer => 'SELECT length(@.dfjsp_report_page()), length(@.dfjsp_report_data()::text)',
    operator => q{SELECT * FROM @.dfjsp_next('lathe')},
    operator => q{SELECT @.dfjsp_start_setup('pin/10')},
    operator => q{SELECT @.dfjsp_start('pin/10')},
    operator => q{SELECT @.dfjsp_progress('pin/10', 0.5)},
    operator => q{SELECT @.dfjsp_pause('pin/10'), @.dfjsp_resume('pin/10')},
    operator => q{UPDATE dfjsp.operations SET good = 0.6 WHERE operation_id = 'pin/10'},
    operator => q{SELECT count(*) FROM dfjsp.reports},
    planner => q{UPDATE dfjsp.reports SET good = 0.7 WHERE good = 0.6},
    planner => q{INSERT INTO dfjsp.reports (operation_id, kind) VALUES ('bush/10', 'pause')},
    planner => q{DELETE FROM dfjsp.reports WHERE good = 0.5},
    operator => q{SELECT @.dfjsp_delay('pin/10', '1 hour')},
    operator => q{SELECT @.dfjsp_finish('pin/10')},
    operator => q{SELECT @.dfjsp_finish_fitting('pin/10')},
    operator => q{SELECT @.dfjsp_rework('pin/10')},
    operator => q{UPDATE dfjsp.operations SET actual_start = '2026-03-02 12:00+00', operator = 'day'
                  WHERE operation_id = 'pin/20'},
    operator => q{INSERT INTO dfjsp.breakdowns (machine_id, reason) VALUES ('lathe', 'belt')},
    operator => q{UPDATE dfjsp.breakdowns SET ends_at = starts_at WHERE reason = 'belt'},
    operator => q{DELETE FROM dfjsp.breakdowns WHERE reason = 'belt'},
    operator => q{INSERT INTO dfjsp.absences (resource_id, reason) VALUES ('die', 'worn')},
    operator => q{DELETE FROM dfjsp.absences WHERE reason = 'worn'},
    planner => q{UPDATE dfjsp.needs SET amount = 0.5},
    planner => q{SELECT @.dfjsp_recommend_settings()},
    planner => q{UPDATE dfjsp.breakdowns SET entered_at = '2026-01-01'},
    planner => q{UPDATE dfjsp.jobs SET urgent = true WHERE job_id = 'spare'},
    planner => q{INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
                 VALUES ('new', 10, 'saw', 1)},
    planner => q{INSERT INTO dfjsp.calendars VALUES ('nights', 'Asia/Tokyo')},
    planner => q{UPDATE dfjsp.settings SET keep_runs = 50},
    planner => q{SELECT @.dfjsp_apply(@.dfjsp_reschedule(apply => false))},
    planner => q{SELECT @.dfjsp_pin('new/10'), @.dfjsp_unpin('new/10')},
    planner => q{SELECT @.dfjsp_promise('quote')},
    planner => q{SELECT @.dfjsp_tick()},
    planner => q{DELETE FROM dfjsp.jobs WHERE job_id = 'new'},
    planner => q{DO $$ BEGIN
                     TRUNCATE dfjsp.jobs, dfjsp.machines CASCADE;
                     PERFORM @.dfjsp_import_fjsplib(E'1 1\n1 1 1 5', 'flexible');
                     ROLLBACK;
                 END $$},
    owner => q{UPDATE dfjsp.plans SET selected = selected},
    owner => q{SELECT dfjsp_internal.prune_runs()},
    owner => q{SELECT @.dfjsp_grant('stranger', 'planner')});

# Temporary objects with the names that the extension's functions use, and nothing in them.
my $look_alikes = q{
    SET search_path = '';
    SELECT format('CREATE TEMP TABLE %I ()', relname) FROM pg_class
    WHERE relnamespace::regnamespace::text LIKE 'dfjsp%' AND relkind IN ('r', 'v') \gexec
    CREATE TEMP TABLE pg_timezone_names (); CREATE TEMP TABLE pg_roles ();
    CREATE TEMP TABLE written (); CREATE TEMP TABLE added (); CREATE TEMP TABLE deleted ();
    CREATE DOMAIN pg_temp.timestamptz AS boolean; CREATE DOMAIN pg_temp.int8 AS boolean;
    CREATE FUNCTION pg_temp.dfjsp_now() RETURNS integer LANGUAGE sql RETURN 1 / 0;
};

sub as_role
{
    my ($role, $database, $sql, @options) = @_;

    return ($node->psql($database, $sql, extra_params => [ '-U', $role, @options ]))[2];
}

for my $home ('public', 'Shop Floor', 'dfjsp')
{
    $node->safe_psql('postgres', qq{CREATE DATABASE "$home"});
    $node->safe_psql(
        $home, qq{
        ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO stranger;
        ALTER DEFAULT PRIVILEGES GRANT ALL ON FUNCTIONS TO stranger;
        CREATE SCHEMA IF NOT EXISTS "$home";
        CREATE EXTENSION dfjsp SCHEMA "$home";
        SET search_path = "$home";
        \\i test/tap/live_shop.sql
        SELECT dfjsp_grant(r, r) FROM unnest('{viewer,operator,planner}'::text[]) r});

    for my $role (@roles)
    {
        my ($script, $expected) = ("$look_alikes \\set ON_ERROR_STOP off\n", '');

        for (my $i = 0; $i < @deeds; $i += 2)
        {
            my ($least, $deed) = @deeds[ $i, $i + 1 ];

            $script .= ($deed =~ s/@/"$home"/gr) . ";\n\\echo deed $i :SQLSTATE\n";
            $expected .= "deed $i " . ($rank{$role} >= $rank{$least} ? '00000' : '42501') . "\n";
        }
        my (undef, $output, $errors) = $node->psql($home, $script, extra_params => [ '-U', $role ]);
        is(join('', map { "$_\n" } $output =~ /^deed .*/mg), $expected, "a $role, in $home");
        is(join('', grep { !/permission denied/ } $errors =~ /(?:ERROR|WARNING):.*/g),
            '', '... and nothing else goes wrong');
    }
    my $reading = "$look_alikes \\i test/tap/read_everything.sql";
    is(as_role('viewer', $home, $reading, "--set=home=$home"),
        '', 'a viewer reads every view and picture');
    is( $node->safe_psql(
            $home, q{SELECT reason FROM dfjsp.runs WHERE run_by = 'operator' ORDER BY run_id}),
        "urgent" . "\nbreakdown" x 5,
        "an operator's rework of urgent work, breakdowns and absences replan");
    is( $node->safe_psql(
            $home, qq{SELECT * FROM "$home".dfjsp_check() WHERE severity = 'error'}),
        '', 'the plan is valid');
}

sub sql { return $node->safe_psql('public', @_) }

sub rights_of
{
    my ($role) = @_;

    return sql(qq{
        SELECT oid::regclass::text FROM pg_class
        WHERE relnamespace::regnamespace::text LIKE 'dfjsp%' AND relkind IN ('r', 'v', 'S')
          AND (has_table_privilege('$role', oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE')
               OR has_any_column_privilege('$role', oid, 'SELECT, INSERT, UPDATE'))
        UNION ALL
        SELECT proname FROM pg_proc
        WHERE oid::regproc::text LIKE 'dfjsp%' AND has_function_privilege('$role', oid, 'EXECUTE')
        ORDER BY 1});
}

is(rights_of('stranger'), '', 'default privileges and PUBLIC give no right');
is( sql(q{SELECT proname FROM pg_proc WHERE proname LIKE 'dfjsp%'
          AND NOT has_function_privilege('planner', oid, 'EXECUTE')}),
    'dfjsp_grant', 'a planner may run every public function but one');
is( sql(q{SELECT oid::regclass FROM pg_class WHERE relnamespace = 'dfjsp'::regnamespace
          AND relkind IN ('r', 'v') AND NOT has_table_privilege('planner', oid, 'SELECT')}),
    '', 'a planner may read every table and view');
is( sql(q{SELECT oid::regproc FROM pg_proc WHERE oid::regproc::text LIKE 'dfjsp%'
          AND ('search_path=pg_catalog, pg_temp' = ANY (proconfig)) IS NOT TRUE
          AND prosqlbody IS NULL}),
    '', 'every function pins its search_path, or was bound when it was created');
is( sql(q{SELECT string_agg(attname, ' ' ORDER BY attnum) FROM pg_attribute
          WHERE attrelid = 'dfjsp.operations'::regclass AND attnum > 0
            AND has_column_privilege('operator', attrelid, attnum, 'INSERT, UPDATE')}),
    'actual_machine_id actual_start actual_machine_end actual_end expected_machine_end operator'
        . ' actual_setup_start good scrap',
    "an operator writes only the shop floor's columns");

sql(q{SELECT dfjsp_grant('stranger', 'operator'); SELECT dfjsp_grant('stranger', 'viewer')});
is(rights_of('stranger'), rights_of('viewer'), 'a lower level replaces a higher one');
sql(q{SELECT dfjsp_grant('stranger', 'none')});
is(rights_of('stranger'), '', 'none takes everything away');
like(($node->psql('public', q{SELECT dfjsp_grant('public', 'viewer')}))[2],
    qr/role "public" does not exist/, 'an unknown role is refused');
like(($node->psql('public', q{SELECT dfjsp_grant('viewer', 'boss')}))[2],
    qr/"boss" is not a level of access/, 'so is an unknown level');

is(as_role('planner', 'public', 'SELECT dfjsp_now(); ALTER ROLE planner SET dfjsp.seed = 7'),
    '', 'a role sets its own effort once the library is loaded');

sql(q{ALTER ROLE planner SET dfjsp.max_threads = 1;
      ALTER ROLE planner SET dfjsp.max_time_limit = '50ms'});
my $greedy =
  q{SET dfjsp.threads = 64; SET dfjsp.time_limit = '1h'; SET statement_timeout = '1min';};
like(as_role('planner', 'public', "SELECT dfjsp_now(); SET dfjsp.$_"),
    qr/permission denied to set parameter/, "a planner cannot set $_")
  for 'max_threads = 9', 'max_time_limit = 9', 'max_memory = 9999', 'debug_failing_allocation = 1';
is(as_role('planner', 'public', "$greedy SET dfjsp.generations = 0; SELECT dfjsp_reschedule()"),
    '', 'the ceiling on time beats the time limit');
like(
    as_role(
        'planner', 'public', qq{$greedy SET dfjsp.generations = 2000000000;
        SET dfjsp.max_threads = 9; SET dfjsp.max_time_limit = '1h'; SELECT dfjsp_reschedule()}),
    qr/the search reached dfjsp.max_time_limit/,
    'it beats generations, and a SET before the library is loaded');
is(sql('SELECT threads FROM dfjsp.runs ORDER BY run_id DESC LIMIT 2'),
    "1\n1", 'the ceiling on threads holds');
for my $value ('10min', '')
{
    local $ENV{PGOPTIONS} = "-c dfjsp.max_time_limit=$value";
    like(as_role('planner', 'public', 'SELECT dfjsp_reschedule()'),
        qr/ERROR:  permission denied to set parameter "dfjsp.max_time_limit"/,
        "the connection option '$value' does not displace a ceiling");
}
sql(q{ALTER ROLE planner SET dfjsp.max_memory = '2MB'});
like(
    as_role(
        'planner', 'public',
        'SET dfjsp.algorithm = moga; SET dfjsp.population = 2000; SELECT dfjsp_reschedule()'),
    qr/the run needs more than dfjsp.max_memory/,
    'the ceiling on memory holds');

done_testing();
