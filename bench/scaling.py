"""Measures start-up, compiling, growth with size, memory, and refusals.

Usage: scaling.py MODULE
"""

import pathlib
import resource
import sqlite3
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import data

TYPICAL = (
    'status == "paid" && total > 100.0 && customer.country in ["DE", "FR"]'
    " && items.exists(i, i.qty > {})"
)
COSTLY = {
    "nested loops": "lists.range(n).all(a, lists.range(n).all(b, a + b >= 0))",
    "repeated sorting": "cel.bind(l, lists.range(n).reverse(), l.all(a, l.sort()[0] <= a))",
    "repeated case mapping": 'lists.range(n).all(a, (s + "é").upper() != "")',
    "quadratic regex": 's.findAll("a.*z|a")',
    "doubling a string": "lists.range(n).reduce(a, t, s, t + t)",
}
COUNT_TO = "WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < ?) "

Timer = Callable[[], float]


def best(db: sqlite3.Connection, sql: str, *parameters: object) -> float:
    return min(data.timed(db, sql, *parameters)[0] for _ in range(5))


def resident_mib() -> float:
    pages = int(pathlib.Path("/proc/self/statm").read_text().split()[1])
    return pages * resource.getpagesize() / 2**20


def report_start_up(module: str) -> None:
    def shell(*commands: str) -> float:
        start = time.perf_counter()
        command = ["sqlite3", "-init", "/dev/null", ":memory:", *commands]
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    query = """SELECT cel_eval('a.b + 1', '{"a": {"b": 1}}')"""
    extra = statistics.median(
        shell(f".load '{module}'", query) - shell("SELECT 1") for _ in range(41)
    )
    print(f".load and a first query, over the bare shell: {1000 * extra:.1f} ms")


def report_compiling(db: sqlite3.Connection) -> None:
    count = 20_000
    db.execute("CREATE TABLE sources(expr TEXT)")
    db.executemany("INSERT INTO sources VALUES (?)", ((TYPICAL.format(n),) for n in range(count)))
    # With a NULL activation, a call compiles and caches its expression and does no more.
    query = "SELECT count(cel_eval(expr, NULL)) FROM sources"
    runs = []
    for _ in range(5):
        db.execute("SELECT cel_cache_clear()").fetchall()
        runs.append(data.timed(db, query)[0])
    seconds = min(runs)
    length = len(TYPICAL.format(count))
    print(f"compiling and caching {length} characters: {1e6 * seconds / count:.1f} us")


def report_tenfold(name: str, size: int, prepare: Callable[[int], Timer]) -> None:
    """The two sizes take turns, so that a change in the machine's speed affects both."""
    timers = prepare(size), prepare(10 * size)
    pairs = [[timer() for timer in timers] for _ in range(11)]
    small_ms, large_ms = (1000 * statistics.median(p[side] for p in pairs) for side in (0, 1))
    ratio = statistics.median(large / small for small, large in pairs)
    times = f"{small_ms:.3f} to {large_ms:.3f} ms"
    print(f"{name}, {size:,} to {10 * size:,}: {times}, {ratio:.1f} times")


def report_growth(db: sqlite3.Connection) -> None:
    def scan(name: str, rows: int, parcels: int) -> Timer:
        data.add_documents(db, name, rows, range(parcels, parcels + 1))
        return lambda: best(db, f"SELECT count(cel_eval('value > 100', doc)) FROM {name}")

    def pipeline(length: int) -> Timer:
        expr = "lists.range(n).map(x, x * 2).filter(x, x % 3 == 0).sum()"
        return lambda: best(db, f"SELECT cel_eval('{expr}', 'n', ?)", length)

    def lookup(rows: int) -> Timer:
        data.add_parcels(db, f"p{rows}", rows)
        query = f"SELECT count(*) FROM find_p{rows}('code == \"K0054321\"')"
        return lambda: statistics.median(data.timed(db, query)[0] for _ in range(201))

    report_tenfold("rows", 20_000, lambda rows: scan(f"r{rows}", rows, 3))
    report_tenfold("parcels in each of 20 documents", 2_000, lambda n: scan(f"d{n}", 20, n))
    # The middle step crosses the 1 MiB that a connection keeps between rows.
    for length in (2_000, 20_000, 200_000):
        report_tenfold("list length", length, pipeline)
    report_tenfold("point lookup through cel_filter, rows", 100_000, lookup)


def report_memory(module: str) -> None:
    db = data.connect(module)

    def resident_after(name: str, query: str, sizes: tuple[int, int]) -> None:
        readings = []
        for size in sizes:
            data.timed(db, query, size)
            readings.append(f"{resident_mib():.1f} MiB after {size:,}")
        print(f"resident memory, {name}: {', '.join(readings)}")

    per_row = """SELECT sum(cel_eval('size(string(n) + "x")', '{"n": ' || n || '}')) FROM c"""
    resident_after("rows", COUNT_TO + per_row, (100_000, 10_000_000))
    per_expression = "SELECT sum(cel_eval('x + ' || n, 'x', 1)) FROM c"
    resident_after("distinct expressions", COUNT_TO + per_expression, (100_000, 1_000_000))
    ones = "replace(printf('%.*c', ? / 10, '@'), '@', '1,        ')"
    one_document = f"""SELECT cel_eval('l.all(x, x == 1)', '{{"l": [' || {ones} || '1]}}')"""
    resident_after("bytes in one document", one_document, (1_000, 50_000_000))


def report_refusals(db: sqlite3.Connection) -> None:
    for name, expr in COSTLY.items():
        start = time.perf_counter()
        try:
            db.execute("SELECT cel_eval(?, 'n', 100000, 's', ?)", (expr, "a" * 200_000))
        except sqlite3.Error as error:
            print(f"{name}: {time.perf_counter() - start:.2f} s, {error}")
        else:
            sys.exit(f"{name} was not refused")


def main(module: str) -> None:
    print(f"\nSQLite {sqlite3.sqlite_version}")
    report_memory(module)  # First, while the process is small.
    report_start_up(module)
    db = data.connect(module)
    report_compiling(db)
    report_growth(db)
    report_refusals(db)


if __name__ == "__main__":
    main(sys.argv[1])
