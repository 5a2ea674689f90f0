#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# CEL_PREFIX names an installed copy to use.
[ -n "${CEL_PREFIX:-}" ] || cmake --install "$CEL_BUILD" --prefix "$scratch/prefix" > /dev/null
cmake -S . -B "$scratch/build" -DCMAKE_PREFIX_PATH="${CEL_PREFIX:-$scratch/prefix}" \
  -DCMAKE_C_FLAGS="-Wall -Wextra -Werror" > /dev/null
cmake --build "$scratch/build" > /dev/null
"$scratch/build/example"
