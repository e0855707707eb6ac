# From the archive, a git URL and the Debian package, dfjsp installs and plans the paper's shop.
# Each goes into a private PostgreSQL of its own, outside the tree.
use strict;
use warnings;

use Cwd;
use Dfjsp;
use File::Basename;
use JSON::PP;
use PostgreSQL::Test::Utils;
use Test::More;

my $tree = getcwd();
my $work = PostgreSQL::Test::Utils::tempdir_short();
my ($version) = slurp_file('dfjsp.control') =~ /^default_version = '(.*)'/m;

sub shell
{
    my ($folder, $command) = @_;
    my $output = qx{(cd '$folder' && $command) 2>&1};

    die "$command failed:\n$output" if $?;
    chomp $output;
    return $output;
}

sub private_postgres
{
    my ($name) = @_;

    return shell($tree, "scripts/private-postgres $work/$name");
}

sub plans_the_paper_shop
{
    my ($name, $bindir, $examples) = @_;
    local $ENV{PATH} = "$bindir:$ENV{PATH}";
    my $node = start_shop($name, 'dfjsp.generations = 3');

    like($node->safe_psql('postgres', "SELECT setting FROM pg_config WHERE name = 'PKGLIBDIR'"),
        qr{^\Q$work/$name/}, "$name: the server loads from its own folder");
    is( $node->safe_psql(
            'postgres', "\\i $examples/paper_shop.sql
             SELECT FROM dfjsp_reschedule('initial');
             SELECT count(proposed_start) FROM dfjsp.operations;"),
        96, "$name: all of the paper's operations are planned");
    plan_is_valid($node, 'postgres', "$name: the plan is valid");
    return $node;
}

# The tree is a copy, so it can be made a repository.
shell($tree,
    'git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test'
);

shell($tree, "make dist && unzip -q dfjsp-$version.zip -d $work");
my $unpacked = "$work/dfjsp-$version";
my $meta = decode_json(slurp_file("$unpacked/META.json"));
my $provided = $meta->{provides}{dfjsp};
my @required = qw(name version abstract maintainer license provides meta-spec);
is_deeply([ grep { !$meta->{$_} } @required ], [], 'META.json has the fields that PGXN requires');
is_deeply([ $meta->{version}, $provided->{version} ],
    [ $version, $version ], "META.json has the control file's version");
is_deeply([ grep { !-f "$unpacked/$_" } 'LICENSE', @$provided{qw(file docfile)} ],
    [], 'the archive holds the licence, and the files that META.json names');

my $bindir = private_postgres('archive');
my $list_files = "find $work/archive | sort";
my $before = shell($work, $list_files);
my $make = "make -s PG_CONFIG=$bindir/pg_config";
shell($unpacked, "$make -j2 && $make install");
my $node = plans_the_paper_shop('archive', $bindir, "$unpacked/examples");
like(
    shell($unpacked, "PGHOST=${\ $node->host} PGPORT=${\ $node->port} "
          . "$make installcheck REGRESS=comments ISOLATION="),
    qr/All 1 tests passed/, 'archive: make installcheck works');
$node->stop;
shell($unpacked, "$make uninstall");
is(shell($work, $list_files), $before, 'make uninstall leaves nothing');

$bindir = private_postgres('git');
shell($work, "git clone -q file://$tree clone && make -s -C clone build/server.stamp");

# The archive is of the same commit, and the core's objects need nothing of the server's.
shell($unpacked, "find src/core -name '*.o' | xargs cp --parents -t $work/clone");
shell($work, "make -s -j2 -C clone install DESTDIR=$work/git");
plans_the_paper_shop('git', $bindir, "$work/clone/examples")->stop;

shell("$work/clone", 'make deb');
is(shell("$work/clone", 'git status --porcelain'), '', 'git ignores all that is built');
my ($deb) = glob "$work/clone/*.deb";
my ($package, $major) = basename($deb) =~ /^(postgresql-(\d+)-dfjsp)_\Q$version\E-1_/;
like(shell($work, "dpkg-deb --field $deb Depends"),
    qr/^postgresql-$major, libc6 [^,]*$/, 'deb: it needs only PostgreSQL and libc');
$bindir = private_postgres('deb');
shell($work, "dpkg-deb --extract $deb deb");
plans_the_paper_shop('deb', $bindir, "$work/deb/usr/share/doc/$package/examples")->stop;

done_testing;
