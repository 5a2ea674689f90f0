#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Debian keeps its Go libraries in one folder, so nothing is downloaded.
GO111MODULE=off GOPATH=/usr/share/gocode CGO_LDFLAGS_ALLOW=-Wl,-z,now go build -o "$scratch/example" .
"$scratch/example" "$CEL_MODULE.so" "$scratch"
