#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

for package in webhooks-schemas webhooks-examples; do
  ../../tools/unpack-npm-package.sh "@octokit/$package@7.6.1" "$CEL_BUILD/$package"
done
"${PYTHON:-/usr/bin/python3}" github.py "$CEL_MODULE" "$CEL_BUILD/webhooks-schemas/schema.json" \
  "$CEL_BUILD/webhooks-examples/api.github.com/index.json"
