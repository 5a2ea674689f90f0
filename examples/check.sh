#!/bin/sh
# Runs every example, and compares what it prints with its expected.txt.
set -eu

cd "$(dirname "$0")"
output=$(mktemp)
trap 'rm -f "$output"' EXIT
for script in */run.sh; do
  "./$script" > "$output"
  # The shell pads its columns with spaces.
  diff -b "$(dirname "$script")/expected.txt" "$output"
  echo "ok $(dirname "$script")"
done
