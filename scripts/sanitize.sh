#!/usr/bin/env bash
# sanitize.sh [address] [thread]
# Runs the tests under the named sanitizers, or under both.
set -euo pipefail
source scripts/common.sh

need_packages "${TEST_PACKAGES[@]}" clang libclang-rt-dev

# check NAME SANITIZERS [CTEST_ARGUMENT ...]
# It uses Clang, which builds faster than GCC and runs the suite under a second compiler.
check() {
  build "build-$1" -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_CXX_FLAGS_DEBUG=-gline-tables-only -DWORMPATH_BUILD_TESTS=ON \
    -DWORMPATH_SANITIZE="$2" wormpath_tests released_programs session_example
  ctest --test-dir "build-$1" --output-on-failure --no-tests=error -j "$(nproc)" "${@:3}"
}

[ $# -gt 0 ] || set -- address thread
for kind in "$@"; do
  case $kind in
    # The tests on real graphs and further seeds of the model test are left out. They take many
    # minutes under a sanitizer, and reach no code that the other tests miss.
    address) WORMPATH_SEEDS=3 check address address,undefined -E 'Reference\.|WikiVote' ;;
    # These suites exercise the threads of the routers, the mock and the page's server.
    thread)
      TSAN_OPTIONS="suppressions=$PWD/scripts/tsan-suppressions.txt" \
        check thread thread -R 'Threads\.|Mock|Quota\.|Faults\.|^Page[A-Z]'
      ;;
    *) echo "sanitize: choose address or thread, not '$kind'" >&2 && exit 2 ;;
  esac
done
