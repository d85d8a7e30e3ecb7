#!/bin/sh
# Prints the folder of PostgreSQL's programs, for the tests. If there is none, installs Debian's or conda-forge's build.
set -eu
own=$(cd "$(dirname "$0")/.." && pwd)/.venv-postgres

print_folder() {
    # Debian keeps the server's programs off PATH.
    for initdb in "$(command -v initdb || true)" /usr/lib/postgresql/*/bin/initdb "$own/bin/initdb"; do
        [ -x "$initdb" ] && dirname "$initdb" && return
    done
}

print_folder && exit 0
if [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq >&2
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq postgresql >&2
elif command -v micromamba >/dev/null; then
    micromamba create --quiet --yes --prefix "$own" --channel conda-forge postgresql >&2
else
    echo "The tests need PostgreSQL's server. Install your system's package of it, and put its initdb on PATH." >&2
    exit 1
fi
print_folder
