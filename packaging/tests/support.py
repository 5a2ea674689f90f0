"""What the tests of the packages share. They use what `make dist` wrote, as a user would."""

import atexit
import functools
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "dist"
BUILD = Path(os.environ.get("CEL_BUILD", ROOT / "build"))
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sqlite-cel"
MODULE = DIST / "linux-x64/cel.so"
VERSION = re.findall(r"sqlite-cel VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
PYTHON = "/usr/bin/python3"
PIP_INSTALL = [PYTHON, "-m", "pip", "--isolated", "install", "--quiet", "--no-index"]


def run(*command, env=None, **options):
    """Gives what a command prints, and fails with its complaints if it does not succeed."""
    done = subprocess.run(
        command, capture_output=True, text=True, env={**os.environ, **(env or {})}, **options
    )
    if done.returncode != 0:
        raise AssertionError(f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout.strip()


def scratch():
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder)
    return Path(folder)


def code_blocks(page, language):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert blocks, f"{page} has no {language}"
    return blocks


def readme_query():
    """The statements that set up the README's first query, that query, and the rows it shows."""
    block = code_blocks("README.md", "sql")[0]
    *setup, query = re.sub(r"^(\.load|--).*\n", "", block, flags=re.M).strip().split(";\n")
    return ";\n".join(setup), query, "\n".join(re.findall(r"^--> (.*)", block, re.M))


def install_wheel(folder):
    run(*PIP_INSTALL, "--find-links", DIST, "--target", folder, f"sqlite-cel=={VERSION}")
    return folder


def install_npm(folder, *platforms, options=()):
    names = ["sqlite-cel", *(f"sqlite-cel-{platform}" for platform in platforms)]
    run("npm", "install", "--prefix", folder, "--offline", "--no-audit", "--no-fund", *options,
        *(DIST / f"{name}-{VERSION}.tgz" for name in names))
    return folder


@functools.cache
def node_22(platform="linux-x64"):
    """A Node.js that has node:sqlite, from npm."""
    folder = CACHE / f"node-{platform}-22.24.0"
    run(ROOT / "tools/unpack-npm-package.sh", f"node-{platform}@22.24.0", folder)
    return next((folder / "bin").glob("node*"))


def readme_in_node():
    """A program that runs the README's query with node:sqlite, and what it must print."""
    setup, query, rows = readme_query()
    return f"""
        const db = new (require("node:sqlite").DatabaseSync)(":memory:", {{allowExtension: true}});
        require("sqlite-cel").load(db);
        db.exec({setup!r});
        for (const row of db.prepare({query!r}).all()) console.log(Object.values(row).join("|"));
    """, rows


def readme_in_python():
    setup, query, rows = readme_query()
    return f"""if True:
        import sqlite3, sqlite_cel
        db = sqlite3.connect(":memory:")
        sqlite_cel.load(db)
        db.executescript({setup!r})
        for row in db.execute({query!r}): print(*row, sep="|")
    """, rows
