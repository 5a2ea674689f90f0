"""Times each CEL query beside the SQL that a person would write instead.

The two take turns on the same tables in memory, and must give the same answer. The times go to
stderr as they are taken, and the ratios to stdout as the tables of docs/performance.md.
"""

import argparse
import json
import math
import os
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import data
from workloads import SCANNER_WORKLOADS, WORKLOADS, Workload

SCANNERS = ["avx512", "avx2", "sse", "neon", "portable"]

Ratios = dict[str, float]  # By a workload's name, or by "scanner/name".


def add_tables(db: sqlite3.Connection, work: Workload, payloads: str) -> None:
    """Makes the tables that the workload names, unless they are there."""

    def derive(table: str, query: str) -> None:
        db.execute(f"CREATE TABLE {table} AS {query}")

    makers: dict[str, Callable[[], None]] = {
        "small": lambda: data.add_documents(db, "small", 50_000, range(1, 7)),
        "large": lambda: data.add_documents(db, "large", 2_000, range(200, 320)),
        "indented": lambda: data.add_documents(db, "indented", 30_000, range(1, 7), indent=2),
        "events": lambda: data.add_events(db, payloads),
        "as_jsonb": lambda: derive("as_jsonb", "SELECT jsonb(doc) AS doc FROM small"),
        "as_json5": lambda: derive("as_json5", "SELECT '/* JSON5 */' || doc AS doc FROM small"),
        "rules": lambda: data.add_rules(db, "rules", 200),
        "many_rules": lambda: data.add_rules(db, "many_rules", 20_000),
        "mail_rules": lambda: data.add_mail_rules(db, "mail_rules", 2_000),
        "parcels": lambda: data.add_parcels(db, "parcels", 250_000),
        "held": lambda: derive(
            "held", "SELECT json_group_array(code) AS codes FROM parcels WHERE id % 250 = 0"
        ),
    }
    words = work.query.format(work.twin).replace(",", " ").replace(")", " ").split()
    wanted = {*words, "small"} if work.needs_jsonb else set(words)
    present = {name for (name,) in db.execute("SELECT name FROM sqlite_schema")}
    for table, make in makers.items():
        if table in wanted - present:
            make()


def compare(db: sqlite3.Connection, work: Workload, label: str, repeats: int) -> float:
    queries = [work.query.format(side) for side in (work.cel, work.twin)]
    pairs = [
        [data.timed(db, query, clock=time.process_time) for query in queries]
        for _ in range(repeats)
    ]
    (_, got), (_, wanted) = pairs[0]
    if not wanted or not math.isclose(got, wanted):
        sys.exit(f"{label}: CEL answered {got}, and its twin {wanted}")
    cel_ms, twin_ms = (1000 * statistics.median(p[side][0] for p in pairs) for side in (0, 1))
    print(f"  {label:<22}{cel_ms:>8.1f} ms against {twin_ms:.1f}", file=sys.stderr)
    return statistics.median(cel[0] / twin[0] for cel, twin in pairs)


def choose_scanner(module: str, name: str) -> bool:
    """Each loading chooses the scanner of the whole process. False if the processor lacks it."""
    os.environ["SQLITE_CEL_SCANNER"] = name
    try:
        data.connect(module).close()
    except sqlite3.OperationalError as error:
        if "SQLITE_CEL_SCANNER" not in str(error):
            raise
        return False
    return True


def measure(options: argparse.Namespace) -> Ratios:
    print(f"SQLite {sqlite3.sqlite_version}", file=sys.stderr)
    db = data.connect(options.module)
    chosen = [
        work
        for work in WORKLOADS
        if (not options.names or work.name in options.names)
        and (options.payloads or "FROM events" not in work.query)
        and (not work.needs_jsonb or sqlite3.sqlite_version_info >= (3, 45))
    ]
    ratios = {}
    for work in chosen:
        add_tables(db, work, options.payloads)
        ratios[work.name] = compare(db, work, work.name, options.repeats)
    for scanner in SCANNERS:
        for work in chosen:
            if work.name in SCANNER_WORKLOADS and choose_scanner(options.module, scanner):
                label = f"{scanner}/{work.name}"
                ratios[label] = compare(db, work, label, options.repeats)
    return ratios


def measure_with_library(folder: str) -> dict[str, Ratios]:
    """A process has one SQLite, so another needs a process of its own."""
    command = [sys.executable, "-B", *sys.argv, "--json"]
    environment = {**os.environ, "LD_LIBRARY_PATH": folder}
    child = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=False)
    if child.returncode != 0:
        sys.exit(child.returncode)
    by_version: dict[str, Ratios] = json.loads(child.stdout)
    return by_version


def print_table(headings: list[str], rows: list[list[str]]) -> None:
    if rows:
        print("\n| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")
    for row in rows:
        print("| " + " | ".join(row) + " |")


def print_tables(by_version: dict[str, Ratios]) -> None:
    def cells(label: str) -> list[str]:
        found = [ratios.get(label) for ratios in by_version.values()]
        return ["" if r is None else f"**{r:.2f}**" if r > 1 else f"{r:.2f}" for r in found]

    print_table(
        ["Workload", "Query", *(f"SQLite {version}" for version in by_version)],
        [[f"`{w.name}`", w.description, *cells(w.name)] for w in WORKLOADS if any(cells(w.name))],
    )
    by_scanner = {s: [c for w in SCANNER_WORKLOADS for c in cells(f"{s}/{w}")] for s in SCANNERS}
    print_table(
        ["Scanner", *(f"`{w}` on {version}" for w in SCANNER_WORKLOADS for version in by_version)],
        [[f"`{scanner}`", *row] for scanner, row in by_scanner.items() if any(row)],
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("module")
    parser.add_argument("names", nargs="*", metavar="workload", help="all, unless some are named")
    parser.add_argument("--payloads", help="api.github.com/index.json of webhooks-examples")
    parser.add_argument("--also-on", metavar="FOLDER", help="that holds another libsqlite3.so.0")
    parser.add_argument("--repeats", type=int, default=11)
    parser.add_argument("--json", action="store_true", help="print this SQLite's ratios as JSON")
    options = parser.parse_intermixed_args()
    known = [work.name for work in WORKLOADS]
    if unknown := set(options.names) - set(known):
        parser.error(f"no workload is called {min(unknown)}; choose from {', '.join(known)}")
    if not options.payloads:
        print("Without --payloads, the workloads on real events are left out.", file=sys.stderr)

    # The other SQLite goes first, while the environment is as the caller left it.
    other = measure_with_library(options.also_on) if options.also_on and not options.json else {}
    by_version = {sqlite3.sqlite_version: measure(options), **other}
    if options.json:
        print(json.dumps(by_version))
    else:
        print_tables(by_version)


if __name__ == "__main__":
    main()
