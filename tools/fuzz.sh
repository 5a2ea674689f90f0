#!/bin/sh
# Builds the libFuzzer targets under ASan and UBSan, and runs each. Corpora stay in BUILD.
# Usage: fuzz.sh BUILD JOBS SECONDS
set -eu

build=$1
CC=clang CXX=clang++ cmake -S . -B "$build" --log-level=WARNING -DCEL_BUILD_FUZZERS=ON \
  -DCEL_SANITIZE=address,undefined -DCMAKE_BUILD_TYPE=Checked
cmake --build "$build" --parallel "$2" --target fuzzers

for name in program text jsonb; do mkdir -p "$build/corpus/$name"; done
# The manual's examples seed the compiler's fuzzer with every function.
sed -n 's/^| .* | `\(.*\)` → .*/\1/p' docs/functions.md | sed 's/\\|/|/g' |
  awk -v folder="$build/corpus/program" '{ file = folder "/example" NR; printf "%s", $0 > file; close(file) }'
cp examples/demo/orders.json "$build/corpus/text/"

for name in program text jsonb; do
  "$build/${name}_fuzzer" -max_total_time="$3" -max_len=1024 -timeout=10 -print_final_stats=1 \
    -artifact_prefix="$build/$name-" "$build/corpus/$name"
done
