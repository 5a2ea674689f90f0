#!/bin/sh
# Runs the tests, and reports the share of the product's lines that they reach, file by file.
# BUILD/html/index.html then shows the lines.
# Usage: coverage.sh BUILD JOBS
set -eu

cmake --preset coverage -B "$1" --log-level=WARNING
cmake --build "$1" --parallel "$2"
build=$(cd "$1" && pwd)

rm -rf "$build/profiles"
LLVM_PROFILE_FILE="$build/profiles/%4m.profraw" \
  ctest --test-dir "$build" --parallel "$2" --output-on-failure --no-tests=error
llvm-profdata merge --sparse -o "$build/tests.profdata" "$build"/profiles/*.profraw

# The module holds all of the product, and a function's counts are found by its name, whichever
# program ran it.
set -- "$build/cel.so" --instr-profile="$build/tests.profdata"
llvm-cov show "$@" --format=html --output-dir="$build/html" engine ext
llvm-cov report "$@" --show-region-summary=false engine ext
