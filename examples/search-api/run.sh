#!/bin/sh
set -eu
. "$(dirname "$0")/../common.sh"

# Some builds of Python cannot load extensions. Debian's can.
"${PYTHON:-/usr/bin/python3}" search.py "$CEL_MODULE"
