// The SQL for one comparison, `in` or prefix, on one column or indexed path.
#pragma once

#include "engine/analysis/restriction.h"
#include "ext/binding/expression.h"
#include "ext/tables/filter/pushdown_key.h"

namespace cel::sql {

// `key` is the subject of `test`, and lies in the column that `binding` reads. `mayBeResult` is
// whether the filter may give that column's own value, rather than a bool.
Condition conditionForTest(Context& context, const Restriction& test, const SearchKey& key,
                           const Expression::Binding& binding, const BaseTable& base,
                           bool mayBeResult);

}  // namespace cel::sql
