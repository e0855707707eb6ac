# The ```sql blocks of each page run in order, in one session on a fresh database.
# A page that does not create the extension finds it there.
# An ```output block shows the last results of the ```sql block before it, as psql prints them.
use strict;
use warnings;

use Dfjsp;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_cluster(
    'manual',
    'dfjsp.generations = 3',
    "shared_preload_libraries = 'pg_cron'",
    "cron.database_name = 'shop'");

my $BLOCK_BEGINS = '-- the next block --';

# Returns the page as a script, its output blocks, and the lines where it shows a result in any
# other way. All but SQL is left empty in the script, so that psql's line numbers are the page's.
sub parse_page
{
    my ($markdown) = @_;
    my ($inside, $blocks, @script, @shown, @strays) = ('', 0);

    for my $line (split /\n/, $markdown)
    {
        my $sql = '';

        if ($line =~ /^\s*```(\w*)/)
        {
            $inside = $1;
            ($sql, $blocks) = ("\\echo '$BLOCK_BEGINS'", $blocks + 1) if $inside eq 'sql';
            push @shown, { block => $blocks, line => @script + 1, text => '' }
              if $inside eq 'output';
        }
        elsif ($inside eq 'sql')    { $sql = $line }
        elsif ($inside eq 'output') { $shown[-1]{text} .= "$line\n" }
        elsif ($line =~ /^-+(\+-+)+$/) { push @strays, @script + 1 }
        push @script, $sql;
    }
    return (join("\n", @script), \@shown, \@strays);
}

# Pages leave out the spaces at the ends of lines, and the counts of rows.
sub tidy
{
    my ($text) = @_;

    return $text =~ s/^\(\d+ rows?\)\n?//mgr =~ s/ +$//mgr =~ s/\A\n+|\n+\z//gr;
}

# Returns what is wrong with the page.
sub faults_of
{
    my ($markdown) = @_;
    my ($script, $outputs, $strays) = parse_page($markdown);

    $node->safe_psql('postgres', 'DROP DATABASE IF EXISTS shop (FORCE); CREATE DATABASE shop');
    $node->safe_psql('shop', 'CREATE EXTENSION dfjsp') unless $script =~ /CREATE EXTENSION dfjsp/;
    my ($status, $output, $errors) = $node->psql(
        'shop', $script,
        on_error_stop => 1,
        extra_params => [ '--pset=format=aligned', '--pset=tuples_only=off' ]);
    return $errors if $status;

    my @printed = map { tidy($_) } split /^\Q$BLOCK_BEGINS\E$/m, $output, -1;
    my @faults = map { "line $_: a result outside an output block" } @$strays;
    for my $shown (@$outputs)
    {
        my ($expected, $actual) = (tidy($shown->{text}), $printed[ $shown->{block} ]);

        push @faults, "line $shown->{line}: the page shows\n$expected\nbut psql prints\n$actual"
          unless $expected ne '' && $actual =~ /(\A|\n\n)\Q$expected\E\z/;
    }
    return join "\n", @faults;
}

like(faults_of("Text.\n```text\nnot SQL\n```\n```sql\nSELECT 1 / 0;\n```\n"),
    qr/:6: ERROR:  division by zero/, 'a broken example is reported with its line');

my $query = "```sql\nSELECT 0;\nVALUES (1, 2), (3, 4);\n```\n";
my $table = " column1 | column2\n---------+---------\n       1 |       2\n";
my $last_row = "       3 |       4\n";
is(faults_of("$query```output\n$table$last_row```"), '', 'the right output passes');
like(faults_of("$query```output\n$table$last_row```" =~ s/ 4$/ 5/mr),
    qr/^line 5: the page shows/, 'a wrong value fails');
like(faults_of("$query```output\n$table```"), qr/^line 5: the page shows/, 'so does a missing row');
like(faults_of("$query```text\n$table$last_row```"),
    qr/^line 7: a result outside/, 'and a result that would escape the comparison');

for my $page ('README.md', glob 'docs/*.md')
{
    my $markdown = slurp_file($page);

    is(faults_of($markdown), '', "the examples of $page run, and print what it shows")
      if $markdown =~ /^\s*```(sql|output)/m;
}

done_testing;
