# Released versions and the shops that they planned: see test/released/README.md.
package Released;

use strict;
use warnings;

use Exporter 'import';
use File::Copy;

our @EXPORT = qw(released_versions scripts_folder offer_release load_released_shop);

sub released_versions
{
    return map { /from-(.*)/ } glob 'src/sql/migrations/from-*';
}

sub scripts_folder
{
    my ($node) = @_;

    return $node->safe_psql('postgres',
        "SELECT setting || '/extension' FROM pg_config WHERE name = 'SHAREDIR'");
}

# Lets CREATE EXTENSION ask for that version.
sub offer_release
{
    my ($node, $version) = @_;

    copy("test/released/$version/dfjsp--$version.sql", scripts_folder($node))
      or die "the install script of $version is not in test/released: $!";
}

# Restores the release's dump, into the present version unless the database has another.
# "without_users" leaves out their grants and their own objects.
sub load_released_shop
{
    my ($node, $database, $version, %options) = @_;
    my $dump = qx{gzip -dc test/released/$version/dump.sql.gz};

    die "the dump of $version cannot be read" if $?;
    $dump =~ s/^ALTER .* OWNER TO postgres;//mg;
    $dump =~ s/^(GRANT|REVOKE) .*//mg if $options{without_users};
    $dump .= 'DROP SCHEMA erp, shown CASCADE;' if $options{without_users};
    $node->safe_psql($database, $dump);
}

1;
