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

is_node_22() {
  [ "$("$1" -p 'parseInt(process.versions.node) >= 22' 2>/dev/null)" = true ]
}

# Prints the path of a Node.js that can run Bluesky's AppView, or nothing if none is available.
# Debian's own Node.js is too old.
appview_node() {
  local own=$PWD/build/node
  if is_node_22 node; then
    command -v node
  elif is_node_22 "$own/bin/node"; then
    echo "$own/bin/node"
  elif command -v micromamba >/dev/null; then
    micromamba create -y -q -p "$own" --override-channels -c conda-forge nodejs=22.22.3 >&2 &&
      echo "$own/bin/node"
  fi
}

# Prints the path of Gitea, or nothing if it cannot be installed. Debian has no package of it.
gitea_program() {
  local own=$PWD/build/gitea
  if [ ! -x "$own/bin/gitea" ] && command -v micromamba >/dev/null; then
    micromamba create -y -q -p "$own" --override-channels -c conda-forge gitea=1.25.5 >&2 || true
  fi
  [ ! -x "$own/bin/gitea" ] || echo "$own/bin/gitea"
}

(install_servers nginx-light php-cgi php-cli php-sqlite3 mediawiki postgresql)
need_packages openssl chromium graphviz fonts-dejavu-core python3-networkx python3-h2 strace make iproute2 git \
  python3-igraph python3-pandas python3-openpyxl python3-xlsxwriter zstd dpkg-dev file
command -v npm >/dev/null || need_packages npm
./run build
WORMPATH_APPVIEW_NODE=$(appview_node)
WORMPATH_GITEA=$(gitea_program)
export WORMPATH_APPVIEW_NODE WORMPATH_GITEA
npm install --prefix build/npm --ignore-scripts --no-package-lock --no-audit --no-fund --loglevel error \
  --prefer-offline --save-exact @atproto/bsky@0.0.280 eslint@8.57.1 \
  graphql@16.9.0 @octokit/graphql-schema@15.25.0
build/npm/node_modules/.bin/eslint tests/interop/*.mjs
# Only the system's Python can import the NetworkX that apt installed.
PYTHONPATH=tests /usr/bin/python3 -W ignore::ImportWarning -m unittest discover -v -s tests/interop "$@"
