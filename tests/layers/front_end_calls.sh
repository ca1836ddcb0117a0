#!/usr/bin/env bash
# Shows that a front end calls nothing below the session. Its include path hides the internal
# layers, but the public headers also declare Network, Router and the sources, so this reads which of
# the library's symbols the front end's object files need. Usage: front_end_calls.sh NM OBJECT...
set -euo pipefail
needed=$("$1" --undefined-only --demangle "${@:2}")
if ! grep -q 'wormpath::Session::' <<<"$needed"; then
  echo "These object files make no call of Session, so they are not a front end's."
  exit 1
fi
if grep -E ' U wormpath::((Network|Router)::|Directory::of|open_(api|graph|function))' <<<"$needed"; then
  echo "The front end uses the symbols above, which lie below the session."
  exit 1
fi
