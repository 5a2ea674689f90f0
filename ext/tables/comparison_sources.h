// SQLite gives a virtual table the value of a constraint, but not where it came from, which can
// decide how it compares. This reads what it might be from the text of the running statements.
#pragma once

#include "ext/host/host.h"

namespace cel::sql {

// What the comparisons on a table's columns may be. In doubt, each is true.
struct ComparisonSources {
  // The list of a `column IN ...` comes from a query.
  bool listMayBeQuery = false;
  // As in `IN (SELECT name COLLATE NOCASE ...)`, or in an OR that SQLite has made a list of.
  bool listMayCollate = false;
  // As in `(a, b) > (?, ? COLLATE NOCASE)`, where SQLite names the wrong collation for `a`.
  bool rowMayCollate = false;
};

ComparisonSources findComparisonSources(sqlite3* db);

// Whether a running statement, with the views and triggers that it may use, casts to a type or
// names a TEXT column of a table that it also names. If not, no value in it has TEXT affinity.
bool mayUseTextAffinity(sqlite3* db);

}  // namespace cel::sql
