// SQLite gives a virtual table the value of a constraint, but not where it came from, which can
// decide how it compares. This reads what it might be from the text of the running statements.
#pragma once

#include <string_view>

#include "ext/host/host.h"

namespace cel::sql {

// Where the lists of `column IN ...` may come from. In doubt, each is true.
struct ListSources {
  bool mayBeQuery = false;
  // As in `IN (SELECT name COLLATE NOCASE ...)`, or in an OR that SQLite has made a list of.
  bool mayHaveOwnCollation = false;
};

// `schema` is that of the table being scanned.
ListSources findListSources(sqlite3* db, std::string_view schema);

// Whether a running statement, with the views and triggers that it may use, casts to a type or
// names a TEXT column of a table that it also names. If not, no value in it has TEXT affinity.
bool mayUseTextAffinity(sqlite3* db);

}  // namespace cel::sql
