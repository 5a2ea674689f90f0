#include "engine/base/base64.h"

#include <array>

#include "engine/base/buffer.h"

namespace cel {
namespace {

constexpr uint8_t kNotADigit = 0xFF;

struct Digits {
  constexpr explicit Digits(std::string_view all) : characters(all) {
    values.fill(kNotADigit);
    for (uint8_t value = 0; value < 64; ++value) values[static_cast<uint8_t>(all[value])] = value;
  }

  std::string_view characters;
  std::array<uint8_t, 256> values{};
};

const Digits& digitsOf(Base64Alphabet alphabet) {
  static constexpr Digits kStandard(
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
  static constexpr Digits kUrl("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");
  return alphabet == Base64Alphabet::Standard ? kStandard : kUrl;
}

std::string_view textOf(Buffer<char>& buffer) {
  const std::span<char> text = buffer.finish();
  return {text.data(), text.size()};
}

}  // namespace

std::string_view encodeBase64(Arena& arena, std::string_view bytes, Base64Alphabet alphabet) {
  const std::string_view digits = digitsOf(alphabet).characters;
  Buffer<char> text(arena, (bytes.size() + 2) / 3 * 4);
  for (size_t at = 0; at < bytes.size(); at += 3) {
    const size_t count = std::min<size_t>(3, bytes.size() - at);
    uint32_t group = 0;
    for (size_t i = 0; i < 3; ++i) {
      group = group << 8U | (i < count ? static_cast<uint8_t>(bytes[at + i]) : 0U);
    }
    char* out = text.extend(4);
    for (size_t i = 0; i < 4; ++i) out[i] = i <= count ? digits[group >> (18 - 6 * i) & 63U] : '=';
  }
  return textOf(text);
}

std::optional<DecodedBase64> decodeBase64(Arena& arena, std::string_view text,
                                          Base64Alphabet alphabet) {
  const Digits& digits = digitsOf(alphabet);
  Buffer<char> bytes(arena, text.size() / 4 * 3 + 2);
  uint32_t pending = 0;
  size_t count = 0;
  size_t padding = 0;
  for (const char character : text) {
    const uint8_t value = digits.values[static_cast<uint8_t>(character)];
    if (value != kNotADigit && padding == 0) {
      pending = pending << 6U | value;
      if (count++ % 4 != 0) bytes.push(static_cast<char>(pending >> ((0 - count) % 4 * 2)));
    } else if (character == '=') {
      ++padding;
    } else if (character != '\n' && character != '\r') {
      return std::nullopt;
    }
  }
  const size_t needed = (0 - count) % 4;
  if (needed == 3 || padding > needed) return std::nullopt;
  return DecodedBase64{textOf(bytes), padding < needed};
}

}  // namespace cel
