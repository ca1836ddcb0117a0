#!/usr/bin/env bash
# Shows that a program in this folder compiles with the headers of a release.
# Usage: compile_with_released_headers.sh COMPILER COMMIT PROGRAM
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
release=$2
if ! git -C "$root" cat-file -e "$release" 2>/dev/null; then
  echo "Skipped: this copy lacks the history of release $release."
  exit 77
fi
headers=$(mktemp -d)
trap 'rm -r "$headers"' EXIT
git -C "$root" archive "$release" include | tar -x -C "$headers"
"$1" -std=c++20 -fsyntax-only -I "$headers/include" "$root/tests/released/$3"
