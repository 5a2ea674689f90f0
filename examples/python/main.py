"""Filters rows with CEL from Python, and lets a rule call a Python function.

Usage: main.py MODULE
"""

import json
import math
import sqlite3
import sys

EARTH_RADIUS_KM = 6371


def filter_readings(db: sqlite3.Connection) -> None:
    db.execute("CREATE TABLE readings(doc TEXT)")
    readings = [
        {"room": "lab", "celsius": [21, 27.5]},
        {"room": "hall", "celsius": [18]},
        {"room": "attic"},
    ]
    db.executemany("INSERT INTO readings VALUES (?)", [(json.dumps(each),) for each in readings])

    query = "SELECT cel_eval('room', doc) FROM readings WHERE cel_match(?, doc, 'limit', ?)"
    print(db.execute(query, ("celsius.exists(c, c > limit)", 25)).fetchall())
    try:
        db.execute(query, ("celsius.maxx() > limit", 25))
    except sqlite3.OperationalError as error:
        print(error)


def haversine(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    """The distance between two places, in kilometres."""
    north, east = math.radians(lat2 - lat1), math.radians(lon2 - lon1)
    narrowing = math.cos(math.radians(lat1)) * math.cos(math.radians(lat2))
    chord = math.sqrt(math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2)
    return 2 * EARTH_RADIUS_KM * math.asin(min(chord, 1))


def alert_on_earthquake(db: sqlite3.Connection) -> None:
    # A definition is not stored, so every connection that runs these rules must make it.
    db.create_function("haversine", 4, haversine, deterministic=True)
    db.execute("SELECT cel_define('geo.km(double, double, double, double) -> double', 'haversine')")

    db.execute("CREATE VIRTUAL TABLE alerts USING cel_rules(office)")
    rules = [
        ("magnitude > 4 && geo.km(lat, lon, 38.7, -9.1) < 300", "Lisbon"),
        ("magnitude > 4 && geo.km(lat, lon, 40.4, -3.7) < 300", "Madrid"),
    ]
    db.executemany("INSERT INTO alerts(expr, office) VALUES (?, ?)", rules)

    earthquake = {"magnitude": 5.3, "lat": 38, "lon": -9.5}
    print(db.execute("SELECT office FROM alerts(?)", (json.dumps(earthquake),)).fetchall())


def main(module: str) -> None:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    db.enable_load_extension(False)
    filter_readings(db)
    alert_on_earthquake(db)
    db.close()


if __name__ == "__main__":
    main(sys.argv[1])
