// What a back end includes before it turns on its instruction set. An inline function that was
// first seen after that would be compiled with the new instructions, and the linker might give that
// copy to callers on any processor. So algorithm.h and its parts include nothing else.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

#include "engine/base/arena.h"
#include "engine/base/bytes.h"
#include "engine/json/scanner/brackets.h"
#include "engine/json/text_index.h"

#define CEL_PRAGMA(text) _Pragma(#text)

// An array of masks stays in registers only if every loop over it is unrolled.
#define CEL_UNROLL CEL_PRAGMA(GCC unroll 16)

// The functions between these two may use the instruction sets named.
#if defined(__clang__)
#define CEL_BEGIN_TARGET(sets) \
  CEL_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define CEL_END_TARGET CEL_PRAGMA(clang attribute pop)
#else
#define CEL_BEGIN_TARGET(sets) CEL_PRAGMA(GCC push_options) CEL_PRAGMA(GCC target(sets))
#define CEL_END_TARGET CEL_PRAGMA(GCC pop_options)
#endif

namespace cel::json::scanning {

// The bits that a byte must have.
struct BytePattern {
  // Highest bit first, with a point for either value: "0011...." is 0x30 to 0x3F.
  consteval BytePattern(const char (&bits)[9]) {
    for (size_t i = 0; i < 8; ++i) {
      ones = ones << 1U | (bits[i] == '1' ? 1U : 0U);
      zeros = zeros << 1U | (bits[i] == '0' ? 1U : 0U);
    }
  }
  constexpr explicit BytePattern(char byte) : ones(static_cast<uint8_t>(byte)), zeros(~ones) {}

  unsigned ones = 0;
  unsigned zeros = 0;
};

// The back ends. Each exists only when building for its kind of processor.
bool scanWithAvx512(Arena& arena, std::string_view text, TextIndex& index);
bool scanWithAvx2(Arena& arena, std::string_view text, TextIndex& index);
bool scanWithSse(Arena& arena, std::string_view text, TextIndex& index);
bool scanWithNeon(Arena& arena, std::string_view text, TextIndex& index);
bool scanWithWords(Arena& arena, std::string_view text, TextIndex& index);

}  // namespace cel::json::scanning
