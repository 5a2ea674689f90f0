#!/bin/sh
# Runs each libFuzzer target for SECONDS, under ASan and UBSan. BUILD is configured with the asan
# preset, so after the tests have run there, only the targets themselves need building.
# Corpora stay in BUILD/corpus, and an input that fails is written to BUILD.
# Usage: fuzz.sh BUILD JOBS SECONDS
set -eu

build=$1
cmake --preset asan -B "$build" --log-level=WARNING
cmake --build "$build" --parallel "$2" --target fuzzers

names=$(find engine -name '*_fuzzer.cc' | sed 's|.*/||; s|_fuzzer\.cc$||' | sort)
for name in $names; do mkdir -p "$build/corpus/$name"; done
# The manual's examples seed the compiler's fuzzer with every function.
# shellcheck disable=SC2016
sed -n 's/^| .* | `\(.*\)` → .*/\1/p' docs/functions.md | sed 's/\\|/|/g' |
  awk -v folder="$build/corpus/program" '{ file = folder "/example" NR; printf "%s", $0 > file; close(file) }'
cp examples/demo/orders.json "$build/corpus/text/"

# shellcheck disable=SC2016
echo "$names" | xargs -n 1 -P "$2" sh -c '
  log=$1/$3_fuzzer.log
  if "$1/$3_fuzzer" -max_total_time="$2" -max_len=1024 -timeout=10 -artifact_prefix="$1/$3-" \
      "$1/corpus/$3" > "$log" 2>&1; then
    echo "$3: $(grep "^Done" "$log")"
  else
    tail -n 100 "$log"
    echo "$3 failed; the whole output is in $log"
    exit 1
  fi' fuzz "$build" "$3"
