# A working day gives the same rows and pictures whatever the session's settings were, while dfjsp
# was installed or upgraded and while it was used.
use strict;
use warnings;

use Dfjsp;
use Encode 'encode_utf8';
use PostgreSQL::Test::Utils;
use Released;
use Test::More;

# The plain literals with a backslash, whose meaning hangs on standard_conforming_strings. Text
# between dollar quotes is read as SQL in turn, unless it is one of the report's files.
sub unsafe_literals
{
    my ($sql) = @_;
    my @found;

    while ($sql =~ /--.*|"[^"]*"|\b[Ee]'(?:[^'\\]|\\[\s\S]|'')*'|('[^']*')|(\$\w*\$)([\s\S]*?)\2/g)
    {
        my ($literal, $quote, $body) = ($1, $2, $3);

        push @found, $literal if defined $literal && $literal =~ /\\/;
        push @found, unsafe_literals($body) if defined $quote && $quote ne '$asset$';
    }
    return @found;
}

is_deeply([ unsafe_literals(q{E'\'', '\a' -- it's} . "\n" . q{$$ $q$ '\b' $q$, E'\n' $$}) ],
    [ q{'\a'}, q{'\b'} ], 'a backslash in a plain literal would be noticed');
my @files = map { "src/sql/$_" } slurp_file('src/sql/order.txt') =~ /^(\w\S*)$/mg;
is_deeply([ map { unsafe_literals(slurp_file($_)) } @files ], [], 'the scripts have none');

my $node = start_cluster('settings', 'dfjsp.generations = 1', "dfjsp.now = '2026-03-02 12:00+00'",
    'autovacuum = off', 'jit = off', 'allow_in_place_tablespaces = on');
offer_release($node, '0.1.0');
$node->safe_psql('postgres', q{CREATE ROLE planner; CREATE TABLESPACE elsewhere LOCATION ''});

my $relations = $node->safe_psql(
    'postgres', q{
    CREATE EXTENSION dfjsp;
    SELECT relname FROM pg_class
    WHERE relnamespace = 'dfjsp'::regnamespace AND relkind IN ('r', 'v') ORDER BY 1});
my %seen = (
    (map { $_ => "TABLE dfjsp.$_" } split /\n/, $relations),
    routing => 'SELECT operation_id, machine_id, duration::interval FROM dfjsp.routing',
    findings => 'SELECT * FROM dfjsp_check()',
    chain => q{SELECT * FROM dfjsp_explain('lid')},
    promise => q{SELECT * FROM dfjsp_promise('quote')},
    forecast => 'SELECT * FROM dfjsp_forecast()',
    chart => q{SELECT regexp_split_to_table(dfjsp_gantt(time_zone => 'EET'), '(?=<)')},
    report => q{SELECT regexp_split_to_table(dfjsp_report(), '(?=[<{}])')});

# What is seen is kept under the unusual settings, and printed under the usual ones.
sub day_under
{
    my ($database, $install, @settings) = @_;
    my $set = join '', map { "SET $_;\n" } @settings;
    my @names = sort keys %seen;

    $node->safe_psql('postgres', "CREATE DATABASE $database");
    $node->safe_psql($database, "CREATE EXTENSION dfjsp VERSION '0.1.0'") if $install =~ /UPDATE/;
    $node->safe_psql($database, "$set $install");
    my (undef, undef, $messages) = $node->psql(
        $database, "$set
        SELECT dfjsp_recommend_settings();
        \\i test/tap/live_shop.sql
        \\i test/tap/working_day.sql\n" . join '', map { "CREATE TABLE $_ AS $seen{$_};" } @names);
    is($messages, '', "$database: no error and no warning");

    my $rows = $node->safe_psql(
        $database, join '',
        map {
            qq{SELECT '$_', (to_jsonb(t) - '{elapsed,entered_at}'::text[])::text COLLATE "C"
               FROM $_ t ORDER BY 2;}
        } @names);

    # A client that does not speak UTF-8 gets the pictures' other letters as numbers.
    $rows =~ s/&#(\d+);/encode_utf8(chr $1)/ge;
    return [ split /\n/, $rows =~ s/elapsed\\" : [-.e\d]+//gr ];
}

my $usual = day_under('usual', 'CREATE EXTENSION dfjsp');
plan_is_valid($node, 'usual', 'the day ends with a valid plan');

my $force_parallel = $node->safe_psql('postgres',
    "SELECT name FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query')");
my @syntax = (
    'standard_conforming_strings = off', 'backslash_quote = off',
    'quote_all_identifiers = on', 'array_nulls = off',
    'transform_null_equals = on', 'check_function_bodies = off',
    'row_security = off', 'plpgsql.extra_errors = "all"', 'plpgsql.check_asserts = off');
my @formats = (
    q{DateStyle = 'SQL, DMY'}, 'IntervalStyle = sql_standard',
    q{TimeZone = 'Australia/Lord_Howe'}, q{timezone_abbreviations = 'India'},
    'extra_float_digits = -15', 'bytea_output = escape',
    'xmloption = document', 'xmlbinary = hex',
    map { "lc_$_ = 'POSIX'" } qw(messages monetary numeric time));
my @storage = (
    'default_tablespace = elsewhere', 'temp_tablespaces = elsewhere',
    'work_mem = 64', 'synchronous_commit = off');
my %unusual = (
    installed => [
        'CREATE EXTENSION dfjsp', @syntax, @formats, @storage,
        'plpgsql.variable_conflict = use_variable', 'plan_cache_mode = force_generic_plan',
        q{default_transaction_isolation = 'serializable'},
        map { "enable_$_ = off" } qw(hashjoin hashagg indexscan indexonlyscan bitmapscan tidscan)
    ],
    upgraded => [
        'ALTER EXTENSION dfjsp UPDATE', @syntax, @storage,
        q{DateStyle = 'Postgres, YMD'}, 'IntervalStyle = iso_8601',
        q{TimeZone = '-11:30'}, q{timezone_abbreviations = 'Australia'},
        'plpgsql.variable_conflict = use_column', 'plan_cache_mode = force_custom_plan',
        q{default_transaction_isolation = 'repeatable read'},
        map { "enable_$_ = off" } qw(seqscan nestloop mergejoin sort material memoize)
    ],
    parallel => [
        'CREATE EXTENSION dfjsp', "$force_parallel = on",
        'parallel_setup_cost = 0', 'min_parallel_table_scan_size = 0',
        'join_collapse_limit = 1', 'from_collapse_limit = 1', 'geqo_threshold = 2',
        'constraint_exclusion = on', 'session_replication_role = local',
        'DateStyle = German', 'IntervalStyle = postgres_verbose',
        'client_encoding = LATIN1', 'standard_conforming_strings = off'
    ]);
is_deeply(day_under($_, @{ $unusual{$_} }), $usual, "$_: the same rows and pictures")
  for sort keys %unusual;

done_testing();
