#!/usr/bin/env bash
# Checks the format of all the code, and runs the linters on it.
set -euo pipefail
source scripts/common.sh

need_packages "${TEST_PACKAGES[@]}" "${LINT_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}" \
  libbenchmark-dev libigraph-dev

find include src mock_api python tests examples -name '*.[ch]pp' -print0 |
  xargs -0 clang-format --dry-run --Werror
lint_scripts
lint_page

# build-lint is configured for Clang and never compiled. clang-tidy reports Clang's warnings too, so
# this step also checks that the code compiles with Clang.
build build-lint -DCMAKE_CXX_COMPILER=clang++ -DWORMPATH_BUILD_TESTS=ON -DWORMPATH_BUILD_BENCH=ON \
  -DWORMPATH_BUILD_FUZZERS=ON -DWORMPATH_BUILD_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3 \
  -DWORMPATH_WERROR=ON wormpath_web_assets
sed -n 's/^ *"file": "\(.*\)".*/\1/p' build-lint/compile_commands.json | tidy build-lint
clang-tidy --quiet examples/own_oracle/main.cpp -- -std=c++20 -Iinclude -Wall -Wextra -Werror
echo "Lint is clean."
