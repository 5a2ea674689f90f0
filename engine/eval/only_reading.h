#pragma once

#include <cstddef>

#include "engine/syntax/ast.h"
#include "engine/value/context.h"

namespace cel {

// The reading that a stored value must get as that argument of a checked call, whatever the other
// arguments turn out to be. It is the value itself if that may fit, or if it depends on the others.
// So with `since` stored as text, `timestamp(t) > since` reads it as a timestamp, and `t > since`
// leaves it as it is.
Value onlyReadingFor(Context& context, const Expr& call, size_t place, Value stored);

}  // namespace cel
