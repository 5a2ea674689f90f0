#include "ext/tables/filter/outer_query.h"

#include "engine/base/concat.h"
#include "engine/value/numbers.h"

namespace cel::sql {

std::string OuterQuery::encode(std::string_view tableSql) const {
  std::string text;
  const auto put = [&](auto... fields) {
    ((text += concat(static_cast<int64_t>(fields), " ")), ...);
  };
  put(usedColumns, arguments.firstCount, arguments.laterCount, arguments.retestedCount,
      (seeksRowid ? 1 : 0) + (scansForEachFilter ? 2 : 0), constraints.size());
  for (const Constraint& term : constraints)
    put(term.column, term.operation, term.collation, term.form);
  put(order.size());
  for (const Ordering& term : order) put(term.column, term.isDescending);
  return concat(text, kTableMark, tableSql);
}

OuterQuery OuterQuery::decode(std::string_view text) {
  const auto next = [&] {
    const size_t space = text.find(' ');
    const int64_t number = parseInt(text.substr(0, space)).value_or(0);
    text.remove_prefix(space + 1);
    return number;
  };
  OuterQuery query;
  query.usedColumns = static_cast<uint64_t>(next());
  query.arguments = {static_cast<size_t>(next()), static_cast<size_t>(next()),
                     static_cast<size_t>(next())};
  const int64_t traits = next();
  query.seeksRowid = traits % 2 != 0;
  query.scansForEachFilter = traits / 2 != 0;
  for (int64_t left = next(); left > 0; --left) {
    query.constraints.push_back({static_cast<int>(next()), static_cast<int>(next()),
                                 static_cast<Collation>(next()),
                                 static_cast<Constraint::Form>(next())});
  }
  for (int64_t left = next(); left > 0; --left)
    query.order.push_back({static_cast<int>(next()), next() != 0});
  return query;
}

std::string_view symbolOf(int operation) {
  switch (operation) {
    case SQLITE_INDEX_CONSTRAINT_EQ: return "=";
    case SQLITE_INDEX_CONSTRAINT_IS: return "IS";
    case SQLITE_INDEX_CONSTRAINT_GT: return ">";
    case SQLITE_INDEX_CONSTRAINT_GE: return ">=";
    case SQLITE_INDEX_CONSTRAINT_LT: return "<";
    case SQLITE_INDEX_CONSTRAINT_LE: return "<=";
    case SQLITE_INDEX_CONSTRAINT_ISNULL: return "IS NULL";
    // Not IS NOT NULL: SQLite 3.40 offers that from the ON of a LEFT JOIN to the table on the left.
    default: return {};
  }
}

std::string_view nameOf(OuterQuery::Collation collation) {
  switch (collation) {
    case OuterQuery::Collation::Binary: return "BINARY";
    case OuterQuery::Collation::NoCase: return "NOCASE";
    case OuterQuery::Collation::Rtrim: return "RTRIM";
    default: return {};
  }
}

}  // namespace cel::sql
