// Unicode's full case mappings. Each takes a string and, but for folding, an optional Locale.
#pragma once

#include "engine/check/function.h"

namespace cel {

Value toUpperCase(Context& context, Arguments args);
Value toLowerCase(Context& context, Arguments args);
Value toTitleCase(Context& context, Arguments args);
Value foldCase(Context& context, Arguments args);

}  // namespace cel
