// Reads types from text, such as "map(string, list(int))", and the signatures made of them.
#pragma once

#include <functional>
#include <span>
#include <string_view>

#include "engine/check/type.h"

namespace cel {

// Gives the type for a name that is not built in, or throws.
using TypeResolver =
    std::function<const Type&(std::string_view name, std::span<const Type* const> arguments)>;

// Reads one type from the start of `text` and leaves the rest there. A bare `list` or `map` holds
// dyn. Throws a Failure if the text is malformed.
const Type& readType(std::string_view& text, Arena& arena, const TypeResolver& resolve);

// The part of a signature before its arrow.
struct CallShape {
  std::string_view name;
  bool isMethod = false;
  bool isVariadic = false;
  std::span<const Type* const> parameters;  // A method's receiver is first.
};

// Reads "name(int, string...) ->" or "list(int).name(bool) ->", and leaves the result's type in
// `text`. The name may be missing. In "a.b.name()", `isType` tells whether a.b is a receiver, or
// only part of the name. Throws a Failure if the text is malformed.
CallShape readCallShape(std::string_view& text, Arena& arena, const TypeResolver& resolve,
                        const std::function<bool(std::string_view name)>& isType);

}  // namespace cel
