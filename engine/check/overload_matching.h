#pragma once

#include <span>

#include "engine/check/function.h"
#include "engine/syntax/ast.h"

namespace cel {

// The type of a call, with its checked arguments, to one of `overloads`; null if none fits. Where
// dyn arguments leave several possible and their results differ, it is dyn. A number of another
// type will do if nothing else fits, as the evaluator converts one where that is exact.
const Type* resultOfCall(Arena& arena, std::span<const Overload* const> overloads,
                         std::span<Expr* const> arguments);

// The evaluator chooses an overload by its arguments' kinds, so to it an empty list(duration) is as
// good as a list(int). This leaves out the overloads that it would choose, although the checked
// types rule them out.
std::span<const Overload* const> narrowByContents(Arena& arena,
                                                  std::span<const Overload* const> overloads,
                                                  std::span<Expr* const> arguments);

// Whether a value of type `actual` may be given where `wanted` is declared.
bool isAssignable(Arena& arena, const Type& wanted, const Type& actual);

}  // namespace cel
