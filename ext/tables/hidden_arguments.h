// The arguments of a table, as in `find_notes(:filter, 'me', :name)`.
//
// SQLite has no such thing. It turns each argument into the constraint `hidden column = value`, and
// lists those after the terms of WHERE. The table may promise to satisfy a constraint, but SQLite
// trusts it with only the first 16 in the list. It tests any others itself, by reading the hidden
// column, which must then give the value back. A NULL can never pass that test.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/host/boundary.h"

namespace cel::sql {

// An expression, an activation and 16 named values.
inline constexpr int kMaxCallArguments = 34;

// Which of a scan's values are arguments. They come first.
struct ArgumentPlan {
  // cel_skipped takes a table's name before those of a call.
  static constexpr int kMaxArguments = kMaxCallArguments + 1;

  // Takes the constraints on `count` columns from `firstHidden` on. Nothing if the plan is
  // unusable, because one of them has no value yet.
  static std::optional<ArgumentPlan> take(sqlite3_index_info& info, int firstHidden, int count);

  // To carry it from xBestIndex to xFilter. Zero is a plan with no arguments.
  int toNumber() const;
  static ArgumentPlan fromNumber(int number);

  size_t size() const { return firstCount + laterCount; }

  size_t firstCount = 0;     // WHERE may give the first column more values than one.
  size_t laterCount = 0;     // One for each column after it.
  size_t retestedCount = 0;  // How many of those columns, at the end, SQLite may test itself.
};

// For a plan that lacks the arguments which the query has. SQLite asks about such plans while it
// weighs an OR, and they must lose.
inline constexpr double kCostWithoutArguments = 1e70;

// The name of a hidden column, counting from 0.
std::string argumentName(int index);

// For a table whose first argument can have only one value.
void requireOneFirstArgument(const ArgumentPlan& plan);

// What the hidden columns hold during a scan.
class ArgumentEcho {
 public:
  // For a scan that has rows to give. Throws if an argument would fail SQLite's test.
  void keep(const ArgumentPlan& plan, SqlArguments arguments);
  bool has(size_t index) const { return index < values_.size() && values_[index] != nullptr; }
  // Throws if it was not kept.
  void give(sqlite3_context* call, size_t index) const;

 private:
  std::vector<OwnedValue> values_;
};

}  // namespace cel::sql
