#pragma once

#include <string_view>

#include "engine/value/builders.h"
#include "engine/value/context.h"

namespace cel::json {

// `value` as a string of minified JSON, or an error if it has no such form.
Value write(Context& context, Value value);

// Appends `text`, which must be valid UTF-8, as a JSON string.
void writeString(TextBuilder& out, std::string_view text);

// Appends an int, uint or double. JSON has no infinity or NaN, so those become strings.
void writeNumber(Context& context, TextBuilder& out, Value number);

}  // namespace cel::json
