#include "engine/value/scalar_text.h"

#include <charconv>
#include <cmath>

#include "engine/value/time.h"

namespace cel {
namespace {

char* writeDigits(char* out, uint64_t number, int width) {
  for (int i = width - 1; i >= 0; --i, number /= 10) out[i] = static_cast<char>('0' + number % 10);
  return out + width;
}

char* writeFraction(char* out, uint64_t nanos) {
  if (nanos == 0) return out;
  *out++ = '.';
  out = writeDigits(out, nanos, 9);
  while (out[-1] == '0') --out;
  return out;
}

}  // namespace

std::string_view nonFiniteName(double number) {
  if (std::isnan(number)) return "NaN";
  return number > 0 ? "Infinity" : "-Infinity";
}

std::string_view ScalarText::of(Value value) {
  switch (value.kind()) {
    case Kind::Bool: return value.asBool() ? "true" : "false";
    case Kind::Int: return upTo(std::to_chars(begin(), end(), value.asInt()).ptr);
    case Kind::Uint: return upTo(std::to_chars(begin(), end(), value.asUint()).ptr);
    case Kind::Double:
      // cel-go prints with Go's %g, whose spellings and thresholds these are.
      if (std::isinf(value.asDouble())) return value.asDouble() > 0 ? "+Inf" : "-Inf";
      return shortestDouble(value.asDouble(), 1e6);
    case Kind::Timestamp: return timestamp(value.asTimestamp());
    case Kind::Duration: return duration(value.asNanos());
    default: return "null";
  }
}

std::string_view ScalarText::jsonDouble(double number) {
  const std::string_view text = shortestDouble(number, 1e16);
  if (!std::isfinite(number) || text.find_first_of(".e") != std::string_view::npos) return text;
  buffer_[text.size()] = '.';
  buffer_[text.size() + 1] = '0';
  return {buffer_.data(), text.size() + 2};
}

std::string_view ScalarText::shortestDouble(double number, double firstScientific) {
  if (!std::isfinite(number)) return nonFiniteName(number);
  const double size = std::abs(number);
  const bool isPlain = size == 0 || (size >= 1e-4 && size < firstScientific);
  const auto format = isPlain ? std::chars_format::fixed : std::chars_format::scientific;
  return upTo(std::to_chars(begin(), end(), number, format).ptr);
}

std::string_view ScalarText::timestamp(Timestamp time) {
  const CivilTime civil = toCivil(time.seconds);
  char* out = begin();
  const auto write = [&](int number, int width, char separator) {
    out = writeDigits(out, static_cast<uint64_t>(number), width);
    *out++ = separator;
  };
  write(civil.year, 4, '-');
  write(civil.month, 2, '-');
  write(civil.day, 2, 'T');
  write(civil.hour, 2, ':');
  write(civil.minute, 2, ':');
  out = writeDigits(out, static_cast<uint64_t>(civil.second), 2);
  out = writeFraction(out, static_cast<uint64_t>(time.nanos));
  *out++ = 'Z';
  return upTo(out);
}

std::string_view ScalarText::duration(int64_t nanos) {
  char* out = begin();
  auto size = static_cast<uint64_t>(nanos);
  if (nanos < 0) {
    *out++ = '-';
    size = 0 - size;
  }
  out = std::to_chars(out, end(), size / kNanosPerSecond).ptr;
  out = writeFraction(out, size % kNanosPerSecond);
  *out++ = 's';
  return upTo(out);
}

}  // namespace cel
