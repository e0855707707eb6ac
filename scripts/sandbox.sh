# shellcheck shell=bash
# For scripts that start servers: a folder that is removed on exit, with this build installed in a
# private PostgreSQL. Sets top, home and bindir, and puts bindir on the PATH.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
home=$(mktemp -d /tmp/dfjsp.XXXXXX)

# The server refuses to run as root.
as_server() {
    if [ "$(id -u)" = 0 ]; then
        (cd "$home" && setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups "$@")
    else
        (cd "$home" && "$@")
    fi
}

give_to_server() {
    if [ "$(id -u)" = 0 ]; then chown -hR nobody "$@"; fi
}

remove_sandbox() {
    find "$home" -name postmaster.pid | while read -r pid_file; do
        as_server "$bindir/pg_ctl" -s -D "$(dirname "$pid_file")" -m immediate stop || true
    done
    rm -rf "$home"
}
trap remove_sandbox EXIT

bindir=$("$top/scripts/private-postgres" "$home/stage")
"$top/scripts/install-into" "$home/stage"
give_to_server "$home"

# Nothing of the caller's may point a client at another server. A make that runs from here on keeps
# building for the real installation.
PG_CONFIG=$(command -v "${PG_CONFIG:-pg_config}")
for name in $(compgen -e PG); do
    [[ $name == PG_* ]] || unset "$name"
done
export PG_CONFIG PATH=$bindir:$PATH
