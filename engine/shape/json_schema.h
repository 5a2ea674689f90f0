#pragma once

#include <array>
#include <string_view>

#include "engine/shape/shape.h"

namespace cel::shape {

struct SchemaType {
  std::string_view name;
  Kinds kinds;
};

// What the keyword `type` may say.
inline constexpr std::array<SchemaType, 7> kSchemaTypes{{
    {"object", kindsOf(Kind::Map)},
    {"array", kindsOf(Kind::List)},
    {"string", kindsOf(Kind::String)},
    {"integer", kindsOf(Kind::Int)},
    {"number", kindsOf(Kind::Int, Kind::Double)},
    {"boolean", kindsOf(Kind::Bool)},
    {"null", kindsOf(Kind::Null)},
}};

// The shape of the documents that a JSON Schema allows, from draft 4 to 2020-12. It lives in the
// arena of `context`, and refers to the text of `schema`. What cannot be read is dyn, so this
// throws a Failure only for a limit, an interrupt or damaged JSONB.
const Shape& readJsonSchema(Context& context, Value schema);

}  // namespace cel::shape
