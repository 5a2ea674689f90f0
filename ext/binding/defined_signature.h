// The signature that cel_define is given, such as "string.soundex() -> string".
#pragma once

#include <string_view>

#include "engine/check/registry.h"
#include "engine/check/schema.h"

namespace cel::sql {

// How a SQL function's result comes in.
struct ResultType {
  // As for a named value. Null for `dyn`, which is as a named value with no type.
  const Type* written = nullptr;
  const Type* checked = nullptr;  // What the checker is to know.
};

struct DefinedSignature {
  CallShape call;
  ResultType result;
};

// The result lives in `arena` and views `text`. Throws a Failure if it is malformed, or if its name
// is one that no expression could call.
DefinedSignature readDefinedSignature(std::string_view text, Arena& arena,
                                      const Registry& functions, const Schema& schema);

}  // namespace cel::sql
