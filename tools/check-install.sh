#!/bin/sh
# Checks what `make install` and `make package` give, away from the checkout.
set -eu

build=${CEL_BUILD:-$PWD/build}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fail() { echo "$1" >&2; exit 1; }

# The README's first block of SQL, and the output that it shows.
awk '/^```sql/ { inside = 1; next } inside && /^```/ { exit } inside' README.md > "$scratch/readme.sql"
sed -n 's/^--> //p' "$scratch/readme.sql" > "$scratch/expected"
[ -s "$scratch/expected" ] || fail "the README shows no output"

check_module() {
  sed "s|^\.load .*|.load $1|" "$scratch/readme.sql" |
    (cd / && sqlite3 -bail -init /dev/null) | diff "$scratch/expected" -
  exported=$(nm -D --defined-only "$1" | awk '{ print $3 }' | sort | xargs)
  [ "$exported" = "sqlite3_cel_init sqlite3_extension_init" ] || fail "$1 exports $exported"
  if readelf -d "$1" | grep -E 'libsqlite3|RUNPATH|RPATH'; then fail "$1 is tied to the above"; fi
}

make install BUILD="$build" PREFIX=/opt/cel DESTDIR="$scratch/installed" > /dev/null
module=$(find "$scratch/installed/opt/cel" -name cel.so)
check_module "$module"
cp "$module" "$scratch/some-other.name"
check_module "$scratch/some-other.name"
CEL_PREFIX=$scratch/installed/opt/cel examples/c/run.sh | diff examples/c/expected.txt -

make package BUILD="$build" > /dev/null
mkdir "$scratch/deb" "$scratch/tarball"
dpkg-deb --extract "$build"/sqlite-cel_*.deb "$scratch/deb"
check_module "$(find "$scratch/deb" -name cel.so)"
depends=$(dpkg-deb --field "$build"/sqlite-cel_*.deb Depends)
for name in libre2 libicu libsimdjson libcctz libprotobuf tzdata; do
  case $depends in *$name*) ;; *) fail "the package does not depend on $name: $depends" ;; esac
done
tar -xzf "$build"/sqlite-cel-*.tar.gz -C "$scratch/tarball"
check_module "$(find "$scratch/tarball" -name cel.so)"
echo "the installed files, the .deb and the tarball work"
