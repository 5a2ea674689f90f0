#!/bin/sh
# Installs the Debian, Ubuntu or Homebrew packages that a make target needs and that are missing.
# Usage: install-packages.sh GROUP, where the groups are the cases below
set -eu

build="g++ make cmake pkg-config sqlite3 libsqlite3-dev libre2-dev libicu-dev libsimdjson-dev
       libcctz-dev libfast-float-dev tzdata libprotobuf-dev"
test="$build protobuf-compiler libgtest-dev locales python3 python3-django python3-sqlalchemy"
# Node.js is often installed by other means.
npm=
command -v npm > /dev/null || npm="nodejs npm"
dist="$build ninja-build dpkg-dev xz-utils perl python3 python3-six unicode-data icu-devtools"
test_dist="$dist protobuf-compiler $npm"
arm64=g++-aarch64-linux-gnu
windows=g++-mingw-w64-x86-64-posix
dqlite="golang-go libdqlite-dev golang-github-canonical-go-dqlite-dev"
hosts="python3-venv python3-apsw python3-pluggy python3-sqlalchemy python3-django mypy ruby
       ruby-sqlite3 golang-go golang-github-mattn-go-sqlite3-dev default-jdk-headless
       libxerial-sqlite-jdbc-java php-cli php-sqlite3"

case "$1" in
  build) wanted=$build ;;
  test) wanted=$test ;;
  npm) wanted=$npm ;;
  examples) wanted="$build protobuf-compiler python3 python3-jsonschema $npm $dqlite" ;;
  bench) wanted="$build python3 $npm" ;;
  fuzz) wanted="$test clang libclang-rt-dev" ;;
  coverage) wanted="$test clang libclang-rt-dev llvm" ;;
  lint) wanted="$test git clang-format clang-tidy" ;;
  package) wanted="$build dpkg-dev file" ;;
  lint-scripts) wanted="git flake8 mypy python3-pluggy $npm" ;;
  libcxx) wanted="$build clang libc++-dev libc++abi-dev" ;;
  dist-linux-x64) wanted=$dist ;;
  dist-linux-arm64) wanted="$dist $arm64" ;;
  dist-windows-x64) wanted="$dist $windows" ;;
  test-linux-x64) wanted=$test_dist ;;
  test-linux-arm64) wanted="$test_dist $arm64 qemu-user googletest" ;;
  test-windows-x64) wanted="$test_dist $windows wine wine64" ;;
  test-packages) wanted="$test_dist $arm64 $windows qemu-user wine wine64 git debootstrap $hosts" ;;
  *) echo "unknown group: $1" >&2; exit 2 ;;
esac

if [ "$(uname)" = Darwin ] && command -v brew > /dev/null; then
  formulas="cmake pkgconf sqlite re2 icu4c simdjson cctz fast_float protobuf googletest"
  # shellcheck disable=SC2086
  brew list $formulas > /dev/null 2>&1 || brew install $formulas
  exit 0
fi

if ! command -v apt-get > /dev/null || ! command -v dpkg-query > /dev/null; then
  # shellcheck disable=SC2086
  echo "This needs your system's equivalents of these Debian packages:" $wanted
  exit 0
fi

missing=
for package in $wanted; do
  dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' ||
    missing="$missing $package"
done
[ -n "$missing" ] || exit 0

if [ "$(id -u)" = 0 ]; then
  as_root=
elif command -v sudo > /dev/null; then
  as_root=sudo
else
  echo "Please install these as root, and try again: apt-get install$missing" >&2
  exit 1
fi

echo "Installing with apt:$missing"
# One unreachable third-party source should not stop the install.
$as_root apt-get update -qq || true
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
