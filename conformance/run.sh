#!/bin/sh
# Downloads the official suite into the build folder, and runs it.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
build=${CEL_BUILD:-$here/../build}
suite=$build/conformance-suite
for package in cel-spec@0.6.1 protobuf@2.6.2; do
  "$here/../tools/unpack-npm-package.sh" "@bufbuild/$package" "$suite/node_modules/@bufbuild/${package%@*}"
done
# Node.js looks for packages beside the script.
cp "$here/export.mjs" "$suite/"
(cd "$suite" && node export.mjs)
"$build/conformance_runner" "$suite/cases.json" "$suite/types.desc" "$here/skipped.txt"
