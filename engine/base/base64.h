// Base64 as RFC 4648 has it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/base/arena.h"

namespace cel {

enum class Base64Alphabet : uint8_t { Standard, Url };

// With padding.
std::string_view encodeBase64(Arena& arena, std::string_view bytes, Base64Alphabet alphabet);

struct DecodedBase64 {
  std::string_view bytes;
  bool lacksPadding = false;
};

// Skips line ends. Gives nothing if `text` is not base64.
std::optional<DecodedBase64> decodeBase64(Arena& arena, std::string_view text,
                                          Base64Alphabet alphabet);

}  // namespace cel
