// Whether a stored view or trigger may use a cel_filter table. Our statement on the base counts as
// the application's own, so SQLite's rules for a schema do not reach it. The table is therefore
// declared to be as risky as its base, and a schema gains nothing by going through it.
#pragma once

#include "ext/tables/filter/base_table.h"

namespace cel::sql {

// In order of risk.
enum class Exposure : uint8_t {
  AnySchema,
  TrustedSchema,
  Unknown,  // A virtual table whose module we do not know.
  DirectOnly,
};

Exposure exposureOf(sqlite3* db, const Definition& definition, const BaseTable& base);

// To call while the table is being connected.
void declareExposure(sqlite3* db, Exposure exposure, const BaseTable& base);

// A virtual table's own statements count as the application's too, so an FTS table could have a
// closed table as its content, and be open itself. Gives a virtual table of the same schema that
// names this one, other than a cel_filter table, or else an empty text.
std::string findIndirectReader(sqlite3* db, const Definition& definition);

}  // namespace cel::sql
