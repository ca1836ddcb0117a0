#!/usr/bin/env bash
# Drives `wormpath serve` and the mock in Chromium, all on loopback. Arguments go to `node --test`.
# With --screenshots [PATTERN], it photographs each state of the page instead.
set -euo pipefail
source scripts/common.sh

need_packages chromium fonts-dejavu-core
need_page_tools
./run build

if [ "${1:-}" = --screenshots ]; then
  node tests/page/screenshots.mjs "${@:2}"
else
  node --test --test-concurrency=2 --test-reporter=spec "$@" tests/page/*.test.mjs
fi
