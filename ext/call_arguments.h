// The argument list that the evaluating functions share: (expr [, activation] [, name, value]...).
#pragma once

#include <vector>

#include "ext/boundary.h"
#include "ext/connection.h"
#include "ext/row.h"

namespace cel::sql {

class CallArguments {
 public:
  explicit CallArguments(SqlArguments all) : all_(all), firstName_(all.size() % 2 == 0 ? 2 : 1) {
    if (all.empty()) throwMissingExpression();
  }

  bool hasNullExpression() const { return sqlite3_value_type(all_[0]) == SQLITE_NULL; }
  bool hasNullActivation() const {
    return firstName_ == 2 && sqlite3_value_type(all_[1]) == SQLITE_NULL;
  }

  size_t namedCount() const { return all_.size() / 2 - (firstName_ - 1); }
  size_t positionOfName(size_t index) const { return firstName_ + 2 * index; }

  // These two require an expression that is not NULL. They throw if the call is at fault.
  Expression compile(Connection& connection, PlanMode mode) const;
  const SharedExpression& lookUp(Connection& connection) const;

  // Requires an activation that is not NULL.
  Value evaluate(Row& row) const {
    return row.evaluate<Row::Subtypes::Honour>(
        firstName_ == 2 ? all_[1] : nullptr,
        [this](size_t index) { return all_[positionOfName(index) + 1]; });
  }

 private:
  [[noreturn]] static void throwMissingExpression();
  std::string_view nameAt(size_t index) const;

  SqlArguments all_;
  size_t firstName_;
};

// The text of an expression, which may be stored in a BLOB. `value` must not be NULL.
std::string_view sourceOf(sqlite3_value* value);

}  // namespace cel::sql
