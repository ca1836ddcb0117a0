#!/usr/bin/env bash
# Tests against programs that we did not write, all on loopback. Arguments go to unittest.
set -euo pipefail
source scripts/common.sh

# The tests start their own servers, so installing these must not start a service. Naming nginx and
# php-cgi keeps MediaWiki from pulling in Apache.
install_servers() {
  local policy=/usr/sbin/policy-rc.d had_nginx=
  [ ! -e /usr/sbin/nginx ] || had_nginx=yes
  if [ ! -e "$policy" ] && [ -n "$(missing_packages "$@")" ]; then
    printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin "$policy"
    # shellcheck disable=SC2064
    trap "as_root rm -f $policy" EXIT
  fi
  need_packages "$@"
  if [ -z "$had_nginx" ] && command -v systemctl >/dev/null; then
    as_root systemctl disable nginx >/dev/null 2>&1 || true
  fi
}

(install_servers nginx-light php-cgi php-cli php-sqlite3 mediawiki)
need_packages openssl chromium fonts-dejavu-core python3-networkx python3-h2 strace make
./run build
# Debian's own Python is the one that sees its NetworkX.
PYTHONPATH=tests /usr/bin/python3 -W ignore::ImportWarning -m unittest discover -v -s tests/interop "$@"
