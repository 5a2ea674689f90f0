// Searches in indexed text, which is valid and padded, so that they need no bounds.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <bit>
#include <cstddef>
#include <cstdint>

#include "engine/base/bytes.h"

namespace cel::json {

[[gnu::always_inline]] inline const char* findQuoteOrBackslash(const char* at) {
#if defined(__SSE2__)
  for (;; at += 16) {
    const auto bytes = loadUnaligned<__m128i>(at);
    const auto found = static_cast<unsigned>(_mm_movemask_epi8(_mm_or_si128(
        _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')), _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')))));
    if (found != 0) return at + std::countr_zero(found);
  }
#else
  for (;; at += 8) {
    const auto word = loadUnaligned<uint64_t>(at);
    const uint64_t found = markFirstEqual(word, '"') | markFirstEqual(word, '\\');
    if (found != 0) return at + std::countr_zero(found) / 8;
  }
#endif
}

// The closing quote of a string, from anywhere in it that is not within an escape.
inline const char* findClosingQuote(const char* at) {
  for (at = findQuoteOrBackslash(at); *at == '\\';) at = findQuoteOrBackslash(at + 2);
  return at;
}

// Of text that has been XORed with '0', which leaves each digit's value. It is exact up to the
// first byte beyond ASCII.
constexpr uint64_t markNonDigits(uint64_t values) {
  return (values + inEachByte(0x80 - 10)) & inEachByte(0x80);
}

// Without a branch for each digit, since the lengths of numbers cannot be predicted.
[[gnu::always_inline]] inline const char* skipDigits(const char* at) {
  for (;; at += 8) {
    const uint64_t others = markNonDigits(loadUnaligned<uint64_t>(at) ^ inEachByte('0'));
    if (others != 0) return at + std::countr_zero(others) / 8;
  }
}

}  // namespace cel::json
