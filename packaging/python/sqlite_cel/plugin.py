"""The plugin of Datasette and of sqlite-utils. Both bring pluggy, and name their hook alike."""

import sqlite3

from pluggy import HookimplMarker

from . import load


def prepare_connection(conn: sqlite3.Connection) -> None:
    load(conn)


for _host in ("datasette", "sqlite_utils"):
    HookimplMarker(_host)(prepare_connection)
