#pragma once

#include "engine/analysis/restriction.h"
#include "ext/binding/expression.h"
#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/condition.h"
#include "ext/tables/filter/pushdown_key.h"

namespace cel::sql {

// A condition on the base table that holds for every row that satisfies the restriction, and for as
// few others as is safe. A binding's input is its index in the base's columns. The work, the probes
// and the condition's size are charged to `context`, so this may throw a Failure.
Condition pushDown(Context& context, const Restriction& restriction, const Expression& filter,
                   const BaseTable& base, const RowProbe& hasRows);

}  // namespace cel::sql
