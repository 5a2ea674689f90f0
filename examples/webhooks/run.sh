#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

../../tools/unpack-npm-package.sh @octokit/webhooks-examples@7.6.1 "$CEL_BUILD/webhooks-examples"
script=$PWD/webhooks.sql
cd "$CEL_BUILD/webhooks-examples"
run_sql "$script"
