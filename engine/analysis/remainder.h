// The source that is left of an expression once some of its variables are known.
#pragma once

#include <span>
#include <string_view>

#include "engine/check/environment.h"
#include "engine/eval/folding.h"

namespace cel {

// For any values of the other variables, the text gives what `tree` does, and fails where that
// fails. It compiles with no declarations. `environment` is what `tree` was checked in, and `known`
// has an item for each variable. The work is charged to `context`, in whose arena the text is.
// Throws a Failure, also if a known value cannot be written, or is a regex that does not compile.
std::string_view remainderOf(Context& context, const CheckedTree& tree,
                             const Environment& environment, std::span<const Knowledge> known);

}  // namespace cel
