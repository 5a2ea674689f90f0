#!/bin/sh
# Unpacks Debian's sources of the libraries into a new folder, with Debian's patches applied.
# It reads the system's list of archives and changes nothing in it, so it needs no root.
# Usage: fetch.sh FOLDER
set -eu

mkdir -p "$1"
cd "$1"
mkdir -p apt/parts apt/lists/partial

# The same archives, asked for sources rather than binaries.
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
  [ ! -f "$list" ] ||
    sed -E 's/^deb-src\s.*//; s/^deb(\s)/deb-src\1/; s/^Types:.*/Types: deb-src/' "$list" \
      > "apt/parts/${list##*/}"
done
source_apt() {
  apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/apt/parts" \
    -o Dir::State::Lists="$PWD/apt/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= \
    -o APT::Sandbox::User="$(id -un)" "$@"
}
# A third party's archive may have no sources.
source_apt update || true
# cctz comes from the copy within Abseil.
for name in re2 icu protobuf simdjson abseil; do
  source_apt source --download-only --only-source "$name" > /dev/null
  dpkg-source --no-check --extract "$name"_*.dsc "$name" > /dev/null
done
rm -r apt ./*_*.*

# Debian strips RE2's generated tables, and makes them from its own Unicode data.
(
  cd re2/re2
  perl make_perl_groups.pl > perl_groups.cc
  /usr/bin/python3 -B make_unicode_casefold.py > unicode_casefold.cc
  /usr/bin/python3 -B make_unicode_groups.py > unicode_groups.cc
)
