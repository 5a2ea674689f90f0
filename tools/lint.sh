#!/bin/bash
# Usage: lint.sh BUILD JOBS
set -euo pipefail

git ls-files -z --cached --others --exclude-standard '*.cc' '*.h' '*.c' |
  xargs -0 clang-format --dry-run --Werror
# The flags may be GCC's. Files that this configuration does not compile borrow their neighbours'.
git ls-files -z --cached --others --exclude-standard '*.cc' |
  xargs -0 -n 1 -P "$2" sh -c '
    report=$(clang-tidy -p "$0" --quiet --extra-arg=-Wno-unknown-warning-option "$1" 2>&1) ||
      { echo "$report"; exit 1; }' "$1"
clang-tidy --quiet examples/c/main.c -- -I ext -Wall -Wextra -Werror
tools/check-includes-test
tools/check-includes
echo "clang-format and clang-tidy found nothing"
