#!/usr/bin/env bash
# Builds the Python package in build/python and tests it. With --install, it also tests `pip install`,
# which compiles the library twice more.
set -euo pipefail
source scripts/common.sh

need_packages "${BUILD_PACKAGES[@]}" "${PYTHON_PACKAGES[@]}" python3-pandas python3-networkx \
  python3-matplotlib python3-tqdm
# Only the system's Python can import the packages that apt installed.
build build -DWORMPATH_BUILD_PYTHON=ON -DPython_EXECUTABLE=/usr/bin/python3 \
  wormpath_python wormpath_cli wormpath-mock
if [ "${1:-}" = --install ]; then
  need_packages git python3-pip python3-setuptools python3-venv python3-wheel
  export WORMPATH_TEST_INSTALL=yes
  shift
fi
PYTHONPATH=build/python:tests /usr/bin/python3 -m unittest discover -s tests/python "$@"
echo "The package is in build/python; use it with PYTHONPATH=$PWD/build/python /usr/bin/python3"
