#include "engine/eval/only_reading.h"

#include <algorithm>
#include <cstdint>

#include "engine/check/calls.h"
#include "engine/stored/fitting.h"
#include "engine/stored/readings.h"

namespace cel {
namespace {

// The kinds that a part may have when it is neither null nor an error.
uint32_t kindsOf(const Expr& expr) {
  switch (expr.type->kind) {
    case TypeKind::Bool: return bitOf(Kind::Bool);
    case TypeKind::Timestamp: return bitOf(Kind::Timestamp);
    case TypeKind::Duration: return bitOf(Kind::Duration);
    case TypeKind::List: return bitOf(Kind::List);
    case TypeKind::Map: return bitOf(Kind::Map);
    default: return UINT32_MAX;
  }
}

bool mayTake(const Expr& call, size_t place, Value argument) {
  const Intrinsic intrinsic = intrinsicOf(call);
  if (intrinsic == Intrinsic::Equal || intrinsic == Intrinsic::NotEqual) {
    return (kindsOf(call.child(1 - place)) & bitOf(argument.kind())) != 0;
  }
  return std::any_of(call.overloads.begin(), call.overloads.end(), [&](const Overload* overload) {
    for (size_t i = 0; i < call.children.size(); ++i) {
      const bool fits =
          i == place
              ? accepts(*overload, i, argument)
              : (overload->kindMasks[overload->parameterFor(i)] & kindsOf(call.child(i))) != 0;
      if (!fits) return false;
    }
    return true;
  });
}

}  // namespace

Value onlyReadingFor(Context& context, const Expr& call, size_t place, Value stored) {
  context.spend(call.children.size());
  if (mayTake(call, place, stored)) return stored;
  Value only = stored;
  int fitting = 0;
  for (const Value reading : otherReadings(context, stored)) {
    if (!mayTake(call, place, reading)) continue;
    only = reading;
    ++fitting;
  }
  return fitting == 1 ? only : stored;
}

}  // namespace cel
