#!/bin/sh
# Types the tutorial into the sqlite3 shell, and holds the page to what comes out.
set -eu
. "$(dirname "$0")/../common.sh"

page=../../docs/tutorial.md
blocks() { sed -n '/^```sql$/,/^```$/p' "$page" | grep -v '^```'; }

output=$(blocks | grep -v '^\.load\|^-->' | run_sql /dev/stdin)
echo "$output"
if [ "$output" != "$(blocks | sed -n 's/^--> //p')" ]; then
  echo "docs/tutorial.md shows other output than this" >&2
  exit 1
fi
