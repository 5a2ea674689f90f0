// What selecting a field and indexing mean, for every sort of operand.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/value/context.h"

namespace cel {

enum class Access : uint8_t {
  Plain,     // a.b: the value, or an error
  Optional,  // a.?b: an optional
  Presence,  // has(a.b): a bool
};

// Plain access through an optional gives an optional. To the other two, as in cel-go, an operand
// with no parts, such as null, simply lacks the field.
Value selectField(Context& context, Value operand, std::string_view field, Access access);

// The same for `operand[key]`. Gives absent if the operand cannot be indexed by such a key.
Value selectIndex(Context& context, Value operand, Value key, Access access);

// What an access to a map gives, when looking up `key` has given `found`.
Value outcomeOfLookup(Context& context, Value map, Value key, Value found, Access access);

Value missingVariableError(Context& context, std::string_view name);

}  // namespace cel
