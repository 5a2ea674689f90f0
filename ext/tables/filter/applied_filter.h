// A filter together with the values that one scan was given.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ext/binding/row.h"
#include "ext/binding/specialization.h"
#include "ext/tables/filter/candidates.h"

namespace cel::sql {

class AppliedFilter {
 public:
  // `arguments` start with `source`. What depends only on the values among them is worked out here.
  // Throws if they or the filter are at fault.
  void assign(FilterTable& table, std::string_view source, const CallArguments& arguments);

  const Expression& expression() const { return compiled_->expression; }
  // A binding's input is the index of a column.
  std::span<const Expression::Binding> columns() const { return columns_; }

  // What every matching row satisfies. It holds always if finding more is beyond the limits.
  Condition pushDownTo(Candidates& candidates, Context& analysis) const;

  [[gnu::always_inline]] Value evaluate(Row& row, sqlite3_value* const* values) const {
    return row.evaluate(*plan_, columns_, nullptr, SQLITE_NULL, ColumnValues{values});
  }
  [[gnu::always_inline]] bool matches(Connection& connection, sqlite3_value* const* values) const {
    Row row(connection, expression());
    return row.isMatch(evaluate(row, values));
  }

 private:
  SharedExpression compiled_;
  std::unique_ptr<Specialization> withValues_;  // Kept for its memory, even if there are none.
  std::vector<sqlite3_value*> inputs_;
  const CheckedTree* tree_ = nullptr;
  const Plan* plan_ = nullptr;
  std::span<const Expression::Binding> columns_;
};

}  // namespace cel::sql
