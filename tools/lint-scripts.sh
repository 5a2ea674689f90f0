#!/bin/bash
# Runs flake8 and ESLint on all of the Python and JavaScript, and mypy and TypeScript's checker on
# what is not a test.
set -euo pipefail

tracked() { git ls-files --cached --others --exclude-standard "$@"; }
without_tests() { grep -vE '(^|/)tests/|[_.]test\.'; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0

tracked '*.py' tools/check-includes | xargs /usr/bin/python3 -m flake8 --max-line-length 100 || status=1

# Scripts import their neighbours by name, so each folder is checked as a program of its own.
mypy=(/usr/bin/python3 -m mypy --config-file tools/mypy.ini --no-error-summary
  --cache-dir "${CEL_BUILD:-build}/mypy")
for folder in $(tracked '*.py' | without_tests | xargs -n 1 dirname | sort -u); do
  tracked ":(glob)$folder/*.py" | without_tests | xargs "${mypy[@]}" || status=1
done
"${mypy[@]}" tools/check-includes || status=1

# The conformance suite's packages are here for their types.
tools=$(tools/install-npm-packages.sh eslint@9.9.1 @eslint/js@9.9.1 globals@15.9.0 typescript@5.9.3 \
  @types/node@20.19.0 @types/better-sqlite3@7.6.13 @types/eslint__js@8.42.3 \
  @bufbuild/cel-spec@0.6.1 @bufbuild/protobuf@2.6.2)
tracked '*.js' '*.mjs' '*.cjs' |
  NODE_PATH=$tools/node_modules xargs "$tools/node_modules/.bin/eslint" --config tools/eslint.config.cjs ||
  status=1

# TypeScript looks for packages above each file, so it checks copies.
mapfile -t sources < <(tracked '*.js' '*.mjs' '*.cjs' '*.ts' '*.mts' '*.cts' | without_tests)
cp --parents "${sources[@]}" "$scratch"
ln -s "$tools/node_modules" "$scratch/node_modules"
(cd "$scratch" && node_modules/.bin/tsc --noEmit --allowJs --checkJs --strict --skipLibCheck \
  --module nodenext --target es2022 --types node "${sources[@]}") || status=1
[ $status = 0 ] || exit 1
echo "flake8, mypy, ESLint and TypeScript found nothing"
