#include "engine/json/scalars.h"

#include <unicode/utf16.h>

#include "engine/base/utf8.h"
#include "engine/value/builders.h"
#include "engine/value/numbers.h"

namespace cel::json {
namespace {

bool allOf(std::string_view text, bool (*test)(char)) {
  return !text.empty() && std::all_of(text.begin(), text.end(), test);
}

Value signedInteger(uint64_t magnitude, bool isNegative) {
  constexpr uint64_t kSignBit = uint64_t{1} << 63U;
  if (!isNegative) {
    return magnitude < kSignBit ? Value::integer(static_cast<int64_t>(magnitude))
                                : Value::uinteger(magnitude);
  }
  if (magnitude <= kSignBit) return Value::integer(static_cast<int64_t>(0 - magnitude));
  return Value::real(-static_cast<double>(magnitude));
}

char32_t readHex(std::string_view digits) {
  char32_t number = 0;
  for (const char digit : digits) number = number << 4U | hexValue(digit);
  return number;
}

// Decodes the \u escape at the start of `rest`, with its partner if it is half of a pair.
char32_t takeUnicodeEscape(std::string_view& rest) {
  const char32_t first = readHex(rest.substr(2, 4));
  rest.remove_prefix(6);
  if (!U16_IS_LEAD(first) || !rest.starts_with("\\u") || escapeLength(rest) == 0) return first;
  const char32_t second = readHex(rest.substr(2, 4));
  if (!U16_IS_TRAIL(second)) return first;
  rest.remove_prefix(6);
  return static_cast<char32_t>(U16_GET_SUPPLEMENTARY(first, second));
}

constexpr std::string_view kEscapeLetters = "\"\\/bfnrt'v0";
constexpr std::string_view kEscapeMeanings{"\"\\/\b\f\n\r\t'\v\0", kEscapeLetters.size()};

}  // namespace

Value readNumberInGeneral(std::string_view text) {
  const bool isNegative = text.starts_with('-');
  std::string_view digits = text.substr(isNegative || text.starts_with('+') ? 1 : 0);
  if (digits.empty() || (!isDigit(digits[0]) && digits[0] != '.')) return Value::absent();
  const bool isHex = digits.starts_with("0x") || digits.starts_with("0X");
  if (isHex) digits.remove_prefix(2);
  if (allOf(digits, isHex ? isHexDigit : isDigit)) {
    if (const std::optional<uint64_t> magnitude = parseUint(digits, isHex ? 16 : 10)) {
      return signedInteger(*magnitude, isNegative);
    }
    if (isHex) {
      double magnitude = 0;
      for (const char digit : digits) magnitude = magnitude * 16 + hexValue(digit);
      return Value::real(isNegative ? -magnitude : magnitude);
    }
  }
  const std::optional<double> real = parseDouble(text);
  return real ? Value::real(*real) : Value::absent();
}

size_t escapeLength(std::string_view text) {
  const std::string_view rest = text.substr(1);
  if (rest.empty()) return 0;
  if (rest[0] == 'u' || rest[0] == 'x') {
    const size_t count = rest[0] == 'u' ? 4 : 2;
    return rest.size() > count && allOf(rest.substr(1, count), isHexDigit) ? count + 2 : 0;
  }
  if (rest[0] == '0' && rest.size() > 1 && isDigit(rest[1])) return 0;
  if (kEscapeLetters.find(rest[0]) != std::string_view::npos) return 2;
  for (const std::string_view lineEnd : {"\r\n", "\r", "\n", "\u2028", "\u2029"}) {
    if (rest.starts_with(lineEnd)) return 1 + lineEnd.size();
  }
  return 0;
}

Value unescape(Arena& arena, std::string_view content) {
  TextBuilder text(arena, content.size());
  for (std::string_view rest = content;;) {
    const size_t plain = std::min(rest.find('\\'), rest.size());
    text += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest.empty()) return text.toString();
    const size_t length = escapeLength(rest);
    if (length == 0) return Value::absent();
    if (rest[1] == 'u') {
      text += utf8::Encoded(takeUnicodeEscape(rest)).text();
      continue;
    }
    if (rest[1] == 'x') {
      text += utf8::Encoded(readHex(rest.substr(2, 2))).text();
    } else if (const size_t known = kEscapeLetters.find(rest[1]); known != std::string_view::npos) {
      text += kEscapeMeanings[known];
    }  // What remains is an escaped line end, which stands for nothing.
    rest.remove_prefix(length);
  }
}

}  // namespace cel::json
