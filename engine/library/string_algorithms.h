// The string operations that several libraries offer under different names. Indexes count code
// points.
#pragma once

#include <string_view>

#include "engine/check/function.h"

namespace cel::text {

size_t countPoints(Context& context, std::string_view text);
// The byte offset of a code point, or of the end; npos if `index` is out of range.
size_t offsetOf(Context& context, std::string_view text, int64_t index);
Value indexError(Context& context, Value text, Value index);

// The offset of `part`, or npos. Takes linear time whatever the two hold, unlike
// std::string_view's.
size_t find(std::string_view text, std::string_view part);

// An int argument that limits a count. It is no limit if it is negative or left out.
uint64_t limitIn(Arguments args, size_t index);

// Implementations. The string comes first, and trailing arguments in brackets may be left out.

Value size(Context& context, Arguments args);
Value contains(Context& context, Arguments args);
Value startsWith(Context& context, Arguments args);
Value endsWith(Context& context, Arguments args);
Value substring(Context& context, Arguments args);  // start [, end]
Value trim(Context& context, Arguments args);
Value replace(Context& context, Arguments args);  // old, new [, limit]
Value split(Context& context, Arguments args);    // separator [, limit]
Value join(Context& context, Arguments args);     // A list in place of the string, [separator]
Value lowerAscii(Context& context, Arguments args);
Value upperAscii(Context& context, Arguments args);

}  // namespace cel::text
