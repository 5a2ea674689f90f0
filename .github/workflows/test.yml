# The same make targets on the three systems. This workflow has not been run.
name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - run: make demo
      - run: make test
      - run: make test-dist
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - run: make demo
      - run: make test

  windows:
    runs-on: windows-latest
    defaults:
      run:
        shell: msys2 {0}
    env:
      CMAKE_FLAGS: -GNinja -DCEL_CCTZ_FROM_ABSEIL=ON
      TZDIR: C:/msys64/ucrt64/share/zoneinfo
    steps:
      - run: git config --global core.autocrlf false
        shell: bash
      - uses: actions/checkout@v4
      - uses: msys2/setup-msys2@v2
        with:
          msystem: UCRT64
          release: false
          update: true
          install: make
          pacboy: >-
            gcc:p cmake:p ninja:p pkgconf:p sqlite3:p re2:p icu:p simdjson:p abseil-cpp:p
            fast_float:p protobuf:p gtest:p tzdata:p
      - run: make demo
      - run: make test

  # The wheel that Linux built, on the real thing rather than under Wine.
  windows-wheel:
    needs: linux
    runs-on: windows-latest
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install --no-index --find-links dist sqlite-cel
      - run: python -c "import doctest, sqlite_cel; assert doctest.testmod(sqlite_cel) == (0, 4)"
