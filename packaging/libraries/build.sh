#!/bin/sh
# Builds the static libraries for a platform, in a cache that every checkout shares.
# Usage: build.sh PLATFORM
set -eu
. packaging/common.sh

. /etc/os-release
[ "${VERSION_CODENAME:-}" = bookworm ] ||
  fail "the self-contained module is built from Debian 12's sources, so build it on Debian 12"

mkdir -p "$libraries"
exec 9> "$libraries/lock"
flock 9
if [ ! -d "$libraries/sources" ]; then
  echo "Fetching the libraries' sources into $libraries"
  rm -rf "$libraries/unfinished"
  packaging/libraries/fetch.sh "$libraries/unfinished"
  mv "$libraries/unfinished" "$libraries/sources"
fi

# Copies keep the checkout's path out of the build. Ninja rebuilds what a changed one affects.
for recipe in packaging/libraries/CMakeLists.txt "packaging/platforms/$1.cmake"; do
  cmp -s "$recipe" "$libraries/sources/${recipe##*/}" || cp "$recipe" "$libraries/sources/"
done
exec 9> "$libraries/$1.lock"
flock 9
cmake -S "$libraries/sources" -B "$libraries/$1" -G Ninja --log-level=WARNING \
  --toolchain "$libraries/sources/$1.cmake" > /dev/null
cmake --build "$libraries/$1" --parallel "$jobs" -- -k 0
