#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

project=$CEL_BUILD/node-example
if [ ! -f "$project/installed" ]; then
  mkdir -p "$project"
  # Builds from source against the headers of this Node.js, so that only the npm registry is needed.
  # It is not optimised, which is several times quicker to build.
  headers=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
  npm install --prefix "$project" --ignore-scripts --no-audit --no-fund --silent better-sqlite3@12.11.1
  (cd "$project/node_modules/better-sqlite3" &&
    CFLAGS=-O0 CXXFLAGS=-O0 npm_config_nodedir=$headers JOBS=max npm run --silent build-release) > "$project/build.log" 2>&1 ||
    { cat "$project/build.log" >&2; exit 1; }
  touch "$project/installed"
fi
cp main.mjs "$project/"
node "$project/main.mjs" "$CEL_MODULE"
