// What can be asked of a shape. Each answer is made in the arena of `context`, which is charged.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "engine/shape/shape.h"

namespace cel::shape {

// What the field may hold. Empty if no map of that shape has it.
const Shape& fieldOf(Context& context, const Shape& shape, std::string_view name);
// What any field may hold.
const Shape& anyFieldOf(Context& context, const Shape& shape);
// What a list may hold at `index`, or anywhere.
const Shape& itemOf(Context& context, const Shape& shape, std::optional<uint64_t> index = {});
const Shape& contentOf(Context& context, const Shape& optional);

// Whether a value of that shape may equal the scalar.
bool admits(Context& context, const Shape& shape, Value scalar);

// For advice: the fields that the shape lists, sorted; and the members of its enums, as written.
std::vector<std::string_view> listedFields(Context& context, const Shape& shape);
std::vector<Value> listedMembers(Context& context, const Shape& shape);

// The type that people would call it. Null is left out, as it is from the type of a named value.
const Type& typeOf(Context& context, const Shape& shape);
// The kinds that decide that type.
Kinds usualKinds(const Shape& shape);

}  // namespace cel::shape
