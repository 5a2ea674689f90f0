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
    if (firstName_ == 2) activationStorage_ = sqlite3_value_type(all[1]);
  }

  bool hasNullExpression() const { return sqlite3_value_type(all_[0]) == SQLITE_NULL; }
  bool hasNullActivation() const { return activationStorage_ == SQLITE_NULL; }

  size_t namedCount() const { return all_.size() / 2 - (firstName_ - 1); }
  size_t positionOfName(size_t index) const { return firstName_ + 2 * index; }

  // These two require an expression that is not NULL. They throw if the call is at fault.
  Expression compile(Connection& connection, PlanMode mode) const;
  const SharedExpression& lookUp(Connection& connection) const;

  // Requires an activation that is not NULL.
  [[gnu::always_inline]] Value evaluate(Row& row) const {
    sqlite3_value** values = all_.data() + firstName_ + 1;
    return row.evaluate<Row::Subtypes::Honour>(
        firstName_ == 2 ? all_[1] : nullptr, activationStorage_,
        [values](size_t index) { return values[2 * index]; });
  }

 private:
  [[noreturn]] static void throwMissingExpression();
  std::string_view nameAt(size_t index) const;

  SqlArguments all_;
  size_t firstName_;
  int activationStorage_ = 0;
};

// The text of an expression, which may be stored in a BLOB. `value` must not be NULL.
inline std::string_view sourceOf(sqlite3_value* value) {
  return sqlite3_value_type(value) == SQLITE_BLOB ? blobOf(value) : textOf(value);
}

}  // namespace cel::sql
