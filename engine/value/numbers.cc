#include "engine/value/numbers.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/base/ascii.h"

namespace cel {
namespace {

// std::from_chars takes a minus sign only.
std::string_view withoutPlus(std::string_view text) {
  return text.starts_with('+') && !text.starts_with("+-") ? text.substr(1) : text;
}

template <typename Integer>
std::optional<Integer> parseInteger(std::string_view text, int base) {
  Integer number = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, number, base);
  if (result.ec != std::errc() || result.ptr != end) return std::nullopt;
  return number;
}

// The nearest double to significand * 2^exponent. A tie goes to the even neighbour.
double nearestDouble(uint64_t significand, int64_t exponent) {
  constexpr int kDigits = std::numeric_limits<double>::digits;
  constexpr int64_t kLeastExponent = -1074;
  const int width = 64 - std::countl_zero(significand);
  const int64_t dropped = std::max<int64_t>(width - kDigits, kLeastExponent - exponent);
  if (dropped > width) return 0;
  if (dropped > 0) {
    const uint64_t belowHalf = (uint64_t{1} << (dropped - 1)) - 1;
    significand = (significand + belowHalf + (significand >> dropped & 1U)) >> dropped;
    exponent += dropped;
  }
  return std::ldexp(static_cast<double>(significand),
                    static_cast<int>(std::min<int64_t>(exponent, 2000)));
}

// The exponent after a "p". One too large to matter is cut short.
std::optional<int64_t> parseExponent(std::string_view text) {
  const bool isNegative = text.starts_with('-');
  if (isNegative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || !std::all_of(text.begin(), text.end(), isDigit)) return std::nullopt;
  constexpr int64_t kLargest = int64_t{1} << 40U;
  const int64_t size = std::min(parseInt(text).value_or(kLargest), kLargest);
  return isNegative ? -size : size;
}

}  // namespace

std::optional<int64_t> parseInt(std::string_view text) {
  return parseInteger<int64_t>(withoutPlus(text), 10);
}

std::optional<uint64_t> parseUint(std::string_view text, int base) {
  return parseInteger<uint64_t>(withoutPlus(text), base);
}

std::optional<double> parseDouble(std::string_view text) {
  text = withoutPlus(text);
  double number = 0;
  const char* end = text.data() + text.size();
  // Out of range, it gives an infinity or zero. Apple's library has no from_chars for doubles.
  const fast_float::from_chars_result result = fast_float::from_chars(text.data(), end, number);
  if (result.ec == std::errc::invalid_argument || result.ptr != end || text.ends_with(')')) {
    return std::nullopt;
  }
  return number;
}

std::optional<double> parseHexDouble(std::string_view text) {
  text = withoutPlus(text);
  const bool isNegative = text.starts_with('-');
  if (isNegative) text.remove_prefix(1);
  const size_t mark = text.find_first_of("pP");
  if (!equalIgnoringCase(text.substr(0, 2), "0x") || mark == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view digits = text.substr(2, mark - 2);
  std::optional<int64_t> exponent = parseExponent(text.substr(mark + 1));
  if (!exponent || digits.empty() || digits == ".") return std::nullopt;
  const size_t point = digits.find('.');
  uint64_t significand = 0;
  for (size_t i = 0; i < digits.size(); ++i) {
    if (i == point) continue;
    if (!isHexDigit(digits[i])) return std::nullopt;
    if (i > point) *exponent -= 4;
    if (significand >> 58U == 0) {
      significand = significand << 4U | hexValue(digits[i]);
    } else {  // The digits that do not fit can only break a tie.
      significand |= digits[i] == '0' ? 0U : 1U;
      *exponent += 4;
    }
  }
  const double number = nearestDouble(significand, *exponent);
  if (!std::isfinite(number) || (number == 0 && significand != 0)) return std::nullopt;
  return isNegative ? -number : number;
}

std::optional<int64_t> exactInt(Value number) {
  if (number.is(Kind::Int)) return number.asInt();
  if (number.is(Kind::Uint) && std::in_range<int64_t>(number.asUint())) {
    return static_cast<int64_t>(number.asUint());
  }
  if (!number.is(Kind::Double)) return std::nullopt;
  const double real = number.asDouble();
  if (real != std::trunc(real) || real < -0x1p63 || real >= 0x1p63) return std::nullopt;
  return static_cast<int64_t>(real);
}

std::optional<uint64_t> exactUint(Value number) {
  if (number.is(Kind::Uint) || (number.is(Kind::Int) && number.asInt() >= 0)) {
    return number.bits();
  }
  if (!number.is(Kind::Double)) return std::nullopt;
  const double real = number.asDouble();
  if (real != std::trunc(real) || real < 0 || real >= 0x1p64) return std::nullopt;
  return static_cast<uint64_t>(real);
}

std::optional<double> exactDouble(Value number) {
  if (!number.isNumber()) return std::nullopt;
  const Value real = Value::real(number.toDouble());
  if (number.is(Kind::Int) && exactInt(real) != number.asInt()) return std::nullopt;
  if (number.is(Kind::Uint) && exactUint(real) != number.asUint()) return std::nullopt;
  return real.asDouble();
}

}  // namespace cel
