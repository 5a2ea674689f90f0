#!/bin/sh
# Downloads an npm package into a folder, unless that is already done. Runs none of its scripts.
# Usage: unpack-npm-package.sh NAME@VERSION FOLDER
set -eu

[ ! -f "$2/package.json" ] || exit 0
mkdir -p "$(dirname "$2")"
scratch=$(mktemp -d "$2.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
archive=$(cd "$scratch" && npm pack --silent "$1")
tar -xzf "$scratch/$archive" -C "$scratch"
rm -rf "$2"
mv "$scratch/package" "$2"
