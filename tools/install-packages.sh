#!/bin/sh
# Installs the Debian or Ubuntu packages that a make target needs and that are missing.
# Usage: install-packages.sh build|test|npm|examples|bench|fuzz|lint|package
set -eu

build="g++ make cmake pkg-config sqlite3 libsqlite3-dev libre2-dev libicu-dev libsimdjson-dev
       libcctz-dev tzdata libprotobuf-dev"
test="$build protobuf-compiler libgtest-dev locales"
# Node.js is often installed by other means.
npm=
command -v npm > /dev/null || npm="nodejs npm"

case "$1" in
  build) wanted=$build ;;
  test) wanted=$test ;;
  npm) wanted=$npm ;;
  examples) wanted="$build protobuf-compiler python3 $npm" ;;
  bench) wanted="$build python3 $npm" ;;
  fuzz) wanted="$build clang libclang-rt-dev" ;;
  lint) wanted="$test git clang-format clang-tidy" ;;
  package) wanted="$build dpkg-dev file" ;;
  *) echo "unknown group: $1" >&2; exit 2 ;;
esac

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
