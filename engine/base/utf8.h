#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "engine/base/bytes.h"

namespace cel::utf8 {

inline constexpr char32_t kReplacement = 0xFFFD;
inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

constexpr bool isContinuation(char byte) { return (static_cast<uint8_t>(byte) & 0xC0U) == 0x80; }
constexpr bool isSurrogate(char32_t point) { return point >= 0xD800 && point <= 0xDFFF; }

// The length of the character that starts with `lead`.
constexpr size_t sequenceLength(char lead) {
  const auto byte = static_cast<uint8_t>(lead);
  if (byte < 0xC0) return 1;
  if (byte < 0xE0) return 2;
  return byte < 0xF0 ? 3 : 4;
}

inline bool isAscii(std::string_view text) {
  const char* data = text.data();
  const size_t size = text.size();
  uint64_t seen = 0;
  if (size >= 16) {
    for (size_t at = 0; at + 8 < size; at += 8) seen |= loadUnaligned<uint64_t>(data + at);
    seen |= loadUnaligned<uint64_t>(data + size - 8);
  } else if (size >= 4) {
    // Four words that may overlap, since the lengths of a column's texts cannot be predicted.
    const size_t inner = size / 8 * 4;
    seen = loadUnaligned<uint32_t>(data) | loadUnaligned<uint32_t>(data + inner) |
           loadUnaligned<uint32_t>(data + size - 4 - inner) |
           loadUnaligned<uint32_t>(data + size - 4);
  } else {
    seen = packShort(text);
  }
  return (seen & inEachByte(0x80)) == 0;
}

bool isValidBeyondAscii(std::string_view text);
inline bool isValid(std::string_view text) { return isAscii(text) || isValidBeyondAscii(text); }

// The offset of the first invalid byte, or the size if there is none.
size_t firstInvalid(std::string_view text);

// The functions below require valid UTF-8.

size_t countPoints(std::string_view text);

// The byte offset of code point `index`, which may be one past the last; npos if it is beyond that.
size_t offsetOf(std::string_view text, uint64_t index);

// The code point at the start of `text`.
char32_t decode(std::string_view text);

// One code point's bytes. A surrogate becomes U+FFFD.
class Encoded {
 public:
  explicit Encoded(char32_t point);
  std::string_view text() const { return {bytes_.data(), size_}; }

 private:
  std::array<char, 4> bytes_{};
  size_t size_ = 0;
};

}  // namespace cel::utf8
