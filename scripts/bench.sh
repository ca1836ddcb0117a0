#!/usr/bin/env bash
# Runs the benchmarks that produce the figures in the README and docs/.
set -euo pipefail
source scripts/common.sh

usage() {
  cat <<'END'
Usage: ./run bench [BENCHMARK ...] [OPTION ...]

These count requests, so their results do not depend on the machine:
  live       paths on generated networks of follows; --shapes and --tables choose among them
  batched    APIs that return the lists of many nodes in one request
  budget     a planned budget against the paper's method
  forecast   the forecasts that runs print, against what they then cost
  coverage   how often the intervals of studies hold the truth; --runs, and parts of names, choose
  paper      accuracy and cost on the paper's networks

These measure time or memory, and need an idle machine:
  speed      routing over cached lists
  http       whole runs over HTTP
  python     the cost of calling from Python
  parts      single components, with Google Benchmark
  scale      growing a core on large edge lists
  formats    loading a million edges in each format, against NetworkX; --edges gives another number
  store      opening large stores; --entries chooses among them
  page       the replies and the memory of wormpath serve on a large store
  crawl      a long exact search
  corecrawl  a long crawl for a core

With no name, all of them run, which takes about two hours. Options go to each named benchmark.
If WORMPATH_BUILD names a folder, the programs in it are measured and nothing is built.
END
}

all=(live batched budget forecast coverage paper speed http python parts scale formats store page
  crawl corecrawl)
benchmarks=()
while [ $# -gt 0 ] && [[ $1 != -* ]]; do
  if [[ " ${all[*]} " != *" $1 "* ]]; then
    echo "bench: there is no benchmark '$1'; see ./run bench --help" >&2
    exit 2
  fi
  benchmarks+=("$1")
  shift
done
if [ "${#benchmarks[@]}" -eq 0 ]; then
  case ${1:-} in
    '') benchmarks=("${all[@]}") ;;
    -h | --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
  esac
fi

if [ -z "${WORMPATH_BUILD:-}" ]; then
  need_packages "${BUILD_PACKAGES[@]}" libbenchmark-dev libigraph-dev python3-networkx
  build build -DWORMPATH_BUILD_BENCH=ON wormpath_cli wormpath-mock wormpath_bench igraph_baseline \
    write_graph write_store study_coverage
  if [[ " ${benchmarks[*]} " == *" python "* ]]; then ./run python; fi
fi
WORMPATH_BUILD=$(realpath "${WORMPATH_BUILD:-build}")
export WORMPATH_BUILD PYTHONPATH=$WORMPATH_BUILD/python:$PWD/tests

# Only the system's Python can import the NetworkX that apt installed.
run_script() { /usr/bin/python3 -u "tests/bench/$1.py" "${@:2}"; }

for benchmark in "${benchmarks[@]}"; do
  case $benchmark in
    parts) "$WORMPATH_BUILD/wormpath_bench" "$@" ;;
    formats | page | live | batched | forecast) run_script "$benchmark" "$@" ;;
    coverage) "$WORMPATH_BUILD/study_coverage" "${WORMPATH_GRAPHS:-../shared/graphs}" "$@" ;;
    python) run_script python_batch "$@" ;;
    store | crawl | corecrawl) run_script stores "$benchmark" "$@" ;;
    *) run_script whole_runs "$benchmark" "$@" ;;
  esac
done
