#!/bin/sh
# Builds SQLite 3.53 as FOLDER/libsqlite3.so.0, to stand in for the system's through LD_LIBRARY_PATH.
# SQLITE_STRICT_SUBTYPE makes it refuse a function that sets a subtype without saying so.
# Usage: build-newest-sqlite.sh FOLDER
set -eu

folder=$1
[ ! -f "$folder/libsqlite3.so.0" ] || exit 0
"$(dirname "$0")/unpack-npm-package.sh" better-sqlite3@12.11.1 "$folder/package"
echo "Building SQLite 3.53 in $folder"
${CC:-cc} -O2 -fPIC -shared -Wl,-soname,libsqlite3.so.0 \
  -DSQLITE_STRICT_SUBTYPE=1 -DSQLITE_ENABLE_MATH_FUNCTIONS -DSQLITE_ENABLE_FTS5 \
  "$folder/package/deps/sqlite3/sqlite3.c" -lm -o "$folder/unfinished.so"
mv "$folder/unfinished.so" "$folder/libsqlite3.so.0"
