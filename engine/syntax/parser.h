#pragma once

#include <string_view>

#include "engine/base/arena.h"
#include "engine/syntax/ast.h"

namespace cel {

// Parses an expression or a `let` script, and expands its macros. The tree lives in `arena` and
// views `source`. Throws a CompileError.
Expr& parse(std::string_view source, Arena& arena);

}  // namespace cel
