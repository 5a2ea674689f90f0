#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

here=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
protoc --include_imports --descriptor_set_out="$scratch/shop.desc" shop.proto
protoc --encode=shop.Order shop.proto < order.txtpb > "$scratch/order.bin"
cd "$scratch"
run_sql "$here/orders.sql"
