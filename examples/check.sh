#!/bin/sh
# Runs every example, and compares what it prints with its expected.txt.
set -eu

cd "$(dirname "$0")"
output=$(mktemp)
trap 'rm -f "$output"' EXIT
for script in */run.sh; do
  if [ "$script" = node/run.sh ] && [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    echo "skipped node: better-sqlite3 needs Node.js 20, and this is $(node --version)"
    continue
  fi
  "./$script" > "$output"
  # The shell pads its columns with spaces.
  diff -b "$(dirname "$script")/expected.txt" "$output"
  echo "ok $(dirname "$script")"
done
