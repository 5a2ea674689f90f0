"""Times each CEL query beside the SQL that a person would write instead. Usage: versus_sql.py MODULE [NAME...]

The two take turns on the same in-memory tables, and must give the same answer.
"""

import math
import sqlite3
import statistics
import sys
from typing import NamedTuple

import data

REPEATS = 21


class Workload(NamedTuple):
    name: str
    query: str  # With {} where the two differ.
    cel: str
    sql: str


FILTER = """cel_eval('state == "sent" && value > 100.0 && to.region == "east"', doc)"""
FILTER_SQL = "doc->>'$.state' = 'sent' AND doc->>'$.value' > 100.0 AND doc->>'$.to.region' = 'east'"

WORKLOADS = [
    Workload("json_filter", "SELECT count(*) FROM small WHERE {}", FILTER, FILTER_SQL),
    Workload(
        "json_derived",
        "SELECT sum({}) FROM small",
        "cel_eval('value * (1.0 - rebate) + (to.trade ? 0.0 : 2.5)', doc)",
        "doc->>'$.value' * (1.0 - doc->>'$.rebate') + iif(doc->>'$.to.trade', 0.0, 2.5)",
    ),
    Workload(
        "json_exists",
        "SELECT count(*) FROM small WHERE {}",
        """cel_eval('parcels.exists(p, p.count > 4 && p.code.startsWith("K"))', doc)""",
        "EXISTS (SELECT 1 FROM json_each(doc, '$.parcels') AS p WHERE p.value->>'$.count' > 4 AND p.value->>'$.code' GLOB 'K*')",
    ),
    Workload(
        "json_10kb",
        "SELECT count(*) FROM large WHERE {}",
        """cel_eval('state == "sent" && to.trade', doc)""",
        "doc->>'$.state' = 'sent' AND doc->>'$.to.trade'",
    ),
    Workload(
        "rules_join",
        "SELECT count(*) FROM small CROSS JOIN rules WHERE small.rowid <= 1000 AND {}",
        "cel_eval(expr, doc)",
        "doc->>'$.to.region' = +region AND doc->>'$.value' > +least",
    ),
    Workload(
        "three_calls",
        "SELECT sum({}) FROM small",
        "cel_eval('value', doc) + cel_eval('size(parcels)', doc) + cel_eval('size(to.name)', doc)",
        "doc->>'$.value' + json_array_length(doc, '$.parcels') + length(doc->>'$.to.name')",
    ),
    Workload(
        "missing_key",
        "SELECT count(*) FROM small WHERE {}",
        """cel_match('claim.kind == "damage" || value > 500', doc)""",
        "doc->>'$.claim.kind' = 'damage' OR doc->>'$.value' > 500",
    ),
    Workload("jsonb_filter", "SELECT count(*) FROM as_jsonb WHERE {}", FILTER, FILTER_SQL),
    Workload("json5_filter", "SELECT count(*) FROM as_json5 WHERE {}", FILTER, FILTER_SQL),
    Workload(
        "columns",
        "SELECT count(*) FROM parcels WHERE {}",
        """cel_eval('kg * double(count) > 100.0 && state != "lost"', 'kg', kg, 'count', count, 'state', state)""",
        "kg * count > 100.0 AND state <> 'lost'",
    ),
    Workload(
        "indexed",
        "SELECT sum(kg) FROM {}",
        """find_parcels('code >= "K0100000" && code < "K0102500" && count > 2')""",
        "parcels WHERE code >= 'K0100000' AND code < 'K0102500' AND count > 2",
    ),
]


def main(module: str, names: list[str]) -> int:
    db = data.connect(module)
    data.add_documents(db, "small", 50_000, range(1, 7))
    data.add_documents(db, "large", 2_000, range(200, 320))
    data.add_parcels(db, "parcels", 250_000)
    data.add_rules(db)
    is_modern = sqlite3.sqlite_version_info >= (3, 45)
    if is_modern:
        db.execute("CREATE TABLE as_jsonb AS SELECT jsonb(doc) AS doc FROM small")
        db.execute("CREATE TABLE as_json5 AS SELECT '/* JSON5 */' || doc AS doc FROM small")

    print(f"\nSQLite {sqlite3.sqlite_version}\n{'workload':<14}{'CEL ms':>9}{'SQL ms':>9}{'ratio':>7}")
    wrong = 0
    for work in WORKLOADS:
        if (names and work.name not in names) or ("FROM as_" in work.query and not is_modern):
            continue
        pairs = [[data.timed(db, work.query.format(side)) for side in (work.cel, work.sql)] for _ in range(REPEATS)]
        cel_ms, sql_ms = (1000 * statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
        ratio = statistics.median(cel[0] / sql[0] for cel, sql in pairs)
        print(f"{work.name:<14}{cel_ms:>9.1f}{sql_ms:>9.1f}{ratio:>7.2f}")
        (_, got), (_, wanted) = pairs[0]
        if not wanted or not math.isclose(got, wanted):
            print(f"  CEL answered {got}, and SQL {wanted}")
            wrong += 1
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
