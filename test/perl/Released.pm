# The install scripts of released versions.
package Released;

use strict;
use warnings;

use Exporter 'import';
use File::Copy;

our @EXPORT = qw(offer_release);

# Lets CREATE EXTENSION find that version, in the tests' private installation.
sub offer_release
{
    my ($node, $version) = @_;
    my $shared = $node->safe_psql('postgres', "SELECT setting FROM pg_config WHERE name = 'SHAREDIR'");

    copy("test/released/$version/dfjsp--$version.sql", "$shared/extension")
      or die "cannot copy the install script of $version: $!";
}

1;
