# Prints the SQL function that holds the files named as arguments. A file that one of them links to,
# on a line of its own, is put in the place of the link.

function embed(name,    path, line, quoted, status) {
    path = folder "/" name
    while ((status = (getline line < path)) > 0) {
        split(line, quoted, "\"")
        if (line ~ /^ *<link rel="stylesheet" href="[^"]+">$/)
            wrap("style", quoted[4])
        else if (line ~ /^ *<script src="[^"]+"><\/script>$/)
            wrap("script", quoted[2])
        else if (line ~ /^ *<!-- include "[^"]+" -->$/)
            embed(quoted[2])
        else
            print line
    }
    if (status < 0) {
        print "cannot read " path > "/dev/stderr"
        exit 1
    }
    close(path)
}

function wrap(tag, name) {
    print "<" tag ">"
    embed(name)
    print "</" tag ">"
}

BEGIN {
    print "-- The files of " folder ".\n"
    print "CREATE OR REPLACE FUNCTION dfjsp_internal.asset(name text) RETURNS text"
    print "LANGUAGE sql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $assets$"
    print "SELECT CASE name"
    for (i = 1; i < ARGC; i++) {
        printf "WHEN '%s' THEN $asset$", ARGV[i]
        embed(ARGV[i])
        print "$asset$"
    }
    print "END\n$assets$;\n"
}
