#!/usr/bin/env bash
# sanitize.sh [address] [thread]
set -euo pipefail
source scripts/common.sh

need_packages "${TEST_PACKAGES[@]}" clang libclang-rt-dev

# Clang builds these in half of GCC's time, and so the suite also runs under a second compiler.
check() {
  build "build-$1" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_CXX_FLAGS_DEBUG=-gline-tables-only -DWORMPATH_BUILD_TESTS=ON \
    -DWORMPATH_SANITIZE="$2" wormpath_tests released_program
  ctest --test-dir "build-$1" --output-on-failure --no-tests=error -j "$(nproc)" "${@:3}"
}

[ $# -gt 0 ] || set -- address thread
for kind in "$@"; do
  case $kind in
    # The runs on the real graphs take many minutes here, and reach no code that the others miss.
    # Nor do further seeds of the model test.
    address) WORMPATH_SEEDS=3 check address address,undefined -E 'Reference\.|WikiVote' ;;
    # The threads are the routers' and the mock's.
    thread) check thread thread -R 'Threads\.|Mock|Quota\.|Faults\.' ;;
    *) echo "sanitize: choose address or thread, not '$kind'" >&2 && exit 2 ;;
  esac
done
