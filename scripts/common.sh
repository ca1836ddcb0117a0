# shellcheck shell=bash
# Package lists and functions for ./run and the other scripts, which run from the project's root.

BUILD_PACKAGES=(g++ cmake ninja-build pkg-config libcurl4-openssl-dev nlohmann-json3-dev
  libsqlite3-dev libcpp-httplib-dev libcli11-dev libtomlplusplus-dev libfmt-dev zlib1g-dev
  libssl-dev libbrotli-dev libutf8proc-dev libboost-dev libarchive-dev libexpat1-dev)
# shellcheck disable=SC2034
TEST_PACKAGES=("${BUILD_PACKAGES[@]}" libgtest-dev libgmock-dev librapidcheck-dev git python3)
# shellcheck disable=SC2034
PYTHON_PACKAGES=(python3-dev pybind11-dev)
# shellcheck disable=SC2034
LINT_PACKAGES=(clang clang-format clang-tidy shellcheck flake8 mypy)
# The tools that test and lint the page. These versions run on Node.js 18, which Debian 12 has.
PAGE_TOOLS=(playwright-core@1.58.2 typescript@5.9.3 eslint@8.57.1)
APT_WAIT_SECONDS=${WORMPATH_APT_WAIT:-600}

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

# Prints those of the given Debian packages that are not installed.
missing_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      echo "$package"
  done
}

# Runs apt-get, and tries again for as long as another program holds one of the package manager's
# locks. After APT_WAIT_SECONDS it ends the script. apt's own option DPkg::Lock::Timeout would not
# do, because it covers neither the lock on the package lists nor the one on the download cache.
apt_get_when_free() {
  local deadline=$((SECONDS + APT_WAIT_SECONDS)) errors status announced=
  while true; do
    status=0
    # LC_ALL=C keeps apt's messages in English, so that the lock error can be recognised.
    errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 >/dev/null) ||
      status=$?
    if [ "$status" -eq 0 ] || ! grep -qE 'Could not get lock|locked by another process' <<<"$errors"; then
      [ -z "$errors" ] || echo "$errors" >&2
      return "$status"
    fi
    if [ "$SECONDS" -ge "$deadline" ]; then
      echo "$errors" >&2
      echo "The package manager is still busy after $APT_WAIT_SECONDS seconds. Run this again when" \
        "it has finished, or set WORMPATH_APT_WAIT to a larger number of seconds." >&2
      exit 1
    fi
    if [ -z "$announced" ]; then
      echo "Another program is using the package manager. Waiting up to $APT_WAIT_SECONDS seconds" \
        "for it to finish." >&2
      announced=yes
    fi
    sleep 1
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
  apt_get_when_free update -qq || echo "The package lists could not all be updated; trying anyway." >&2
  apt_get_when_free install -y -qq --no-install-recommends "${missing[@]}"
}

# Installs PAGE_TOOLS in build/page-tools, unless the same versions are there already.
need_page_tools() {
  local folder=build/page-tools
  command -v npm >/dev/null || need_packages npm
  [ "$(cat "$folder/versions" 2>/dev/null)" != "${PAGE_TOOLS[*]}" ] || return 0
  npm install --prefix "$folder" --ignore-scripts --no-package-lock --no-audit --no-fund \
    --loglevel error --prefer-offline --save-exact "${PAGE_TOOLS[@]}"
  echo "${PAGE_TOOLS[*]}" >"$folder/versions"
}

# build FOLDER [-DOPTION ...] [TARGET ...]
# Configures FOLDER with CMake, and builds the targets if any are named.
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

# tidy FOLDER
# Runs clang-tidy on the files named on standard input, with the flags of the build in FOLDER.
tidy() {
  xargs -r -d '\n' -n 1 -P "$(nproc)" clang-tidy --quiet -p "$1" --config-file=.clang-tidy 2>&1 |
    { grep -v 'warnings\? generated' || true; }
}

# Checks the types in the page's scripts, and lints them and the page's tests.
lint_page() {
  need_page_tools
  build/page-tools/node_modules/.bin/tsc --project src/web
  build/page-tools/node_modules/.bin/eslint --max-warnings 0 --ext .js,.mjs src/web/assets tests/page
}

lint_scripts() {
  shellcheck -x run .ci/run scripts/*.sh tests/released/*.sh packaging/wormpath.bash
  /usr/bin/python3 -m flake8 --max-line-length 100 tests python examples setup.py
  /usr/bin/python3 -m mypy --strict --ignore-missing-imports python/wormpath setup.py \
    examples/python tests/harness.py tests/bench/*.py tests/scripts/*.py
}
