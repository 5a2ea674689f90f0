#!/bin/sh
# Compiles the module's code and the SQL tests' runner with Clang and libc++, which macOS uses.
# It does not link them, since Debian's libraries are built for libstdc++.
set -eu

find engine ext sql_tests -name '*.cc' ! -name '*_test.cc' ! -name '*_fuzzer.cc' ! -path '*/testing/*' \
    ! -path 'ext/tests/*' |
  xargs -n 4 -P "${JOBS:-2}" clang++ -std=c++20 -stdlib=libc++ -fsyntax-only -I. \
    -Wall -Wextra -Werror -DSQLITE_CEL_VERSION='""'
echo "Clang and libc++ compile the module"
