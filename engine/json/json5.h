// The general reader of JSON text. It takes all that SQLite takes, which is JSON5 and a little
// more, and it is the one that says what is wrong with malformed text.
#pragma once

#include <string_view>

#include "engine/base/arena.h"

namespace cel::json {

// The document as JSONB, in `arena`. Throws a Failure.
std::string_view translateToJsonb(Arena& arena, std::string_view text);

}  // namespace cel::json
