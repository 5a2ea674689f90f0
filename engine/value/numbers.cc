#include "engine/value/numbers.h"

#include <charconv>
#include <cmath>
#include <limits>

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

// For a decimal that no double can hold: whether it is too large rather than too small.
bool isHuge(std::string_view text) {
  const size_t mark = std::min(text.find_first_of("eE"), text.size());
  const auto point = static_cast<int64_t>(std::min(text.find('.'), mark));
  const auto firstDigit = static_cast<int64_t>(text.find_first_of("123456789"));
  if (mark == text.size()) return firstDigit < point;
  const std::string_view digits = text.substr(mark + 1);
  const std::optional<int64_t> exponent = parseInt(digits);
  return exponent ? *exponent > firstDigit - point : !digits.starts_with('-');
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
  const std::from_chars_result result = std::from_chars(text.data(), end, number);
  if (result.ec == std::errc::invalid_argument || result.ptr != end || text.ends_with(')')) {
    return std::nullopt;
  }
  if (result.ec == std::errc::result_out_of_range) {
    const double magnitude = isHuge(text) ? std::numeric_limits<double>::infinity() : 0.0;
    return text.starts_with('-') ? -magnitude : magnitude;
  }
  return number;
}

std::optional<double> parseHexDouble(std::string_view text) {
  text = withoutPlus(text);
  const bool isNegative = text.starts_with('-');
  if (isNegative) text.remove_prefix(1);
  if (text.size() < 3 || !equalIgnoringCase(text.substr(0, 2), "0x") || text[2] == '-' ||
      text.find_first_of("pP") == std::string_view::npos) {
    return std::nullopt;
  }
  double number = 0;
  const char* end = text.data() + text.size();
  const std::from_chars_result result =
      std::from_chars(text.data() + 2, end, number, std::chars_format::hex);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(number)) return std::nullopt;
  return isNegative ? -number : number;
}

std::optional<int64_t> exactInt(Value number) {
  if (number.is(Kind::Int) || (number.is(Kind::Uint) && number.asInt() >= 0)) return number.asInt();
  if (!number.is(Kind::Double)) return std::nullopt;
  const double real = number.asDouble();
  if (real != std::trunc(real) || real < -0x1p63 || real >= 0x1p63) return std::nullopt;
  return static_cast<int64_t>(real);
}

std::optional<uint64_t> exactUint(Value number) {
  if (number.is(Kind::Uint) || (number.is(Kind::Int) && number.asInt() >= 0)) {
    return number.asUint();
  }
  if (!number.is(Kind::Double)) return std::nullopt;
  const double real = number.asDouble();
  if (real != std::trunc(real) || real < 0 || real >= 0x1p64) return std::nullopt;
  return static_cast<uint64_t>(real);
}

}  // namespace cel
