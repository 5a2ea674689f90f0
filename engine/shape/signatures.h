// Matches the shapes of a call's arguments against its overloads.
#pragma once

#include <span>

#include "engine/check/function.h"
#include "engine/shape/shape.h"

namespace cel::shape {

// What the call may give, or null if no values of those shapes fit any overload.
const Shape* resultOfCall(Context& context, std::span<const Overload* const> overloads,
                          std::span<const Shape* const> arguments);

}  // namespace cel::shape
