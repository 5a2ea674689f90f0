// What the libraries with opaque types share.
#pragma once

#include <compare>

#include "engine/check/function.h"
#include "engine/value/object.h"

namespace cel {

// The signature must have made sure of the type.
template <typename Derived>
const Derived& opaqueAs(Value value) {
  return static_cast<const Derived&>(value.asOpaque());
}

template <typename Derived>
Value makeOpaque(Context& context, const Derived& object) {
  return Value::opaque(context.arena().make<Derived>(object));
}

// These three are for a type whose compare() gives its order.

template <typename Derived>
Value compareTo(Context& context, Arguments args) {
  const std::strong_ordering order =
      opaqueAs<Derived>(args[0]).compare(context, opaqueAs<Derived>(args[1]));
  return Value::integer((std::is_gt(order) ? 1 : 0) - (std::is_lt(order) ? 1 : 0));
}

template <typename Derived>
Value isLessThan(Context& context, Arguments args) {
  return Value::boolean(compareTo<Derived>(context, args).asInt() < 0);
}

template <typename Derived>
Value isGreaterThan(Context& context, Arguments args) {
  return Value::boolean(compareTo<Derived>(context, args).asInt() > 0);
}

}  // namespace cel
