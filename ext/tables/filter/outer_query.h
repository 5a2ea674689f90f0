// What the statement around a cel_filter table asks of it: filters, constraints, an order and
// columns.
#pragma once

#include <string>
#include <vector>

#include "ext/host/boundary.h"
#include "ext/tables/filter/base_table.h"

namespace cel::sql {

class OuterQuery {
 public:
  // Chooses what to take on, and encodes that in `info`. Returns false if it lacks a filter's
  // value. The column after those of `base` is the hidden one that takes filters.
  static bool plan(sqlite3_index_info& info, const BaseTable& base);

  // From the text that plan() left.
  explicit OuterQuery(std::string_view encoded);

  // The arguments of a scan are the filters, then a value for each constraint.
  size_t filterCount() const { return filterCount_; }
  bool uses(size_t column) const {
    return (usedColumns_ >> std::min<size_t>(column, 63) & 1U) != 0;
  }

  struct Terms {
    std::vector<std::string> sql;
    std::vector<OwnedValue> values;  // One for each `?`.
  };

  // A term for each constraint that is safe to pass on. SQLite tests them all again, so a term may
  // let more through, but never less.
  Terms writeConstraints(const BaseTable& base, SqlArguments values) const;
  // The terms of ORDER BY. `hasWhere` is whether the statement has a condition.
  std::vector<std::string> writeOrder(const BaseTable& base, bool hasWhere) const;

 private:
  static constexpr int kRowid = -1;

  struct Constraint {
    int column;
    int operation;
    int collation;  // See kCollations.
  };
  struct Ordering {
    int column;
    bool isDescending;
  };

  OuterQuery() = default;
  bool takeFilters(sqlite3_index_info& info, int filterColumn);
  void takeConstraints(sqlite3_index_info& info, const BaseTable& base);
  void takeOrder(sqlite3_index_info& info, const BaseTable& base);
  std::string encode() const;
  std::string termFor(const Constraint& constraint, const BaseTable& base,
                      sqlite3_value* value) const;

  static void writeInList(const Constraint& constraint, const BaseTable& base, sqlite3_value* list,
                          Terms& terms);
  static std::string subjectOf(const Constraint& constraint, const BaseTable& base);

  uint64_t usedColumns_ = 0;
  size_t filterCount_ = 0;
  std::vector<Constraint> constraints_;
  std::vector<Ordering> order_;
};

}  // namespace cel::sql
