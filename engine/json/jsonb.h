// SQLite's binary JSON, read in place. See https://sqlite.org/jsonb.html for the format.
//
// Nothing is validated up front. Each element is checked against its container as it is reached,
// and damage throws a Failure.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/value/value.h"

namespace cel::json {

// The low four bits of an element's first byte.
enum class JsonbType : uint8_t {
  Null,
  True,
  False,
  Int,
  Int5,
  Float,
  Float5,
  Text,
  TextJ,  // With JSON's escapes.
  Text5,  // With JSON5's escapes.
  TextRaw,
  Array,
  Object,
};

// Whether a blob is to be read as JSONB rather than as text, decided as SQLite decides it.
bool looksLikeJsonb(std::string_view blob);

// Whether it starts as a container of more than seven bytes does, and as no JSON text can.
inline bool startsLongJsonb(std::string_view blob) {
  const auto first = static_cast<uint8_t>(blob.empty() ? 0 : blob[0]);
  const auto type = static_cast<JsonbType>(first & 0xFU);
  return first >= 0x80 && (type == JsonbType::Array || type == JsonbType::Object);
}

// The result views `blob`.
Value readJsonb(Arena& arena, std::string_view blob);
// The same for a blob that startsLongJsonb(). Throws a Failure if it is not all there.
Value readLongJsonb(Arena& arena, std::string_view blob);

}  // namespace cel::json
