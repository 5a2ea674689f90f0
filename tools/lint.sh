#!/bin/bash
# Usage: lint.sh BUILD JOBS
set -euo pipefail

git ls-files -z --cached --others --exclude-standard '*.cc' '*.h' '*.c' |
  xargs -0 clang-format --dry-run --Werror

# Most of clang-tidy's time goes to the standard library, so it takes the batches that the build
# compiles, and then each file that is in none. The flags may be GCC's. A file that this
# configuration does not compile borrows its neighbours'.
batches=$(sed -n 's|^ *"file": "\(.*/Unity/.*\)".*|\1|p' "$1/compile_commands.json" | sort -u)
batched=$(echo "$batches" | xargs -r -d '\n' sed -n 's|^#include "\(.*\)"|\1|p')
others=$(git ls-files --cached --others --exclude-standard '*.cc' | sed "s|^|$PWD/|" |
  grep -vxFf <(echo "$batched"))
printf '%s\n' "$batches" "$others" | grep . |
  xargs -d '\n' -n 1 -P "$2" sh -c '
    report=$(clang-tidy -p "$0" --quiet --config-file=.clang-tidy \
      --extra-arg=-Wno-unknown-warning-option "$1" 2>&1) || { echo "$report"; exit 1; }' "$1"
clang-tidy --quiet examples/c/main.c -- -I ext -Wall -Wextra -Werror
tools/check-includes-test
tools/check-includes
echo "clang-format and clang-tidy found nothing"
