#include "engine/base/utf8.h"

#include <simdjson.h>
#include <unicode/utf8.h>

#include <bit>

namespace cel::utf8 {
namespace {

size_t pointsInWord(const char* bytes) {
  const auto word = loadUnaligned<uint64_t>(bytes);
  const uint64_t starts = (~word >> 7U | word >> 6U) & 0x0101010101010101U;
  return (starts * 0x0101010101010101U) >> 56U;  // Sums the eight bytes.
}

}  // namespace

bool isValidBeyondAscii(std::string_view text) {
  return simdjson::validate_utf8(text.data(), text.size());
}

size_t firstInvalid(std::string_view text) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(text.data());
  for (size_t at = 0; at < text.size();) {
    const size_t start = at;
    UChar32 point = 0;
    U8_NEXT(bytes, at, text.size(), point);
    if (point < 0) return start;
  }
  return text.size();
}

size_t countPoints(std::string_view text) {
  size_t count = 0;
  size_t at = 0;
  for (; at + 8 <= text.size(); at += 8) count += pointsInWord(&text[at]);
  for (; at < text.size(); ++at) count += isContinuation(text[at]) ? 0 : 1;
  return count;
}

size_t offsetOf(std::string_view text, uint64_t index) {
  size_t at = 0;
  for (; index >= 8 && at + 8 <= text.size(); at += 8) index -= pointsInWord(&text[at]);
  for (; at < text.size(); ++at) {
    if (!isContinuation(text[at]) && index-- == 0) return at;
  }
  return index == 0 ? at : std::string_view::npos;
}

char32_t decode(std::string_view text) {
  UChar32 point = 0;
  size_t at = 0;
  U8_NEXT_UNSAFE(text, at, point);
  return static_cast<char32_t>(point);
}

Encoded::Encoded(char32_t point) {
  const char32_t scalar = isSurrogate(point) ? kReplacement : point;
  auto* bytes = reinterpret_cast<uint8_t*>(bytes_.data());
  U8_APPEND_UNSAFE(bytes, size_, scalar);
}

}  // namespace cel::utf8
