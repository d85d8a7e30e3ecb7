#!/bin/sh
# Gives the browser tests a Chromium: the one on PATH, else the system's package, else Playwright's own.
set -eu
playwright=$1

on_path() {
    command -v chromium >/dev/null || command -v chromium-browser >/dev/null
}

on_path && exit 0
# Ubuntu's package is only a pointer to a snap.
if [ "$(id -u)" = 0 ] && grep -qs '^ID=debian' /etc/os-release; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium >/dev/null
else
    "$playwright" install chromium
fi
