// Equality, order and hashing. Each charges for the parts it visits.
#pragma once

#include <compare>

#include "engine/base/bytes.h"
#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

// Says whether two values of unlike kinds are equal after all. One of them is stored.
using Reconciler = bool (*)(Context& context, Value a, Value b, int depth);

// `depth` counts the values that enclose the two.
bool equalInGeneral(Context& context, Value a, Value b, int depth, Reconciler reconcile);

[[gnu::always_inline]] inline bool equalText(Context& context, std::string_view a,
                                             std::string_view b) {
  if (a.size() != b.size()) return false;
  if (a.size() >= kBytesScannedPerStep) context.spend(a.size() / kBytesScannedPerStep);
  return sameBytes(a.data(), b.data(), a.size());
}

// CEL's `==`: numbers compare across their types, and other values of unlike type are unequal.
[[gnu::always_inline]] inline bool equal(Context& context, Value a, Value b, int depth = 0,
                                         Reconciler reconcile = nullptr) {
  if (a.is(Kind::String) && b.is(Kind::String)) return equalText(context, a.asText(), b.asText());
  if (a.is(Kind::Int) && b.is(Kind::Int)) return a.asInt() == b.asInt();
  return equalInGeneral(context, a, b, depth, reconcile);
}

// An integer that meets a double is rounded to a double, as the conformance suite requires.
std::partial_ordering compareNumbers(Value a, Value b);

// Whether compare() is defined for the two.
bool haveOrder(Value a, Value b);
std::partial_ordering compare(Context& context, Value a, Value b);

// From 2^53 up, unequal integers can equal the same double, so no hash agrees with `==` there.
// A table that meets both sorts of large number falls back to a scan.
struct LargeNumbers {
  bool integers = false;
  bool doubles = false;

  void add(LargeNumbers other) {
    integers = integers || other.integers;
    doubles = doubles || other.doubles;
  }
  bool mayRoundTo(LargeNumbers other) const {
    return (integers && other.doubles) || (doubles && other.integers);
  }
};

struct ValueHash {
  uint64_t code = 0;
  LargeNumbers largeNumbers;
};

ValueHash hashValue(Context& context, Value value, int depth = 0);

}  // namespace cel
