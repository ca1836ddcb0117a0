# shellcheck shell=bash
# Shared by ./run and the scripts beside this one. They run from the project's root.

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config libcurl4-openssl-dev nlohmann-json3-dev
  libsqlite3-dev libcpp-httplib-dev libcli11-dev libtomlplusplus-dev libfmt-dev zlib1g-dev
  libssl-dev libbrotli-dev libutf8proc-dev)
# shellcheck disable=SC2034
TEST_PACKAGES=("${BUILD_PACKAGES[@]}" libgtest-dev libgmock-dev librapidcheck-dev git)
# shellcheck disable=SC2034
PYTHON_PACKAGES=(python3-dev pybind11-dev)
# shellcheck disable=SC2034
LINT_PACKAGES=(clang clang-format clang-tidy shellcheck flake8 mypy)

as_root() {
  if [ "$(id -u)" -eq 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "This needs root, and there is no sudo. As root, run: $*" >&2
    return 1
  fi
}

missing_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      echo "$package"
  done
}

# Installs those of the given Debian packages that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. If the next step fails, install your system's" \
      "equivalents of: $*" >&2
    return
  fi
  local missing
  read -ra missing <<<"$(missing_packages "$@" | xargs)"
  [ "${#missing[@]}" -gt 0 ] || return 0
  echo "Installing: ${missing[*]}" >&2
  as_root apt-get update -qq || echo "The package lists could not all be updated; trying anyway." >&2
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# build FOLDER [-DOPTION ...] [TARGET ...]: configures, and builds the targets if any are named.
build() {
  local folder=$1 word options=() targets=()
  shift
  if [ ! -f "$folder/CMakeCache.txt" ]; then
    options=(-DWORMPATH_BUILD_TESTS=OFF)
    if command -v ninja >/dev/null; then options+=(-G Ninja); fi
    echo "Building in $folder/; the first time takes a few minutes." >&2
  fi
  if [ -n "${CI:-}" ]; then options+=(-DWORMPATH_WERROR=ON); fi
  for word in "$@"; do
    case $word in
      -D*) options+=("$word") ;;
      *) targets+=("$word") ;;
    esac
  done
  cmake -S . -B "$folder" --log-level=WARNING "${options[@]}" >/dev/null
  if [ "${#targets[@]}" -gt 0 ]; then
    cmake --build "$folder" -j "$(nproc)" --target "${targets[@]}"
  fi
}

# tidy FOLDER: runs clang-tidy on the files named on standard input, with that build's flags.
tidy() {
  xargs -r -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p "$1" --config-file=.clang-tidy 2>&1 |
    { grep -v 'warnings\? generated' || true; }
}

lint_scripts() {
  shellcheck -x run .ci/run scripts/*.sh tests/released/*.sh packaging/wormpath.bash
  /usr/bin/python3 -m flake8 --max-line-length 100 tests python examples setup.py
  /usr/bin/python3 -m mypy --strict --ignore-missing-imports python/wormpath setup.py \
    examples/python tests/harness.py tests/bench/*.py
}
