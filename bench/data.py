"""The benchmark's tables, made from a fixed seed."""

import json
import pathlib
import random
import sqlite3
import time
from collections.abc import Callable, Iterator

REGIONS = ["north", "south", "east", "west", "centre", "coast", "hills", "isles"]
STATES = ["sent", "held", "lost", "done"]
PEOPLE = ["Ines Duarte", "Björn Åberg", "Wei Chen", "Олена Коваль", "Tom Okafor", "Mia Novak"]


def connect(module: str) -> sqlite3.Connection:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    return db


def timed(
    db: sqlite3.Connection,
    sql: str,
    *parameters: object,
    clock: Callable[[], float] = time.perf_counter,
) -> tuple[float, float]:
    """The seconds that a query takes, and the one number that it gives."""
    start = clock()
    (answer,) = db.execute(sql, parameters).fetchone()
    return clock() - start, answer


def shipment(rng: random.Random, number: int, parcel_count: int) -> dict[str, object]:
    """About 220 bytes, and 38 for each parcel. The keys that most filters want come last."""
    parcels = [
        {
            "code": f"{rng.choice('KLMN')}{rng.randrange(99999):05d}",
            "count": rng.randrange(1, 7),
            "kg": rng.randrange(900) / 10,
        }
        for _ in range(parcel_count)
    ]
    return {
        "ref": number,
        "booked": f"2025-{rng.randrange(1, 13):02d}-{rng.randrange(1, 29):02d}T08:30:00Z",
        "to": {
            "name": rng.choice(PEOPLE),
            "mail": f"box{rng.randrange(99999)}@example.org",
            "region": rng.choice(REGIONS),
            "trade": rng.random() < 0.1,
        },
        "flags": rng.sample(["cold", "glass", "heavy", "late"], rng.randrange(4)),
        "parcels": parcels,
        "state": rng.choice(STATES),
        "value": rng.randrange(100_000) / 100,
        "rebate": rng.choice([0.0, 0.125, 0.25]),
    }


def add_json(
    db: sqlite3.Connection, table: str, documents: Iterator[object], indent: int | None = None
) -> None:
    separators = (",", ":") if indent is None else (",", ": ")
    encoder = json.JSONEncoder(ensure_ascii=False, indent=indent, separators=separators)
    db.execute(f"CREATE TABLE {table}(doc TEXT)")
    db.executemany(f"INSERT INTO {table} VALUES (?)", zip(map(encoder.encode, documents)))


def add_documents(
    db: sqlite3.Connection, table: str, rows: int, parcels: range, indent: int | None = None
) -> None:
    rng = random.Random(7)
    add_json(db, table, (shipment(rng, n, rng.choice(parcels)) for n in range(rows)), indent)


def add_events(db: sqlite3.Connection, path: str) -> None:
    """GitHub's sample webhook payloads, ten times over, from @octokit/webhooks-examples."""
    kinds = json.loads(pathlib.Path(path).read_text(encoding="utf-8"))
    add_json(db, "events", (event for kind in kinds * 10 for event in kind["examples"]))


def add_parcels(db: sqlite3.Connection, table: str, rows: int) -> None:
    """Ordinary columns, with an index on `code` and the filter table find_TABLE."""
    rng = random.Random(8)

    def parcels() -> Iterator[tuple[str, str, int, float]]:
        for _ in range(rows):
            state, code = rng.choice(STATES), f"K{rng.randrange(rows):07d}"
            yield state, code, rng.randrange(1, 7), rng.randrange(900) / 10

    columns = "id INTEGER PRIMARY KEY, state TEXT, code TEXT, count INTEGER, kg REAL"
    db.execute(f"CREATE TABLE {table}({columns})")
    db.executemany(f"INSERT INTO {table} VALUES (NULL, ?, ?, ?, ?)", parcels())
    db.execute(f"CREATE INDEX {table}_by_code ON {table}(code)")
    db.execute(f"CREATE VIRTUAL TABLE find_{table} USING cel_filter({table})")


def add_rules(db: sqlite3.Connection, table: str, count: int) -> None:
    """Each rule as an expression, and as the two values that plain SQL compares with."""
    db.execute(f"CREATE TABLE {table}(expr TEXT, region TEXT, least REAL)")
    rng = random.Random(9)
    for number in range(count):
        region, least = rng.choice(REGIONS), 900 * number / count
        rule = f'to.region == "{region}" && value > {least}'
        db.execute(f"INSERT INTO {table} VALUES (?, ?, ?)", (rule, region, least))


def add_mail_rules(db: sqlite3.Connection, table: str, count: int) -> None:
    """Each rule as an expression with a regex, and as a pattern for GLOB."""
    db.execute(f"CREATE TABLE {table}(expr TEXT, wildcards TEXT)")
    rules = ((f'to.mail.matches("^box{n}.*[.]org$")', f"box{n}*.org") for n in range(count))
    db.executemany(f"INSERT INTO {table} VALUES (?, ?)", rules)
