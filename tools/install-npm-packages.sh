#!/bin/sh
# Installs npm packages into a folder of their own in the cache, unless that is already done, and
# prints that folder. Runs none of their scripts.
# Usage: install-npm-packages.sh NAME@VERSION...
set -eu

folder=${XDG_CACHE_HOME:-$HOME/.cache}/sqlite-cel/npm-$(echo "$@" | sha256sum | cut -c 1-12)
if [ ! -f "$folder/installed" ]; then
  mkdir -p "$folder"
  npm install --prefix "$folder" --ignore-scripts --no-audit --no-fund --silent "$@" >&2
  touch "$folder/installed"
fi
echo "$folder"
