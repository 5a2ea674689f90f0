// The types that a named value may declare, as in 'created:timestamp'.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/check/schema.h"
#include "engine/check/type.h"

namespace cel::sql {

// A name and type as written. The type is empty if there is none.
struct InputSpec {
  std::string name;
  std::string type;
  // It is a column that turns numbers into text, so without a type its text may be read as one.
  bool hasTextAffinity = false;
};

// The type as written: `json` is dyn, and a well-known message is still a message. Throws a
// Failure.
const Type& parseInputType(Arena& arena, const Schema& schema, std::string_view text);

// The nanoseconds in the unit of timestamp(ms), duration(us) and the like, or zero if it has none.
int64_t unitOf(const Type& input);

// Whether a value of this type is written as JSON.
bool readsJson(const Type& input);

// What the checker is to know of such an input.
const Type& staticTypeOf(Arena& arena, const Schema& schema, const Type& input);

// The package of the first message within a static type, or nothing.
std::string_view packageWithin(const Schema& schema, const Type& type);

}  // namespace cel::sql
