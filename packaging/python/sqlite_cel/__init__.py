"""The Common Expression Language (CEL) as a SQLite extension.

>>> import sqlite3, sqlite_cel
>>> db = sqlite3.connect(":memory:")
>>> sqlite_cel.load(db)
>>> db.execute("SELECT cel_eval('name.upper()', ?)", ['{"name": "tea"}']).fetchone()
('TEA',)
"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Protocol

__all__ = ["load", "loadable_path"]

_ENDINGS = {"win32": ".dll", "darwin": ".dylib"}

_CANNOT_LOAD = (
    "this Python's sqlite3 module was built without support for extensions, so it cannot load"
    " sqlite-cel. Either install APSW (pip install apsw) and pass an apsw.Connection, or use a"
    " Python that supports them, such as that of Debian, Homebrew or conda. With pyenv, install"
    " Python again with PYTHON_CONFIGURE_OPTS=--enable-loadable-sqlite-extensions."
)


class _Connection(Protocol):
    """A connection of sqlite3, APSW, or a library like them."""

    def close(self) -> object: ...


def loadable_path() -> str:
    """Gives the full path of the extension's file."""
    return str(Path(__file__).resolve().with_name("cel" + _ENDINGS.get(sys.platform, ".so")))


def load(db: _Connection) -> None:
    """Adds the cel_ functions to a connection of sqlite3 or APSW.

    Whether the connection may load other extensions stays as it was.
    """
    # Older versions of APSW spell the names without underscores.
    load_extension = getattr(db, "load_extension", None) or getattr(db, "loadextension", None)
    allow = getattr(db, "enable_load_extension", None) or getattr(db, "enableloadextension", None)
    if load_extension is None or allow is None:
        raise _refusal(db)

    # Trying is the only way to learn whether loading is allowed.
    try:
        load_extension(loadable_path())
        return
    except Exception as error:
        if "not authorized" not in str(error):
            raise
    allow(True)
    try:
        load_extension(loadable_path())
    finally:
        allow(False)


def _refusal(db: object) -> Exception:
    import sqlite3  # Only here, since a program that uses APSW may not have it.

    if isinstance(db, sqlite3.Connection):
        return sqlite3.NotSupportedError(_CANNOT_LOAD)
    return TypeError(f"load() needs a connection of sqlite3 or APSW, not {type(db).__name__}")
