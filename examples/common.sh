# Sourced by each example's run.sh. Moves to the example's folder, and sets CEL_MODULE to the module
# and CEL_BUILD to a folder for what the example downloads or builds.
cd "$(dirname "$0")"

# Installing replaces the next two lines.
CEL_BUILD=${CEL_BUILD:-$PWD/../../build}
export CEL_MODULE="$CEL_BUILD/cel"

# Runs a file of SQL in the sqlite3 shell, with the module loaded.
run_sql() { sqlite3 -bail -init /dev/null -cmd ".load '$CEL_MODULE'" :memory: < "$1"; }
