// JSON's numbers and strings as values, shared by every form of document.
#pragma once

#include <array>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/base/ascii.h"
#include "engine/value/value.h"

namespace cel::json {

// Up to 15 digits, and their power of ten, are exact doubles, so one division rounds correctly.
inline constexpr std::array<double, 16> kPowersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                     1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

// An int if it fits, then a uint, then a double. Takes JSON5's spellings too. Absent if `text` is
// not a number.
Value readNumberInGeneral(std::string_view text);

// Reads the number at the start of `text`, and sets `length` to its length. Absent if there is
// none.
inline Value readLeadingNumber(std::string_view text, size_t& length) {
  const size_t start = text.starts_with('-') ? 1 : 0;
  size_t at = start;
  uint64_t digits = 0;
  const auto readDigits = [&] {
    for (; at < text.size() && isDigit(text[at]); ++at) {
      digits = digits * 10 + static_cast<uint64_t>(text[at] - '0');
    }
  };
  const auto continues = [&] {
    return at < text.size() &&
           (isNamePart(text[at]) || text[at] == '.' || text[at] == '+' || text[at] == '-');
  };
  readDigits();
  const size_t point = at;
  if (at < text.size() && text[at] == '.') {
    ++at;
    readDigits();
  }
  if (point == start || at - start > kPowersOfTen.size() || continues()) {
    while (continues()) ++at;
    length = at;
    return readNumberInGeneral(text.substr(0, at));
  }
  length = at;
  const auto whole = static_cast<int64_t>(digits);
  if (at == point) return Value::integer(start == 0 ? whole : -whole);
  const double real = static_cast<double>(whole) / kPowersOfTen[at - point - 1];
  return Value::real(start == 0 ? real : -real);
}

// The length of the JSON or JSON5 escape at the start of `text`, or zero if it is not one.
size_t escapeLength(std::string_view text);

// A string's content with its escapes decoded, or absent if one is malformed. A lone surrogate
// becomes U+FFFD.
Value unescape(Arena& arena, std::string_view content);

}  // namespace cel::json
