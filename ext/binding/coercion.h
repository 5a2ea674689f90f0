#pragma once

#include "engine/check/schema.h"
#include "engine/check/type.h"

namespace cel::sql {

// Converts a value from SQL or JSON to a declared input type, or gives an error. Null stays null.
// Text that is not known to be valid UTF-8 must arrive as bytes.
Value coerce(Context& context, const Schema& schema, Value value, const Type& type);

}  // namespace cel::sql
