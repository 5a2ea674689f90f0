#!/bin/bash
# Usage: lint.sh BUILD JOBS
set -euo pipefail

git ls-files -z --cached --others --exclude-standard '*.cc' '*.h' '*.c' |
  xargs -0 clang-format --dry-run --Werror
# Files that this configuration does not compile borrow their neighbours' flags.
git ls-files -z --cached --others --exclude-standard '*.cc' '*.c' |
  xargs -0 -n 1 -P "$2" sh -c '
    report=$(clang-tidy -p "$0" --quiet "$1" 2>&1) || { echo "$report"; exit 1; }' "$1"
echo "clang-format and clang-tidy found nothing"
