#pragma once

#include <functional>

#include "engine/analysis/restriction.h"
#include "ext/binding/expression.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/condition.h"

namespace cel::sql {

// Whether any row of the base meets a condition now.
using RowProbe = std::function<bool(const Condition&)>;

// A condition on the base table that holds for every row that satisfies the restriction, and for as
// few others as is safe. A binding's input is its index in the base's columns.
Condition pushDown(const Restriction& restriction, const Expression& filter, const BaseTable& base,
                   const RowProbe& hasRows);

}  // namespace cel::sql
