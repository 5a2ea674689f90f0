// What the statement around a cel_filter table asks of it: arguments, constraints, an order and
// columns.
//
// SQLite carries the chosen plan from xBestIndex to xFilter as `idxStr`, which EXPLAIN QUERY PLAN
// shows. It is never stored. It has integers, each followed by a space, and then the table's name:
//
//   used columns           a bit for each; bit 63 stands for all from there on
//   filters, values        how many of each the scan is given
//   retested               how many of them SQLite may test itself; see ArgumentPlan
//   traits                 1 if the query looks for a rowid, plus 2 if the filter is in an IN list
//   constraints            their number, and for each its column, operation, collation and form
//   order                  its number of terms, and for each its column, and 1 for DESC or else 0
//
// So `SELECT a FROM f(:filter) WHERE b > ? ORDER BY a`, on the columns a and b, has
//
//   7 1 0 0 0 1 1 4 0 0 1 0 0 cel_filter:"main"."f"
//
// `idxNum` is a serial number; see QueryMemory.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/tables/hidden_arguments.h"

namespace cel::sql {

struct OuterQuery {
  static constexpr int kRowid = -1;  // In a column's place.
  static constexpr size_t kSharedColumnBit = 63;
  static constexpr uint64_t kAnyColumns = ~uint64_t{0};
  static constexpr std::string_view kTableMark = "cel_filter:";

  enum class Collation : uint8_t { Own, Binary, NoCase, Rtrim };

  struct Constraint {
    enum class Form : uint8_t {
      Plain,
      Literal,       // The value is written in the query.
      List,          // `=` with the whole list of an IN.
      PatternStart,  // With the next, it may be the range that SQLite makes of a LIKE or GLOB.
      PatternEnd,
    };

    int column;
    int operation;  // An SQLITE_INDEX_CONSTRAINT_ code.
    Collation collation;
    Form form;

    bool isEquality() const {
      return operation == SQLITE_INDEX_CONSTRAINT_EQ || operation == SQLITE_INDEX_CONSTRAINT_IS;
    }
  };

  struct Ordering {
    int column;
    bool isDescending;
  };

  static OuterQuery decode(std::string_view text);
  std::string encode(std::string_view tableSql) const;

  bool uses(size_t column) const {
    return (usedColumns >> std::min(column, kSharedColumnBit) & 1U) != 0;
  }
  bool surelyUses(size_t column) const {
    return uses(column) && column < kSharedColumnBit && usedColumns != kAnyColumns;
  }

  uint64_t usedColumns = 0;
  ArgumentPlan arguments;
  bool seeksRowid = false;
  bool scansForEachFilter = false;
  std::vector<Constraint> constraints;  // Each has a value, after the arguments.
  std::vector<Ordering> order;
};

// Empty for an operation that is not passed on.
std::string_view symbolOf(int operation);
// Empty for the column's own.
std::string_view nameOf(OuterQuery::Collation collation);

}  // namespace cel::sql
