"""The core of a search endpoint that takes its callers' filters. Usage: search.py MODULE"""

import json
import sqlite3
import sys

SCHEMA = """
CREATE TABLE orders(
  id INTEGER PRIMARY KEY, tenant INTEGER, status TEXT, total REAL, created TIMESTAMP, margin REAL);
CREATE INDEX by_tenant ON orders(tenant, status);
INSERT INTO orders
SELECT value + 1, value % 2, iif(value % 3, 'paid', 'open'), value * 7 % 200,
       datetime('2026-01-01', value || ' hours'), 0.3
FROM cel_each('lists.range(1000)');

-- `margin` is not listed, so no filter can use it.
CREATE VIRTUAL TABLE temp.find_orders USING cel_filter(orders, id, tenant, status, total, created);
"""


def connect(module: str) -> sqlite3.Connection:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    db.enable_load_extension(False)
    db.executescript(SCHEMA)
    db.row_factory = sqlite3.Row
    # These hold for each row, so they are far lower than the defaults.
    for name, limit in [("max_expression_bytes", 2000), ("max_steps", 10_000), ("max_memory_bytes", 1_000_000)]:
        db.execute("SELECT cel_config(?, ?)", (name, limit))
    return db


def search(db: sqlite3.Connection, tenant: int, user_filter: str, after: int = 0, size: int = 2) -> dict[str, object]:
    """One page of results. The tenant is tested in SQL, where no filter can undo it."""
    try:
        rows = db.execute(
            "SELECT id, total FROM find_orders(?) WHERE tenant = ? AND id > ? ORDER BY id LIMIT ?",
            (user_filter, tenant, after, size),
        ).fetchall()
    except sqlite3.OperationalError as error:
        if not str(error).startswith("cel: "):
            raise
        return {"status": 400, "error": str(error).splitlines()[0]}
    return {"status": 200, "orders": [dict(row) for row in rows], "next": rows[-1]["id"] if len(rows) == size else None}


def main(module: str) -> None:
    db = connect(module)
    large = 'status == "open" && total > 190 && created < timestamp("2026-02-01")'
    requests = [
        (large, 0),
        (large, 400),
        ("tenant == 0", 0),
        ("margin > 0.2", 0),
        ("status = 'open'", 0),
        ("lists.range(1000).all(a, lists.range(1000).all(b, a + b < id + 2000))", 0),
    ]
    for user_filter, after in requests:
        print(f"filter={user_filter} after={after}")
        print(" ", json.dumps(search(db, 1, user_filter, after)))


if __name__ == "__main__":
    main(sys.argv[1])
