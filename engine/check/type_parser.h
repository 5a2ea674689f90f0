// Reads types from text, such as "map(string, list(int))".
#pragma once

#include <functional>
#include <string_view>

#include "engine/check/type.h"

namespace cel {

// Gives the type for a name that is not built in, or throws.
using TypeResolver =
    std::function<const Type&(std::string_view name, std::span<const Type* const> arguments)>;

// Reads one type from the start of `text` and leaves the rest there. A bare `list` or `map` holds
// dyn. Throws a Failure if the text is malformed.
const Type& readType(std::string_view& text, Arena& arena, const TypeResolver& resolve);

}  // namespace cel
