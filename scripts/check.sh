#!/usr/bin/env bash
# check.sh [COMMIT]
# Compiles each source file on its own, then tests and lints what has changed since COMMIT
# (default: HEAD).
set -euo pipefail
source scripts/common.sh

need_packages "${TEST_PACKAGES[@]}" "${LINT_PACKAGES[@]}" ccache lld
export CCACHE_BASEDIR=$PWD
build build-check -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
  -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-gline-tables-only \
  -DCMAKE_EXE_LINKER_FLAGS=-fuse-ld=lld -DWORMPATH_UNITY=OFF -DWORMPATH_BUILD_TESTS=ON \
  -DWORMPATH_WERROR=ON all

mapfile -t changed < <({
  git diff --name-only --diff-filter=d "${1:-HEAD}"
  git ls-files --others --exclude-standard
} | sort -u)

# Prints the test files that exercise the given file.
tests_for() {
  case $1 in
    tests/*_test.cpp) echo "$1" ;;
    src/text/* | src/formats/* | src/graph/*) echo tests/{text,formats,graph}/*_test.cpp ;;
    src/http/*) echo tests/http/*_test.cpp tests/oracle/{quota,faults,recovery}_test.cpp ;;
    src/endpoint/* | config/*) echo tests/{endpoint,oracle}/*_test.cpp ;;
    src/store/* | src/oracle/*) echo tests/{store,oracle}/*_test.cpp ;;
    src/routing/* | src/base/* | include/*) echo tests/routing/*_test.cpp tests/oracle/change_test.cpp ;;
    src/session/* | src/report/* | python/*) echo tests/{session,end_to_end}/*_test.cpp ;;
    src/cli/* | src/experiment/*) echo tests/end_to_end/*_test.cpp ;;
    src/web/* | src/loopback/*) echo tests/web/*_test.cpp ;;
    mock_api/*) echo tests/mock_api/*_test.cpp ;;
    tests/support/*) echo tests/*/*_test.cpp ;;
  esac
}

# Prints the source file through which clang-tidy checks the given file. For a header, that is the
# source file of the same name, or else the first one that includes the header.
unit_for() {
  if [ -e "${1%.?pp}.cpp" ]; then
    echo "${1%.?pp}.cpp"
  else
    { git grep -lF "/$(basename "$1")" -- 'src/*.cpp' 'mock_api/*.cpp' 'tests/*_test.cpp' || true; } | sed -n 1p
  fi
}

test_files=() sources=() units=() scripts_changed='' page_changed=''
for file in "${changed[@]}"; do
  read -ra more <<<"$(tests_for "$file")"
  test_files+=("${more[@]}")
  case $file in
    python/*.?pp | tests/bench/*.?pp | tests/fuzz/*.?pp | examples/*.?pp) sources+=("$file") ;;
    *.[ch]pp) sources+=("$file") units+=("$(unit_for "$file")") ;;
    *.sh | *.bash | *.py | run | .ci/run) scripts_changed=yes ;;
    src/web/assets/* | tests/page/*) page_changed=yes ;;
  esac
done

if [ "${#test_files[@]}" -gt 0 ]; then
  suites=$(sed -nE 's/^(TEST|TEST_[FP]|RC_GTEST_[A-Z_]+)\((\w+),.*/\2/p' "${test_files[@]}" | sort -u | paste -sd '|')
  ctest --test-dir build-check --output-on-failure --no-tests=error --progress -j "$(nproc)" \
    -R "(^|/)($suites|Released)\\." -E '^Reference\.|WikiVote' | tail -n 60
fi
if [ "${#sources[@]}" -gt 0 ]; then clang-format --dry-run --Werror "${sources[@]}"; fi
printf '%s\n' "${units[@]}" | sed '/^$/d' | sort -u | tidy build-check
if [ -n "$scripts_changed" ]; then
  tests/scripts/busy_apt.py || [ $? -eq 77 ] # 77 means that this system has no apt.
  lint_scripts
fi
if [ -n "$page_changed" ]; then lint_page; fi
echo "Checked ${#changed[@]} changed files. .ci/run checks everything."
