# Sourced by the scripts of this folder, which run from the top of the checkout.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/sqlite-cel
build=${CEL_BUILD:-$PWD/build}
dist=${CEL_DIST:-$PWD/dist}
jobs=${JOBS:-$(nproc)}

# Wine keeps its state out of the user's own, and does not offer to download anything.
export WINEPREFIX="$cache/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
# A Wine that a test started would keep that test's output open for as long as it ran.
start_wine() {
  mkdir -p "$WINEPREFIX"
  wineserver -p30 || true  # It may be running already. It ends after 30 idle seconds.
  wineboot
} > /dev/null 2>&1

fail() { echo "$1" >&2; exit 1; }

# Another way of fetching, or an upgrade of a library, starts a new folder of sources.
libraries=$cache/libraries-$({
  cat packaging/libraries/fetch.sh
  dpkg-query -W libre2-dev libicu-dev libprotobuf-dev libsimdjson-dev unicode-data
} | sha256sum | cut -c 1-12)
