"""The core of a search endpoint that takes its callers' filters. Usage: search.py MODULE"""

import json
import sqlite3
import sys
import time
from dataclasses import asdict, dataclass

SCHEMA = """
CREATE TABLE orders(
  id INTEGER PRIMARY KEY, tenant INTEGER, owner TEXT, team TEXT, status TEXT, total REAL,
  created TIMESTAMP, margin REAL);
CREATE INDEX by_tenant ON orders(tenant, status);
INSERT INTO orders
SELECT value + 1, value % 2, iif(value % 5, 'ann', 'bob'), iif(value % 7, 'north', 'south'),
       iif(value % 3, 'paid', 'open'), value * 7 % 200, datetime('2026-01-01', value || ' hours'),
       0.3
FROM cel_each('lists.range(1000)');

-- `margin` is not listed, so no filter can use it.
CREATE VIRTUAL TABLE temp.find_orders
USING cel_filter(orders, id, tenant, owner, team, status, total, created);
"""

ACCESS_RULE = """
tenant == me.tenant && (me.role == "admin" || owner == me.name || team in me.teams)
"""

# The rule is a filter of its own, so the caller's cannot undo it, and is tried only on the rows
# that the rule allows. Both are given the user, as `me`, and the time, as `now`.
QUERY = """
SELECT id, owner, total FROM find_orders(:filter, :context, 'now:timestamp', :now)
WHERE find_orders = :rule AND id > :after ORDER BY id LIMIT :size
"""

# These hold for each row, so they are far lower than the defaults.
LIMITS = {"max_expression_bytes": 2000, "max_steps": 10_000, "max_memory_bytes": 1_000_000}
PAGE_SIZE = 2
SECONDS_PER_QUERY = 10


@dataclass
class User:
    name: str
    tenant: int
    role: str
    teams: list[str]


def connect(module: str) -> sqlite3.Connection:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    db.enable_load_extension(False)
    db.executescript(SCHEMA)
    db.row_factory = sqlite3.Row
    for name, limit in LIMITS.items():
        db.execute("SELECT cel_config(?, ?)", (name, limit))
    return db


def search(
    db: sqlite3.Connection, user: User, now: str, user_filter: str, after: int
) -> dict[str, object]:
    """One page of the orders that the user may see and that match their filter."""
    parameters = {
        "filter": user_filter,
        "rule": ACCESS_RULE,
        "context": json.dumps({"me": asdict(user)}),
        "now": now,
        "after": after,
        "size": PAGE_SIZE,
    }
    deadline = time.monotonic() + SECONDS_PER_QUERY
    db.set_progress_handler(lambda: time.monotonic() > deadline, 1000)
    try:
        rows = db.execute(QUERY, parameters).fetchall()
    except sqlite3.OperationalError as error:
        if str(error) == "interrupted":
            return {"status": 400, "error": "the search took too long"}
        if not str(error).startswith("cel: "):
            raise
        return {"status": 400, "error": str(error).splitlines()[0]}
    finally:
        db.set_progress_handler(None, 0)
    last = rows[-1]["id"] if len(rows) == PAGE_SIZE else None
    return {"status": 200, "orders": [dict(row) for row in rows], "next": last}


def main(module: str) -> None:
    db = connect(module)
    ann = User("ann", tenant=1, role="admin", teams=[])
    bob = User("bob", tenant=1, role="clerk", teams=["south"])
    now = "2026-02-01 00:00:00"  # A server would read its clock.
    large = 'status == "open" && total > 190'
    requests = [
        (ann, large, 0),
        (ann, large, 400),
        (bob, large, 0),
        (bob, 'owner == me.name && created > now - duration("1d") && created <= now', 0),
        (bob, "tenant == 0", 0),
        (bob, "margin > 0.2", 0),
        (bob, "status = 'open'", 0),
        (bob, "lists.range(1000).all(a, lists.range(1000).all(b, a + b < id + 2000))", 0),
    ]
    for user, user_filter, after in requests:
        print(f"user={user.name} filter={user_filter} after={after}")
        print(" ", json.dumps(search(db, user, now, user_filter, after)))


if __name__ == "__main__":
    main(sys.argv[1])
