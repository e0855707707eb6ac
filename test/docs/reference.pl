# The reference covers all that is public and nothing else, and the manual's links lead somewhere.
use strict;
use warnings;

use Dfjsp;
use File::Basename;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_shop('reference');
my @objects = map { [ split /\|/ ] } split /\n/, $node->safe_psql(
    'postgres', q{\i sql/include/public_objects.sql
    LOAD 'dfjsp';
    SELECT name, part FROM public_objects
    UNION SELECT 'Parameters', name FROM pg_settings WHERE name LIKE 'dfjsp.%' ORDER BY 1, 2});

# Each object has a heading. Its columns or arguments stand as code under that heading.
sub missing_from
{
    my ($markdown) = @_;
    my %code_under;

    for my $section (split /^#+ /m, $markdown =~ s/^```.*//mgr)
    {
        my ($heading) = $section =~ /^(.*)/;
        $code_under{$_} = join ' ', $section =~ /`([^`]+)`/g for $heading =~ /\w+/g;
    }
    return [
        map { join '.', @$_ } grep {
            my ($name, $part) = @$_;
            !exists $code_under{$name} || $part && $code_under{$name} !~ /\b\Q$part\E\b/;
        } @objects
    ];
}

my $reference = slurp_file('docs/reference.md');
is(join(' ', @{ missing_from($reference) }), '', 'nothing public is missing from the reference');

my $thinned = $reference =~ s/`lag`|`dfjsp\.seed`|`dfjsp_now`//gr;
is_deeply([ sort grep { /lag|seed|now/ } @{ missing_from($thinned) } ],
    [qw(Parameters.dfjsp.seed dfjsp_now precedences.lag)],
    'a missing parameter, function and column are noticed');

my %exists = map { $_->[0] => 1 } @objects;
is(join(' ', grep { !$exists{$_} } map { /`(\w+)`/g } $reference =~ /^### (.*)/mg),
    '', 'the reference describes nothing that does not exist');

sub without_code_blocks
{
    my ($markdown) = @_;

    return $markdown =~ s/^\s*```.*?^\s*```//msgr;
}

# As GitHub makes them from the headings: a repeated one gets a number.
sub anchors_of
{
    my ($markdown) = @_;
    my %seen;

    return map { $seen{$_}++ ? "$_-" . ($seen{$_} - 1) : $_ }
      map { lc($_) =~ s/[^\w -]//gr =~ tr/ /-/r } without_code_blocks($markdown) =~ /^#+ (.*)/mg;
}

sub dead_links
{
    my ($folder, $markdown) = @_;

    return join ' ', grep {
        my ($file, $anchor) = split /#/;

        $file ne '' && !-e "$folder/$file"
          || defined $anchor && !grep { $_ eq $anchor }
          anchors_of($file eq '' ? $markdown : slurp_file("$folder/$file"));
    } without_code_blocks($markdown) =~ /\]\((?!\w+:)([^)]+)\)/g;
}

is( dead_links(
        'docs', join "\n",
        '# Late, and `why_not`?', '## Twice', '## Twice', '```sh', '# comment', '```',
        map { "[a link]($_)" } '#late-and-why_not', '#twice-1', '#twice-2', '#comment',
        'reference.md#routing', 'reference.md#gone', 'gone.md#routing'),
    '#twice-2 #comment reference.md#gone gone.md#routing',
    'a missing page and a missing heading are noticed');

for my $page (glob '*.md docs/*.md client/*.md test/*/*.md')
{
    is(dead_links(dirname($page), slurp_file($page)), '', "the links of $page");
}

done_testing;
