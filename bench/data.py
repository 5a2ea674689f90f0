"""The benchmark's tables, made from a fixed seed."""

import json
import random
import sqlite3
import time
from collections.abc import Iterator

REGIONS = ["north", "south", "east", "west", "centre", "coast", "hills", "isles"]
STATES = ["sent", "held", "lost", "done"]
PEOPLE = ["Ines Duarte", "Björn Åberg", "Wei Chen", "Олена Коваль", "Tom Okafor", "Mia Novak"]


def connect(module: str) -> sqlite3.Connection:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    return db


def timed(db: sqlite3.Connection, sql: str, *parameters: object) -> tuple[float, float]:
    """The seconds that a query takes, and the one number that it gives."""
    start = time.perf_counter()
    (answer,) = db.execute(sql, parameters).fetchone()
    return time.perf_counter() - start, answer


def shipment(rng: random.Random, number: int, parcel_count: int) -> str:
    """About 220 bytes, and 38 for each parcel. The keys that most filters want come last."""
    parcels = [
        {"code": f"{rng.choice('KLMN')}{rng.randrange(99999):05d}", "count": rng.randrange(1, 7), "kg": rng.randrange(900) / 10}
        for _ in range(parcel_count)
    ]
    document = {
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
    return json.dumps(document, ensure_ascii=False, separators=(",", ":"))


def add_documents(db: sqlite3.Connection, table: str, rows: int, parcels: range) -> None:
    rng = random.Random(7)
    db.execute(f"CREATE TABLE {table}(doc TEXT)")
    db.executemany(f"INSERT INTO {table} VALUES (?)", ((shipment(rng, n, rng.choice(parcels)),) for n in range(rows)))


def add_parcels(db: sqlite3.Connection, table: str, rows: int) -> None:
    """Ordinary columns, with an index on `code` and the filter table find_TABLE."""
    rng = random.Random(8)

    def parcels() -> Iterator[tuple[str, str, int, float]]:
        for _ in range(rows):
            yield rng.choice(STATES), f"K{rng.randrange(rows):07d}", rng.randrange(1, 7), rng.randrange(900) / 10

    db.execute(f"CREATE TABLE {table}(id INTEGER PRIMARY KEY, state TEXT, code TEXT, count INTEGER, kg REAL)")
    db.executemany(f"INSERT INTO {table} VALUES (NULL, ?, ?, ?, ?)", parcels())
    db.execute(f"CREATE INDEX {table}_by_code ON {table}(code)")
    db.execute(f"CREATE VIRTUAL TABLE find_{table} USING cel_filter({table})")


def add_rules(db: sqlite3.Connection) -> None:
    db.execute("CREATE TABLE rules(expr TEXT, region TEXT, least REAL)")
    rng = random.Random(9)
    for number in range(200):
        region, least = rng.choice(REGIONS), 4.5 * number
        db.execute("INSERT INTO rules VALUES (?, ?, ?)", (f'to.region == "{region}" && value > {least}', region, least))
