#!/usr/bin/env bash
# fuzz.sh [SECONDS]
# Runs each fuzzer for that many seconds. The corpora and any findings stay in build-fuzz/.
set -euo pipefail
source scripts/common.sh

need_packages "${BUILD_PACKAGES[@]}" clang libclang-rt-dev
build build-fuzz -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_BUILD_TYPE=Debug "-DCMAKE_CXX_FLAGS_DEBUG=-O1 -gline-tables-only" \
  -DWORMPATH_BUILD_PROGRAMS=OFF -DWORMPATH_BUILD_FUZZERS=ON -DWORMPATH_SANITIZE=address,undefined fuzzers
cd build-fuzz
for fuzzer in *_fuzzer; do
  mkdir -p "corpus/$fuzzer"
  if [ -d "../tests/fuzz/seeds/$fuzzer" ]; then cp "../tests/fuzz/seeds/$fuzzer"/* "corpus/$fuzzer"; fi
  "./$fuzzer" -max_total_time="${1:-120}" -max_len=2048 -verbosity=0 -print_final_stats=1 "corpus/$fuzzer"
done
