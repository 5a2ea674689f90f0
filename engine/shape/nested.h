// Declarations that look like the document: {"customer": {"country": "string"}, "tags":
// ["string"]}.
#pragma once

#include <functional>
#include <string_view>

#include "engine/shape/shape.h"

namespace cel::shape {

// The type that a text such as "list(int)" names. Throws a Failure.
using TypeReader = std::function<const Type&(std::string_view text)>;

// How each message about declarations that make no sense begins.
inline constexpr std::string_view kExpectedDeclarations =
    R"(declarations must be a JSON object such as {"age": "int"})";

// Whether it has the key `$schema`, other than to declare a field of that name.
bool isJsonSchema(Context& context, Value declaration, const TypeReader& readType);

// The shape of the variable `name`, any part of which may be given as a JSON Schema. It lives in
// the arena of `context`, and refers to the text of `declaration`. Throws a Failure.
const Shape& readNested(Context& context, std::string_view name, Value declaration,
                        const TypeReader& readType);

}  // namespace cel::shape
