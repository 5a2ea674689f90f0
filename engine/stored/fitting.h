// Fits a call's arguments to one of its overloads, when none takes them as they are. Data is rarely
// of just the kind that a signature names: a stored 1 may be a bool, and one writer's 4 is
// another's 4.0. This is done here once, so that no function need know of it.
#pragma once

#include <span>

#include "engine/check/function.h"

namespace cel {

// Whether the overload takes `argument`, as it is, in that place.
inline bool accepts(const Overload& overload, size_t place, Value argument) {
  const size_t parameter = overload.parameterFor(place);
  if ((overload.kindMasks[parameter] & bitOf(argument.kind())) == 0) return false;
  if (!argument.is(Kind::Opaque)) return true;
  const Type& wanted = *overload.parameters[parameter];
  return !wanted.is(TypeKind::Opaque) || wanted.name == typeName(argument);
}

// Gives the first overload that takes some reading of each argument, and puts those readings in
// `arguments`. Failing that, it also tries whole doubles as integers, and integers as doubles.
// Otherwise it gives null, and changes nothing.
const Overload* fitArguments(Context& context, std::span<const Overload* const> overloads,
                             std::span<Value> arguments);

}  // namespace cel
