#!/usr/bin/env bash
# Serves the page over a generated network of follows that imitates Bluesky, and leaves nothing
# behind. Further arguments go to `wormpath serve`.
set -euo pipefail
programs=${WORMPATH_BUILD:-build}
work=$(mktemp -d)
children=()

clean_up() {
  # The server comes first in the list, so that it never sees the mock fail.
  for child in "${children[@]}"; do
    kill "$child" 2>/dev/null || true
    wait "$child" || true
  done
  rm -rf "$work"
}
trap clean_up EXIT
trap 'exit 130' INT TERM HUP
mkfifo "$work/mock" "$work/page"

# The latency makes a search slow enough to watch. One account asks not to be shown.
"$programs/wormpath-mock" --generate 20000 --shape young --dialect bluesky --latency 80 \
  --discreet 17949 >"$work/mock" 2>/dev/null &
children=($!)
read -r mock <"$work/mock"

XDG_DATA_HOME=$work "$programs/wormpath" serve --api bluesky --base-url "$mock" --quiet "$@" \
  >"$work/page" &
children=($! "${children[@]}")
read -r page <"$work/page" || exit 2

cat <<END
$page&source=u5.example&target=u900.example

Open that address in a browser on this machine. The network is made up: its 20,000 accounts are
named u0.example, u1.example and so on. Ctrl-C stops the server and deletes what it fetched.
END
wait "${children[0]}"
