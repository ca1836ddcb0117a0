#!/usr/bin/env bash
# bench.sh [live] [batched] [parts] [speed] [http] [budget] [store] [crawl] [corecrawl] [scale] [python]
# All take about an hour.
set -euo pipefail
source scripts/common.sh

need_packages "${BUILD_PACKAGES[@]}" libbenchmark-dev libigraph-dev python3-networkx
build build -DWORMPATH_BUILD_BENCH=ON wormpath_cli wormpath-mock wormpath_bench igraph_baseline \
  write_graph write_store

[ $# -gt 0 ] || set -- live batched parts speed http budget store crawl corecrawl scale python
for section in "$@"; do
  if [ "$section" = parts ]; then
    build/wormpath_bench
  elif [ "$section" = live ] || [ "$section" = batched ]; then
    PYTHONPATH=tests /usr/bin/python3 -u "tests/bench/$section.py"
  elif [ "$section" = python ]; then
    ./run python
    PYTHONPATH=build/python:tests /usr/bin/python3 -u tests/bench/python_batch.py
  elif [[ $section =~ ^(store|crawl|corecrawl)$ ]]; then
    PYTHONPATH=tests python3 -u tests/bench/stores.py "$section"
  else
    PYTHONPATH=tests python3 -u tests/bench/whole_runs.py "$section"
  fi
done
