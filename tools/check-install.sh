#!/bin/sh
# Checks what `make install`, `make uninstall` and `make package` give, away from the checkout.
set -eu

build=${CEL_BUILD:-$PWD/build}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fail() { echo "$1" >&2; exit 1; }

# The README's first block of SQL, and the output that it shows.
readme_sql() { awk '/^```sql/ { inside = 1; next } inside && /^```/ { exit } inside' "$1"; }
readme_sql README.md > "$scratch/readme.sql"
sed -n 's/^--> //p' "$scratch/readme.sql" > "$scratch/expected"
[ -s "$scratch/expected" ] || fail "the README shows no output"

check_module() {
  sed "s|^\.load .*|.load $1|" "$scratch/readme.sql" |
    (cd / && sqlite3 -bail -init /dev/null) | diff "$scratch/expected" -
  exported=$(nm -D --defined-only "$1" | awk '{ print $3 }' | sort | xargs)
  [ "$exported" = "sqlite3_cel_init sqlite3_extension_init" ] || fail "$1 exports $exported"
  if readelf -d "$1" | grep -E 'libsqlite3|RUNPATH|RPATH'; then fail "$1 is tied to the above"; fi
}

# An installation's README and examples must work as they stand, from its top folder.
check_manual() {
  (cd "$1" && readme_sql share/doc/sqlite-cel/README.md | sqlite3 -bail -init /dev/null) |
    diff "$scratch/expected" -
  check_examples "$1"
}

check_examples() {
  for name in demo c; do
    example=$1/share/doc/sqlite-cel/examples/$name
    env -u CEL_BUILD "$example/run.sh" | diff -b "$example/expected.txt" -
  done
  if grep -rE '/usr/lib|-linux-gnu/lib[a-z0-9]*\.so' "$(dirname "$(find "$1" -name sqlite-cel-config.cmake)")"
  then fail "the CMake package names the above paths of this machine"; fi
}

make install BUILD="$build" PREFIX="$scratch/a prefix" > /dev/null
check_manual "$scratch/a prefix"
echo "another program's" > "$scratch/a prefix/lib/other.so"
make uninstall BUILD="$build" PREFIX="$scratch/a prefix"
left=$(cd "$scratch/a prefix" && find . ! -type d -o -name 'sqlite-cel*')
[ "$left" = ./lib/other.so ] || fail "make uninstall left: $left"

make install BUILD="$build" PREFIX=/opt/cel DESTDIR="$scratch/installed" > /dev/null
module=$(find "$scratch/installed/opt/cel" -name cel.so)
check_module "$module"
cp "$module" "$scratch/some-other.name"
check_module "$scratch/some-other.name"
grep -q '^\.load /opt/cel/lib/cel$' "$scratch/installed/opt/cel/share/doc/sqlite-cel/README.md" ||
  fail "the installed README does not load the installed module"
make uninstall BUILD="$build" PREFIX=/opt/cel DESTDIR="$scratch/installed"
[ -z "$(find "$scratch/installed" ! -type d)" ] || fail "make uninstall left files within DESTDIR"

rm -f "$build"/sqlite-cel_*.deb "$build"/sqlite-cel-*.tar.gz  # Of other versions.
make package BUILD="$build" > /dev/null
mkdir "$scratch/deb" "$scratch/tarball"
dpkg-deb --extract "$build"/sqlite-cel_*.deb "$scratch/deb"
check_module "$(find "$scratch/deb" -name cel.so)"
check_examples "$scratch/deb/usr"
module=$(sed -n 's/^\.load //p' "$scratch/deb/usr/share/doc/sqlite-cel/README.md" | head -n 1)
[ -f "$scratch/deb$module.so" ] || fail "the .deb's README loads $module"
dpkg-deb --field "$build"/sqlite-cel_*.deb Maintainer | grep -qE '^[^<>]+ <[^ @]+@[^ @]+>$' ||
  fail "the Maintainer field is malformed"
depends=$(dpkg-deb --field "$build"/sqlite-cel_*.deb Depends)
for name in libre2 libicu libsimdjson libcctz libprotobuf tzdata; do
  case $depends in *$name*) ;; *) fail "the package does not depend on $name: $depends" ;; esac
done
tar -xzf "$build"/sqlite-cel-*.tar.gz -C "$scratch/tarball"
check_module "$(find "$scratch/tarball" -name cel.so)"
check_manual "$scratch"/tarball/sqlite-cel-*
echo "the installed files, the .deb and the tarball work"
