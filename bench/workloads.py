"""The queries of versus_sql.py. Each has a twin that gives the same answer in another way."""

from typing import NamedTuple


class Workload(NamedTuple):
    name: str
    description: str
    query: str  # With {} where the two differ.
    cel: str
    twin: str
    needs_jsonb: bool = False  # SQLite reads JSONB and JSON5 from 3.45 on.


FILTER = """cel_eval('state == "sent" && value > 100.0 && to.region == "east"', doc)"""
FILTER_SQL = (
    "doc->>'$.state' = 'sent' AND doc->>'$.value' > 100.0 AND doc->>'$.to.region' = 'east'"
)
RULE_SQL = "doc->>'$.to.region' = +region AND doc->>'$.value' > +least"
HEAVY_SQL = "kg * count > 100.0 AND state <> 'lost'"

WORKLOADS = [
    Workload(
        "json_filter",
        "Three comparisons on a small document",
        "SELECT count(*) FROM small WHERE {}",
        FILTER,
        FILTER_SQL,
    ),
    Workload(
        "payloads",
        "Two fields of a real GitHub event",
        "SELECT count(*) FROM events WHERE {}",
        """cel_match('action == "created" && repository.owner.type == "Organization"', doc)""",
        "doc->>'$.action' = 'created' AND doc->>'$.repository.owner.type' = 'Organization'",
    ),
    Workload(
        "json_derived",
        "Arithmetic on three fields",
        "SELECT sum({}) FROM small",
        "cel_eval('value * (1.0 - rebate) + (to.trade ? 0.0 : 2.5)', doc)",
        "doc->>'$.value' * (1.0 - doc->>'$.rebate') + iif(doc->>'$.to.trade', 0.0, 2.5)",
    ),
    Workload(
        "json_exists",
        "`exists` on a list, against `json_each`",
        "SELECT count(*) FROM small WHERE {}",
        """cel_eval('parcels.exists(p, p.count > 4 && p.code.startsWith("K"))', doc)""",
        "EXISTS (SELECT 1 FROM json_each(doc, '$.parcels') AS p"
        " WHERE p.value->>'$.count' > 4 AND p.value->>'$.code' GLOB 'K*')",
    ),
    Workload(
        "json_10kb",
        "Two fields of a 10 KB document",
        "SELECT count(*) FROM large WHERE {}",
        """cel_eval('state == "sent" && to.trade', doc)""",
        "doc->>'$.state' = 'sent' AND doc->>'$.to.trade'",
    ),
    Workload(
        "json_indented",
        "`json_filter` on indented text",
        "SELECT count(*) FROM indented WHERE {}",
        FILTER,
        FILTER_SQL,
    ),
    Workload(
        "three_calls",
        "Three calls on one document",
        "SELECT sum({}) FROM small",
        "cel_eval('value', doc) + cel_eval('size(parcels)', doc) + cel_eval('size(to.name)', doc)",
        "doc->>'$.value' + json_array_length(doc, '$.parcels') + length(doc->>'$.to.name')",
    ),
    Workload(
        "missing_key",
        "`cel_match` where every row lacks a key",
        "SELECT count(*) FROM small WHERE {}",
        """cel_match('claim.kind == "damage" || value > 500', doc)""",
        "doc->>'$.claim.kind' = 'damage' OR doc->>'$.value' > 500",
    ),
    Workload(
        "subdocument",
        "Returning the list of a 10 KB document",
        "SELECT sum(length(CAST({} AS BLOB))) FROM large",
        "cel_eval('parcels', doc)",
        "doc->'$.parcels'",
    ),
    Workload(
        "payload_part",
        "Returning the repository of a GitHub event",
        "SELECT count({}) FROM events",
        "cel_try('repository', doc)",
        "doc->'$.repository'",
    ),
    Workload(
        "reshape",
        "Building an object from three fields",
        "SELECT sum(length(CAST({} AS BLOB))) FROM small",
        """cel_json('{"n": ref, "for": to, "load": parcels}', doc)""",
        "json_object('n', doc->'$.ref', 'for', doc->'$.to', 'load', doc->'$.parcels')",
    ),
    Workload(
        "each",
        "A row for each element, against `json_each`",
        "SELECT count(p.value) FROM small, {} AS p",
        "cel_each('parcels', doc)",
        "json_each(doc, '$.parcels')",
    ),
    Workload(
        "jsonb_filter",
        "`json_filter` on JSONB",
        "SELECT count(*) FROM as_jsonb WHERE {}",
        FILTER,
        FILTER_SQL,
        needs_jsonb=True,
    ),
    Workload(
        "json5_filter",
        "`json_filter` on JSON5",
        "SELECT count(*) FROM as_json5 WHERE {}",
        FILTER,
        FILTER_SQL,
        needs_jsonb=True,
    ),
    Workload(
        "rules_join",
        "200 rules from a table, on each document",
        "SELECT count(*) FROM small CROSS JOIN rules WHERE small.rowid <= 1000 AND {}",
        "cel_eval(expr, doc)",
        RULE_SQL,
    ),
    Workload(
        "many_rules",
        "The same with 20,000 rules",
        "SELECT count(*) FROM small CROSS JOIN many_rules WHERE small.rowid <= 20 AND {}",
        "cel_match(expr, doc)",
        RULE_SQL,
    ),
    Workload(
        "many_regexes",
        "2,000 rules with a regex each, against `GLOB`",
        "SELECT count(*) FROM small CROSS JOIN mail_rules WHERE small.rowid <= 40 AND {}",
        "cel_match(expr, doc)",
        "doc->>'$.to.mail' GLOB wildcards",
    ),
    Workload(
        "columns",
        "Arithmetic and comparisons on three columns",
        "SELECT count(*) FROM parcels WHERE {}",
        """cel_eval('kg * double(count) > 100.0 && state != "lost"',"""
        " 'kg', kg, 'count', count, 'state', state)",
        HEAVY_SQL,
    ),
    Workload(
        "bound_list",
        "`in` on a list of 1,000 that is passed as a value",
        "SELECT count(*) FROM parcels WHERE id <= 20000 AND {}",
        "cel_match('code in held', 'code', code, 'held:json', (SELECT codes FROM held))",
        "+code IN (SELECT value FROM json_each((SELECT codes FROM held)))",
    ),
    Workload(
        "bound_text",
        "The same, passed as text with no type",
        "SELECT count(*) FROM parcels WHERE id <= 20000 AND {}",
        "cel_match('code in held', 'code', code, 'held', (SELECT codes FROM held))",
        "+code IN (SELECT value FROM json_each((SELECT codes FROM held)))",
    ),
    Workload(
        "indexed",
        "A range of an index, through `cel_filter`",
        "SELECT sum(kg) FROM {}",
        """find_parcels('code >= "K0100000" && code < "K0102500" && count > 2')""",
        "parcels WHERE code >= 'K0100000' AND code < 'K0102500' AND count > 2",
    ),
    Workload(
        "filter_scan",
        "`cel_filter` where no index helps",
        "SELECT count(*) FROM {}",
        """find_parcels('kg * count > 100.0 && state != "lost"')""",
        f"parcels WHERE {HEAVY_SQL}",
    ),
    Workload(
        "filter_lookup",
        "A `cel_filter` lookup with a new value each time, against one with a constant",
        "SELECT count(*) FROM parcels AS p CROSS JOIN {} WHERE p.id <= 10000",
        "find_parcels('id == wanted', 'wanted', p.id)",
        "find_parcels('id == 4321')",
    ),
]

# These are run again with each scanner that the processor has.
SCANNER_WORKLOADS = ["json_filter", "payloads"]
