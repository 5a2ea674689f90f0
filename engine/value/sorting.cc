#include "engine/value/sorting.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/value/builders.h"
#include "engine/value/compare.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

bool isNaN(Value value) { return value.is(Kind::Double) && std::isnan(value.asDouble()); }

// The integer that a double equals, if it can have been rounded from others.
Value asExactNumber(Value number) {
  if (!number.is(Kind::Double)) return number;
  if (const std::optional<int64_t> whole = exactInt(number)) return Value::integer(*whole);
  if (const std::optional<uint64_t> whole = exactUint(number)) return Value::uinteger(*whole);
  return number;
}

// std::sort needs a consistent order, which `<` is not, given NaN and its rounding of integers.
std::partial_ordering totalOrder(Context& context, Value a, Value b) {
  const std::partial_ordering order = compare(context, a, b);
  if (order == std::partial_ordering::unordered) return isNaN(a) <=> isNaN(b);
  if (std::is_neq(order) || a.is(Kind::Double) == b.is(Kind::Double)) return order;
  a = asExactNumber(a);
  b = asExactNumber(b);
  // A double that is still one is 2^64, above every integer.
  if (a.is(Kind::Double) || b.is(Kind::Double)) return a.is(Kind::Double) <=> b.is(Kind::Double);
  return compareNumbers(a, b);
}

}  // namespace

Value sortByKeys(Context& context, std::span<const Value> items, std::span<const Value> keys) {
  struct Ranked {
    Value key;
    size_t position;
  };
  context.spend(keys.size() * std::bit_width(keys.size()));
  Buffer<Ranked> ranked(context.arena(), keys.size());
  for (const Value key : keys) {
    if (!haveOrder(keys[0], key)) return noOrderError(context, keys[0], key);
    ranked.push({key, ranked.size()});
  }
  std::sort(ranked.items().begin(), ranked.items().end(), [&](const Ranked& a, const Ranked& b) {
    const std::partial_ordering order = totalOrder(context, a.key, b.key);
    return std::is_eq(order) ? a.position < b.position : std::is_lt(order);
  });
  ListBuilder sorted(context.arena(), items.size());
  for (const Ranked& entry : ranked.items()) sorted.push(items[entry.position]);
  return sorted.toList();
}

Value noOrderError(Context& context, Value a, Value b) {
  return context.fail("cannot order {type} against {type}", a, b);
}

}  // namespace cel
