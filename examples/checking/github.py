"""Checks rules against GitHub's webhook schema, and against the shape of its example payloads.

Usage: github.py MODULE SCHEMA PAYLOADS
"""

import json
import sqlite3
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema  # type: ignore[import]

RULES = [
    "commits.exists(c, c.author.name == sender.login)",
    "commits.exists(c, c.auhtor.name == sender.login)",
    'has(pull_request.merged_by) && pull_request.?base.?reff.orValue("") == "main"',
    'repository.stargazers_count > "100"',
    'ref_type == "brnach"',
]


def rules_true_of(value: Any, path: str) -> Iterator[str]:
    """Gives a rule for each value within a document, which reaches it and is true of it."""
    if isinstance(value, dict):
        yield f"size({path}) == {len(value)}"
        for key, field in value.items():
            yield from rules_true_of(field, f"{path}.`{key}`" if key.isidentifier()
                                     else f"{path}[{json.dumps(key)}]")
    elif isinstance(value, list):
        yield f"size({path}) == {len(value)}"
        for index, item in enumerate(value):
            yield from rules_true_of(item, f"{path}[{index}]")
    else:
        yield f"{path} == {json.dumps(value, ensure_ascii=False)}"


def find_conforming(hooks: list[Any], schema: Any) -> Iterator[Any]:
    """Asks an independent validator."""
    validator = jsonschema.validators.validator_for(schema)
    validator.check_schema(schema)
    for hook in hooks:
        # GitHub's schema has a branch for each event, and trying them all is slow.
        branches = [branch for branch in schema.get("oneOf", [])
                    if branch["$ref"].endswith(f"/{hook['name']}_event")]
        narrowed = {**schema, "oneOf": branches} if branches else schema
        yield from filter(validator(narrowed).is_valid, hook["examples"])


def count_refused(db: sqlite3.Connection, payloads: list[Any], schema: str) -> str:
    rules = {rule for payload in payloads for key, value in payload.items()
             for rule in rules_true_of(value, f"`{key}`")}
    refused = db.execute("SELECT value FROM json_each(?) WHERE NOT cel_valid(value, ?)",
                         (json.dumps(sorted(rules)), schema)).fetchall()
    return f"{len(refused)} of {len(rules)} rules refused" + "".join(f"\n  {r}" for r, in refused)


def main(module: str, schema_path: str, payloads_path: str) -> None:
    db = sqlite3.connect(":memory:")
    db.enable_load_extension(True)
    db.load_extension(module)
    hooks = json.loads(Path(payloads_path).read_bytes())
    payloads = [example for hook in hooks for example in hook["examples"]]
    db.execute("CREATE TABLE events(payload)")
    db.executemany("INSERT INTO events VALUES (?)", [(json.dumps(each),) for each in payloads])

    schemas = {
        "GitHub's schema": Path(schema_path).read_text(encoding="utf-8"),
        "The payloads' shape": db.execute("SELECT cel_shape(payload) FROM events").fetchone()[0],
    }
    for name, schema in schemas.items():
        print(name)
        for rule in RULES:
            query = "SELECT cel_check(?, ?) ->> '$.errors[0].message'"
            print(f"  {rule}\n    {db.execute(query, (rule, schema)).fetchone()[0] or 'valid'}")

        # No rule that is true of a conforming payload may be refused.
        conforming = list(find_conforming(hooks, json.loads(schema)))
        print(f"  {len(conforming)} of {len(payloads)} payloads conform")
        print(f"  {count_refused(db, conforming, schema)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
