// `==`, `in` and looking up a key as an expression has them, where a stored value is read as the
// kind of value that it meets. Hashing cannot follow that, so tables themselves use equal().
#pragma once

#include "engine/value/compare.h"
#include "engine/value/context.h"
#include "engine/value/table.h"

namespace cel {

// For values of unlike kinds, of which one is stored.
bool equalInSomeReading(Context& context, Value a, Value b, int depth);

[[gnu::always_inline]] inline bool equalAsUsed(Context& context, Value a, Value b) {
  return equal(context, a, b, 0, equalInSomeReading);
}

// The value for `key` in a map, or for another reading of it, or absent.
Value findKeyAsUsed(Context& context, Value map, Value key);

// The scalars of a constant list, for `in`.
class ScalarSet {
 public:
  // Whether a list of these can be a set.
  static bool canHold(std::span<const Value> items);

  ScalarSet(Context& context, std::span<const Value> items);

  bool contains(Context& context, Value item) const {
    return members_.contains(context, item) ||
           (item.isStored() && (kinds_ & ~bitOf(item.kind())) != 0 && hasReading(context, item));
  }

 private:
  bool hasReading(Context& context, Value item) const;

  Table& members_;
  uint32_t kinds_ = 0;  // A bit for each kind among the members.
};

}  // namespace cel
