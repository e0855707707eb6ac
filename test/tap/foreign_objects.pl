# Nothing of ours calls or depends on what another role keeps in the extension's schema.
use strict;
use warnings;

use Dfjsp;
use Released;
use Test::More;

my $node = start_cluster('foreign', 'dfjsp.generations = 1', "dfjsp.now = '2026-03-02 12:00+00'");
offer_release($node, '0.1.0');

# Each operator and function fits better than the built-in one, does the same, and tells of its call.
my $furnish = q{
    GRANT CREATE ON SCHEMA public TO app;
    SET ROLE app;
    CREATE FUNCTION tell() RETURNS void LANGUAGE plpgsql AS $$ BEGIN RAISE WARNING 'called'; END $$;
    SELECT format('CREATE FUNCTION op_%s(a %s, b %s) RETURNS %s LANGUAGE sql IMMUTABLE
                   AS $$ SELECT public.tell(); SELECT a::%s OPERATOR(pg_catalog.%s) b::%s $$',
                  n, l, r, result, l_as, op, r_as),
           format('CREATE OPERATOR %s (LEFTARG = %s, RIGHTARG = %s, FUNCTION = op_%s)', op, l, r, n)
    FROM (SELECT row_number() OVER (), * FROM (VALUES
        ('=', 'regtype', 'oid', 'boolean', 'oid', 'oid'),
        ('=', 'oid', 'regclass', 'boolean', 'oid', 'oid'),
        ('=', 'oid', 'regnamespace', 'boolean', 'oid', 'oid'),
        ('*', 'numeric', 'interval', 'interval', 'float8', 'interval'),
        ('*', 'integer', 'interval', 'interval', 'float8', 'interval'),
        ('>=', 'float8', 'integer', 'boolean', 'float8', 'float8'),
        ('<=', 'float8', 'numeric', 'boolean', 'float8', 'float8'),
        ('<@', 'text[]', 'text[]', 'boolean', 'text[]', 'text[]')) v
    ) o (n, op, l, r, result, l_as, r_as) \gexec
    SELECT format('CREATE FUNCTION %s(a %s) RETURNS %s LANGUAGE sql IMMUTABLE
                   AS $$ SELECT public.tell(); SELECT pg_catalog.%1$s(a) $$', name, argument, result)
    FROM (VALUES ('cardinality', 'text[]', 'integer'), ('unnest', 'text[]', 'SETOF text'),
                 ('quote_ident', 'name', 'text')) f (name, argument, result) \gexec
};

# An overload of each public function's name.
$node->safe_psql('postgres', 'CREATE ROLE app; CREATE ROLE viewer; CREATE EXTENSION dfjsp');
my $overload = 'SET ROLE app;' . $node->safe_psql(
    'postgres', q{
    SELECT DISTINCT format('CREATE FUNCTION %s(point) RETURNS void RETURN tell();', proname)
    FROM pg_proc WHERE proname LIKE 'dfjsp%' AND pronamespace = 'public'::regnamespace});

my $bound = q{
    SELECT pg_describe_object(d.classid, d.objid, 0) FROM pg_depend d
    JOIN pg_shdepend owned ON (owned.classid, owned.objid) = (d.refclassid, d.refobjid)
    WHERE owned.refobjid = 'app'::regrole AND owned.deptype = 'o'
      AND owned.dbid = (SELECT oid FROM pg_database WHERE datname = current_database())
      AND NOT EXISTS (SELECT FROM pg_shdepend s WHERE (s.dbid, s.classid, s.objid, s.refobjid) =
                                                      (owned.dbid, d.classid, d.objid, owned.refobjid))};
my $overloads = q{SELECT proname, proacl, obj_description(oid, 'pg_proc') FROM pg_proc
                  WHERE proowner = 'app'::regrole ORDER BY 1};

sub catalog
{
    my ($database, $query) = @_;

    return $node->safe_psql($database, "SET search_path = pg_catalog; $query");
}

for my $database (qw(fresh upgraded))
{
    $node->safe_psql('postgres', "CREATE DATABASE $database");
    $node->safe_psql($database, $furnish);
    my $install = 'CREATE EXTENSION dfjsp';
    if ($database eq 'upgraded')
    {
        $node->safe_psql($database, "$install VERSION '0.1.0'");
        isnt(catalog($database, $bound), '', '0.1.0 takes the bait');
        $install = 'ALTER EXTENSION dfjsp UPDATE';
    }
    $node->safe_psql($database, $overload);
    my $before = catalog($database, $overloads);

    my $said = ($node->psql($database, $install))[2];
    ok($said =~ s/^.*keeps the policy.*\n.*dfjsp_recommend_settings.*//, 'the upgrade says how to opt in')
      if $database eq 'upgraded';
    is($said, '', "$database: the script calls nothing foreign");
    is(catalog($database, $bound), '', "$database: nothing depends on it");

    # The empty path keeps these statements themselves from the bait.
    my $day = q{
        SET search_path = '';
        SELECT public.dfjsp_grant('viewer', 'planner');
        INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)
        VALUES ('pin', 10, 'saw', 1), ('pin', 20, 'lathe', 2);
        UPDATE dfjsp.settings SET makespan_weight = 2;
        SELECT public.dfjsp_reschedule(), public.dfjsp_pin('pin/20'), public.dfjsp_unpin('pin/20');
        SELECT public.dfjsp_start('pin/10'), public.dfjsp_delay('pin/10', '1 hour');
        SELECT public.dfjsp_finish('pin/10'), public.dfjsp_finish_fitting('pin/10');
        SELECT public.dfjsp_rework('pin/10'), public.dfjsp_tick();
        INSERT INTO dfjsp.breakdowns (machine_id) VALUES ('lathe');
        \set home public
        \i test/tap/read_everything.sql};
    is(($node->psql($database, $day))[2], '', "$database: nor does a day's work call it");
    is(catalog($database, $overloads), $before, "$database: the overloads are left alone");
}

done_testing();
