// The argument list that the evaluating functions share: (expr [, activation] [, name, value]...).
#pragma once

#include <optional>

#include "ext/binding/connection.h"
#include "ext/binding/row.h"
#include "ext/host/boundary.h"

namespace cel::sql {

// The text of an expression, which may be stored in a BLOB. Nothing for NULL.
inline std::optional<std::string_view> sourceOf(sqlite3_value* value) {
  const int storage = sqlite3_value_type(value);
  if (storage == SQLITE_NULL) return std::nullopt;
  return storage == SQLITE_BLOB ? blobOf(value) : textOf(value);
}

class CallArguments {
 public:
  explicit CallArguments(SqlArguments all) : all_(all), firstName_(all.size() % 2 == 0 ? 2 : 1) {
    if (all.empty()) throwMissingExpression();
    if (firstName_ == 2) activationStorage_ = sqlite3_value_type(all[1]);
  }

  // Nothing if the expression is NULL.
  std::optional<std::string_view> source() const { return sourceOf(all_[0]); }
  bool hasNullActivation() const { return activationStorage_ == SQLITE_NULL; }

  size_t namedCount() const { return all_.size() / 2 - (firstName_ - 1); }
  size_t positionOfName(size_t index) const { return firstName_ + 2 * index; }

  // These throw if the call is at fault.
  std::string_view nameAt(size_t index) const;
  std::vector<InputSpec> inputs(std::string_view source) const;
  Expression compile(Connection& connection, std::string_view source, PlanMode mode) const;
  [[gnu::always_inline]] const SharedExpression& lookUp(Connection& connection,
                                                        std::string_view source) const {
    checkSourceLength(source, connection.context().limits());
    return connection.cache().get(source, namedCount() == 0 ? "" : keyOfNames(connection),
                                  [&] { return compile(connection, source, PlanMode::Optimized); });
  }

  // A null pointer if there is none.
  sqlite3_value* activation() const { return firstName_ == 2 ? all_[1] : nullptr; }
  int activationStorage() const { return activationStorage_; }
  sqlite3_value* namedValue(size_t index) const { return all_[positionOfName(index) + 1]; }
  PassedValues namedValues() const { return {all_.data() + firstName_ + 1}; }
  SqlArguments all() const { return all_; }

  // Requires an activation that is not NULL.
  [[gnu::always_inline]] Value evaluate(Row& row) const {
    return row.evaluate(activation(), activationStorage_, namedValues());
  }

 private:
  [[noreturn]] static void throwMissingExpression();
  std::string_view keyOfNames(Connection& connection) const;

  SqlArguments all_;
  size_t firstName_;
  int activationStorage_ = 0;
};

}  // namespace cel::sql
