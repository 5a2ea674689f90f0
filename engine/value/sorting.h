#pragma once

#include <span>

#include "engine/value/context.h"

namespace cel {

// A list of `items` in the order of their `keys`, or an error if two keys have no order. The sort
// is stable, and NaN comes last.
Value sortByKeys(Context& context, std::span<const Value> items, std::span<const Value> keys);

// For two elements of a list that haveOrder() refuses.
Value noOrderError(Context& context, Value a, Value b);

}  // namespace cel
