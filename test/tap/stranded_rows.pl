# Routing rows that 0.1.0 left in staging are never applied, after an upgrade or a restore.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Utils;
use Released;
use Test::More;

my $node = start_cluster('stranded');
my $dump = PostgreSQL::Test::Utils::tempdir . '/shop';
my $insert = 'INSERT INTO dfjsp.routing (job_id, step, machine_id, duration)';

offer_release($node, '0.1.0');
$node->safe_psql(
    'postgres', qq{
    CREATE DATABASE restored;
    CREATE EXTENSION dfjsp VERSION '0.1.0';
    $insert VALUES ('old', 10, 'saw', 1);
    WITH longer AS (UPDATE dfjsp.routing SET duration = 2)
    $insert VALUES ('lost', 10, 'saw', 1), ('lost', 20, 'saw', 1)});
system_or_bail(qw(pg_dump --format=custom --file), $dump, $node->connstr('postgres'));

like(($node->psql('postgres', 'ALTER EXTENSION dfjsp UPDATE'))[2],
    qr/WARNING: .* did not store 2 of the routing rows sent for job "lost"/, 'the upgrade warns');
command_ok([ qw(pg_restore --jobs=2 --dbname), $node->connstr('restored'), $dump ],
    'the dump is restored');

is( $node->safe_psql(
        $_, join(';', map { "$insert VALUES ('new', $_, 'saw', 1)" } 1 .. 4)
          . '; SELECT job_id FROM dfjsp.jobs ORDER BY 1'),
    "new\nold", "later statements do not pick the rows up in $_")
  for qw(postgres restored);

done_testing();
