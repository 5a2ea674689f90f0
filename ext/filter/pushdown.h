#pragma once

#include "ext/filter/base_table.h"
#include "ext/filter/condition.h"
#include "ext/filter/restriction.h"

namespace cel::sql {

// A condition on the base table that holds for every row that satisfies the restriction, and for as
// few others as is safe. A binding's input is its index in the base's columns.
Condition pushDown(const Restriction& restriction, const BaseTable& base);

}  // namespace cel::sql
