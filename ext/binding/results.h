// From CEL values to SQL results.
#pragma once

#include <string_view>

#include "engine/value/context.h"
#include "ext/host/host.h"

namespace cel::sql {

// An optional's content, or null for an empty one. Any other value is itself.
Value withoutOptional(Context& context, Value value);

// Gives null, an int, a double, a string or bytes; or an error. A list or map becomes its JSON
// text.
Value toStorable(Context& context, Value value);

inline bool isJsonResult(Context& context, Value value) {
  value = withoutOptional(context, value);
  return value.is(Kind::List) || value.is(Kind::Map);
}

void setText(sqlite3_context* call, std::string_view text);
void setJson(sqlite3_context* call, std::string_view text);
// `value` is from toStorable().
void setStorable(sqlite3_context* call, Value value, bool isJson);

}  // namespace cel::sql
