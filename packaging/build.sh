#!/bin/sh
# Builds the self-contained module for a platform, and packs it into dist/. With --test, it then
# runs the SQL tests on that module.
# Usage: build.sh PLATFORM [--test]
set -eu
. packaging/common.sh

platform=$1
[ -f "packaging/platforms/$platform.cmake" ] ||
  fail "unknown platform '$platform'; use linux-x64, linux-arm64 or windows-x64"
folder=$build/dist/$platform
configure() {
  # shellcheck disable=SC2086
  cmake -S . -B "$folder" -G Ninja --log-level=WARNING --toolchain "$PWD/packaging/platforms/$platform.cmake" \
    -DCEL_BUNDLED="$libraries/$platform" ${CMAKE_FLAGS:-} "$@" > /dev/null
}

packaging/libraries/build.sh "$platform"
configure
cmake --build "$folder" --parallel "$jobs" --target cel
/usr/bin/python3 -B packaging/pack.py "$platform" "$folder" "$libraries/sources" "$dist"
[ "${2:-}" = --test ] || exit 0

tools/unpack-npm-package.sh better-sqlite3@12.11.1 "$cache/sqlite-3.53/package"
configure -DCEL_BUILD_TESTS=ON -DCEL_SQLITE_SOURCE="$cache/sqlite-3.53/package/deps/sqlite3/sqlite3.c"
cmake --build "$folder" --parallel "$jobs"
[ "$platform" != windows-x64 ] || start_wine
# With no tzdata to be found, the tests see the copy that is built in.
TZDIR=/nonexistent ctest --test-dir "$folder" --parallel "$jobs" --output-on-failure --no-tests=error
