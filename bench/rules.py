"""Measures cel_rules with 100,000 rules and with a million. Usage: rules.py MODULE [FEWER MORE]

The rules draw their values from ranges that grow with their number, so that an event matches about
as many at each size. Each size runs in a process of its own, which has only its own memory.
"""

import json
import multiprocessing
import pathlib
import random
import sqlite3
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator

from scaling import resident_mib

EVENTS = 2000
ROUNDS = 5
STATES = ["sent", "held", "lost", "done"]
RULES = [
    'state == "{state}" && to.mail == "box{n}@example.org"',
    'to.mail.startsWith("box{n}@")',
    'parcels.exists(p, p.code == "K{n}")',
    'ref == {n} || to.mail in ["box{other}@example.org"] && value > 100',
    "value >= {n} && value < {n}.5",
    'to.mail.contains("x{n}@")',
    'to.mail.matches("^box{n}@.*[.]org$")',
]
MATCH = "SELECT count(*) FROM events CROSS JOIN rules(doc) WHERE round = ?"


def connect(module: str, path: pathlib.Path) -> sqlite3.Connection:
    db = sqlite3.connect(path, isolation_level=None)
    db.enable_load_extension(True)
    db.load_extension(module)
    db.execute("PRAGMA synchronous = OFF")
    return db


def make_rules(rng: random.Random, count: int, spread: int) -> Iterator[tuple[str]]:
    for _ in range(count):
        n, other = rng.randrange(spread), rng.randrange(spread)
        yield (rng.choice(RULES).format(state=rng.choice(STATES), n=n, other=other),)


def make_event(rng: random.Random, spread: int) -> str:
    parcels = [{"code": f"K{rng.randrange(spread)}", "kg": 2.5} for _ in range(3)]
    return json.dumps({
        "ref": rng.randrange(spread),
        "to": {"name": "Mia Novak", "mail": f"box{rng.randrange(spread)}@example.org"},
        "parcels": parcels,
        "state": rng.choice(STATES),
        "value": rng.randrange(4 * spread) / 4,
    })


def microseconds(db: sqlite3.Connection, sql: str, *parameters: object) -> float:
    start = time.perf_counter()
    db.execute(sql, parameters).fetchall()
    return 1e6 * (time.perf_counter() - start)


def load(module: str, path: pathlib.Path, count: int) -> dict[str, float]:
    rng = random.Random(11)
    db = connect(module, path)
    db.executescript("CREATE VIRTUAL TABLE rules USING cel_rules(); BEGIN")
    start = time.perf_counter()
    db.executemany("INSERT INTO rules(expr) VALUES (?)", make_rules(rng, count, count))
    db.execute("COMMIT")
    figures = {"load, s": time.perf_counter() - start, "file, MiB": path.stat().st_size / 2**20}
    db.executescript("CREATE TABLE events(round, doc); CREATE INDEX rounds ON events(round); BEGIN")
    events = ((n // EVENTS, make_event(rng, count)) for n in range(ROUNDS * EVENTS))
    db.executemany("INSERT INTO events VALUES (?, ?)", events)
    db.execute("COMMIT")
    db.close()
    return figures


def match(module: str, path: pathlib.Path, count: int) -> dict[str, float]:
    rng = random.Random(12)
    db = connect(module, path)
    before = resident_mib()
    one = "SELECT rowid FROM rules(?)"
    figures = {"a new connection's first match, us": microseconds(db, one, make_event(rng, count))}
    fresh = [microseconds(db, MATCH, n) for n in range(ROUNDS)]
    again = [microseconds(db, MATCH, ROUNDS - 1) for _ in range(ROUNDS)]
    figures["match an event not seen before, us"] = statistics.median(fresh) / EVENTS
    figures["match an event seen lately, us"] = statistics.median(again) / EVENTS
    figures["memory after matching, MiB"] = resident_mib() - before
    figures["matches for each event"] = db.execute(MATCH, (0,)).fetchone()[0] / EVENTS
    figures["add a rule, commit and match, us"] = statistics.median(
        microseconds(db, "INSERT INTO rules(expr) VALUES (?)", *rule)
        + microseconds(db, one, make_event(rng, count))
        for rule in make_rules(rng, 101, count)
    )

    (event,) = db.execute("SELECT doc FROM events CROSS JOIN rules(doc) LIMIT 1").fetchone()
    start = time.perf_counter()
    joined = db.execute("SELECT rowid FROM rules WHERE cel_match(expr, ?)", (event,)).fetchall()
    figures["one event through a join, ms"] = 1e3 * (time.perf_counter() - start)
    if joined != db.execute(one, (event,)).fetchall():
        raise RuntimeError("cel_rules and cel_match disagree")
    db.close()
    return figures


def measure(module: str, count: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        arguments = (module, pathlib.Path(folder, "rules.db"), count)
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            return pool.apply(load, arguments) | pool.apply(match, arguments)


def main(module: str, counts: list[int]) -> None:
    columns = [measure(module, count) for count in counts]
    print(f"\nSQLite {sqlite3.sqlite_version}")
    print(f"{'rules':<38}" + "".join(f"{count:>12,}" for count in counts))
    for name in columns[0]:
        print(f"{name:<38}" + "".join(f"{column[name]:>12.1f}" for column in columns))


if __name__ == "__main__":
    main(sys.argv[1], [int(count) for count in sys.argv[2:]] or [100_000, 1_000_000])
