#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

run_sql rules.sql
