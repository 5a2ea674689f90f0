// The outer query's constraints and order, as SQL on the base table.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ext/tables/comparison_sources.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/outer_query.h"

namespace cel::sql {

// SQLite tests every constraint again, so a term may let more through, but never less. One that
// cannot be made safe is left out.
struct OuterTerms {
  std::vector<std::string> sql;
  std::vector<OwnedValue> values;  // One for each `?`.

  // A view's expression takes the affinity of a TEXT column that it is compared with, so its 7
  // equals that column's '7'. A virtual table's column cannot be declared so. These columns are
  // being compared with text from another column, and that test must be shown a number as text.
  std::vector<size_t> comparedAsText;
};

// There is a value for each constraint. `sources` is called only if the answer matters.
OuterTerms writeConstraints(const OuterQuery& query, const BaseTable& base, SqlArguments values,
                            const std::function<ComparisonSources()>& sources,
                            const std::function<bool()>& mayMeetText);

// The terms of ORDER BY.
std::vector<std::string> writeOrder(const OuterQuery& query, const BaseTable& base);

}  // namespace cel::sql
