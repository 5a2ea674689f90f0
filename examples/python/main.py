"""Filters rows with CEL from Python. Usage: main.py MODULE"""

import json
import sqlite3
import sys


def main(module: str) -> None:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    db.enable_load_extension(False)

    db.execute("CREATE TABLE readings(doc TEXT)")
    readings = [{"room": "lab", "celsius": [21, 27.5]}, {"room": "hall", "celsius": [18]}, {"room": "attic"}]
    db.executemany("INSERT INTO readings VALUES (?)", [(json.dumps(each),) for each in readings])

    query = "SELECT cel_eval('room', doc) FROM readings WHERE cel_match(?, doc, 'limit', ?)"
    print(db.execute(query, ("celsius.exists(c, c > limit)", 25)).fetchall())
    try:
        db.execute(query, ("celsius.maxx() > limit", 25))
    except sqlite3.OperationalError as error:
        print(error)


if __name__ == "__main__":
    main(sys.argv[1])
