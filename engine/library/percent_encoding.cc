#include "engine/library/percent_encoding.h"

#include <algorithm>
#include <cstdint>

#include "engine/base/cursor.h"

namespace cel {

std::string_view findBadEscape(std::string_view text) {
  for (Cursor in(text); !in.atEnd(); in.advance()) {
    if (in.peek() == '%' && !(isHexDigit(in.peek(1)) && isHexDigit(in.peek(2)))) {
      return in.rest().substr(0, 3);
    }
  }
  return {};
}

bool isMadeOf(std::string_view text, std::string_view others) {
  return std::all_of(text.begin(), text.end(),
                     [&](char c) { return c == '%' || isUnreservedOr(c, others); });
}

std::string_view percentDecode(Arena& arena, std::string_view text, bool isPlusSpace) {
  TextBuilder out(arena, text.size());
  for (Cursor in(text); !in.atEnd(); in.advance()) {
    if (in.peek() == '%') {
      out += static_cast<char>(16 * hexValue(in.peek(1)) + hexValue(in.peek(2)));
      in.advance(2);
    } else {
      out += isPlusSpace && in.peek() == '+' ? ' ' : in.peek();
    }
  }
  return out.toText();
}

void percentEncode(TextBuilder& out, std::string_view bytes, std::string_view others) {
  for (const char c : bytes) {
    if (isUnreservedOr(c, others)) {
      out += c;
    } else {
      const auto byte = static_cast<uint8_t>(c);
      ((out += '%') += toUpper(hexDigit(byte / 16U))) += toUpper(hexDigit(byte % 16U));
    }
  }
}

}  // namespace cel
