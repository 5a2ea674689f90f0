#include "engine/value/time.h"

#include <cctz/civil_time.h>

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

#include "engine/base/ascii.h"
#include "engine/base/cursor.h"
#include "engine/base/wording.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

constexpr cctz::civil_second kEpoch(1970, 1, 1, 0, 0, 0);

class Reader : public Cursor {
 public:
  using Cursor::Cursor;

  std::string_view digits() { return takeWhile(isDigit); }

  // As in Go, an hour may have one digit.
  bool hours(int& number) { return field(peek(1) == ':' ? 1 : 2, 23, number); }

  // Reads exactly `width` digits that make at most `largest`.
  bool field(size_t width, int largest, int& number) {
    const std::string_view run = digits();
    if (run.size() != width) return false;
    number = 0;
    for (const char digit : run) number = number * 10 + (digit - '0');
    return number <= largest;
  }
};

// `unit` times the fraction that has these digits, rounded down.
uint64_t scaleFraction(std::string_view digits, uint64_t unit) {
  uint64_t scaled = 0;
  for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
    scaled = (scaled + static_cast<uint64_t>(*digit - '0') * unit) / 10;
  }
  return scaled;
}

// +01:00, +0100 or +01, in seconds east of UTC.
std::optional<int> readOffset(Reader& reader) {
  const bool isWest = reader.skip("-");
  if (!isWest && !reader.skip("+")) return std::nullopt;
  int hours = 0;
  int minutes = 0;
  if (Reader packed = reader; packed.field(4, 2359, hours)) {
    reader = packed;
    minutes = hours % 100;
    hours /= 100;
  } else if (!reader.hours(hours) || (reader.skip(":") && !reader.field(2, 59, minutes))) {
    return std::nullopt;
  }
  if (minutes > 59) return std::nullopt;
  return (hours * 3600 + minutes * 60) * (isWest ? -1 : 1);
}

// After the offset Go writes the zone's name, and perhaps its monotonic clock: " CET m=+0.01". A
// zone that has no name is written as its offset. Two letters, as in BC or PM, are no zone.
bool skipGoSuffix(Reader& reader) {
  if (!reader.skip(" ")) return true;
  const size_t letters = reader.takeWhile(isLetter).size();
  if (letters == 0 ? !readOffset(reader) : letters < 3 || letters > 5) return false;
  if (!reader.skip(" m=+") && !reader.skip(" m=-")) return true;
  return !reader.digits().empty() && reader.skip(".") && !reader.digits().empty();
}

// Reads all that follows a time of day, as seconds east of UTC.
std::optional<int> readZone(Reader& reader) {
  reader.skip(" ");
  const std::string_view zone = reader.rest();
  if (zone.empty() || zone == "Z" || zone == "z" || zone == "UTC" || zone == "GMT") return 0;
  const std::optional<int> offset = readOffset(reader);
  return offset && skipGoSuffix(reader) && reader.atEnd() ? offset : std::nullopt;
}

// Reads what follows a date, as a time from that date's midnight in UTC.
std::optional<Timestamp> readTimeOfDay(Reader& reader) {
  if (reader.atEnd()) return Timestamp{};
  int hour = 0;
  int minute = 0;
  int second = 0;
  uint64_t nanos = 0;
  if (!reader.skip("T") && !reader.skip("t") && !reader.skip(" ")) return std::nullopt;
  if (!reader.hours(hour) || !reader.skip(":") || !reader.field(2, 59, minute)) {
    return std::nullopt;
  }
  if (reader.skip(":")) {
    if (!reader.field(2, 59, second)) return std::nullopt;
    if (reader.skip(".") || reader.skip(",")) {
      const std::string_view fraction = reader.digits();
      if (fraction.empty()) return std::nullopt;
      nanos = scaleFraction(fraction.substr(0, 9), kNanosPerSecond);
    }
  }
  const std::optional<int> offset = readZone(reader);
  if (!offset) return std::nullopt;
  return Timestamp{hour * 3600 + minute * 60 + second - *offset, static_cast<int32_t>(nanos)};
}

std::optional<Timestamp> readTimestamp(std::string_view text) {
  Reader reader(trimSpaces(text));
  int year = 0;
  int month = 0;
  int day = 0;
  if (!reader.field(4, 9999, year)) return std::nullopt;
  const std::string_view separator = reader.isAt("/") ? "/" : "-";
  if (!reader.skip(separator) || !reader.field(2, 12, month) || !reader.skip(separator) ||
      !reader.field(2, 31, day)) {
    return std::nullopt;
  }
  const cctz::civil_second midnight(year, month, day);
  if (midnight.month() != month || midnight.day() != day) return std::nullopt;
  std::optional<Timestamp> time = readTimeOfDay(reader);
  if (time) time->seconds += midnight - kEpoch;
  return time;
}

// In nanoseconds, or zero if no unit is next.
uint64_t readUnit(Reader& reader) {
  constexpr uint64_t kSecond = kNanosPerSecond;
  static constexpr std::array<std::pair<std::string_view, uint64_t>, 9> kUnits{{
      {"ns", 1},
      {"us", 1000},
      {"\u00B5s", 1000},
      {"\u03BCs", 1000},
      {"ms", 1'000'000},
      {"s", kSecond},
      {"m", 60 * kSecond},
      {"h", 3600 * kSecond},
      {"d", kSecondsPerDay * kSecond},
  }};
  for (const auto& [name, nanos] : kUnits) {
    if (reader.skip(name)) return nanos;
  }
  return 0;
}

}  // namespace

Value timestampRangeError(Context& context) {
  return context.fail(
      "timestamp out of range: the year must be from 1 to 9999; for Unix milliseconds, {text}",
      Value::string(wording().readMilliseconds));
}

Value durationRangeError(Context& context) {
  return context.fail(
      "duration out of range: the limit is about 292 years; for milliseconds, {text}",
      Value::string(wording().readMillisecondDuration));
}

CivilTime toCivil(int64_t unixSeconds) {
  const cctz::civil_second time = kEpoch + unixSeconds;
  const cctz::civil_day day(time);
  const int fromMonday = static_cast<int>(cctz::get_weekday(day));
  return {static_cast<int>(time.year()),
          time.month(),
          time.day(),
          time.hour(),
          time.minute(),
          time.second(),
          (fromMonday + 1) % 7,
          cctz::get_yearday(day)};
}

Value makeTimestamp(Context& context, int64_t seconds, int64_t nanos) {
  int64_t carry = nanos / kNanosPerSecond;
  nanos %= kNanosPerSecond;
  if (nanos < 0) {
    nanos += kNanosPerSecond;
    --carry;
  }
  if (seconds < kMinTimestampSeconds - carry || seconds > kMaxTimestampSeconds - carry) {
    return timestampRangeError(context);
  }
  return Value::timestamp({seconds + carry, static_cast<int32_t>(nanos)});
}

Value makeDuration(Context& context, int64_t seconds, int64_t nanos) {
  // With both parts of one sign, the product overflows only if the total does.
  if (seconds > 0 && nanos < 0) {
    --seconds;
    nanos += kNanosPerSecond;
  } else if (seconds < 0 && nanos > 0) {
    ++seconds;
    nanos -= kNanosPerSecond;
  }
  int64_t total = 0;
  if (__builtin_mul_overflow(seconds, kNanosPerSecond, &total) ||
      __builtin_add_overflow(total, nanos, &total)) {
    return durationRangeError(context);
  }
  return Value::duration(total);
}

Value timestampOfSeconds(Context& context, double seconds) {
  const double size = std::abs(seconds);
  if (!(size < 2.0 * kMaxTimestampSeconds)) return timestampRangeError(context);
  if (size < 1e-9) return makeTimestamp(context, 0);
  // No double is exactly 1772445600.123, but that is what its writer meant.
  std::array<char, 32> buffer{};
  const char* end =
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), size, std::chars_format::fixed)
          .ptr;
  Reader reader({buffer.data(), static_cast<size_t>(end - buffer.data())});
  reader.digits();
  reader.skip(".");
  const auto nanos = static_cast<int64_t>(scaleFraction(reader.digits(), kNanosPerSecond));
  return makeTimestamp(context, static_cast<int64_t>(seconds), seconds < 0 ? -nanos : nanos);
}

Value parseTimestamp(Context& context, std::string_view text) {
  if (const std::optional<Timestamp> time = readTimestamp(text)) {
    return makeTimestamp(context, time->seconds, time->nanos);
  }
  if (trimSpaces(text).substr(0, 3).find_first_of("/.") != std::string_view::npos) {
    return context.fail("the timestamp {} is ambiguous; write it year first, as 2024-03-02",
                        Value::string(text));
  }
  return context.fail(
      "cannot read {} as a timestamp; write a real date as 2024-03-02 or 2024-03-02T10:00:00Z",
      Value::string(text));
}

Value parseDuration(Context& context, std::string_view text) {
  Reader reader(text);
  const bool isNegative = reader.skip("-");
  if (!isNegative) reader.skip("+");
  if (reader.rest() == "0") return Value::duration(0);
  uint64_t total = 0;
  bool overflows = false;
  do {
    const std::string_view whole = reader.digits();
    const std::string_view fraction = reader.skip(".") ? reader.digits() : "";
    const uint64_t unit = readUnit(reader);
    if (unit == 0 || (whole.empty() && fraction.empty())) {
      return context.fail(
          "cannot read {} as a duration; write numbers with the units d, h, m, s, ms, us or ns, "
          "as 1h30m",
          Value::string(text));
    }
    uint64_t part = 0;
    for (const char digit : whole) {
      overflows = overflows || __builtin_mul_overflow(part, 10, &part) ||
                  __builtin_add_overflow(part, static_cast<uint64_t>(digit - '0') * unit, &part);
    }
    overflows = overflows || __builtin_add_overflow(total, part, &total) ||
                __builtin_add_overflow(total, scaleFraction(fraction, unit), &total);
  } while (!reader.atEnd());
  const uint64_t largest = uint64_t{std::numeric_limits<int64_t>::max()} + (isNegative ? 1 : 0);
  if (overflows || total > largest) return durationRangeError(context);
  return Value::duration(static_cast<int64_t>(isNegative ? 0 - total : total));
}

Value parseClockDuration(Context& context, std::string_view text) {
  Reader reader(text);
  const int64_t sign = reader.skip("-") ? -1 : 1;
  const std::string_view hours = reader.digits();
  int minutes = 0;
  int seconds = 0;
  if (hours.empty() || !reader.skip(":") || !reader.field(2, 59, minutes) || !reader.skip(":") ||
      !reader.field(2, 59, seconds)) {
    return Value::absent();
  }
  const std::string_view fraction = reader.skip(".") ? reader.digits() : "0";
  if (fraction.empty() || !reader.atEnd()) return Value::absent();
  const std::optional<int64_t> count = parseInt(hours);
  if (!count || *count > std::numeric_limits<int32_t>::max()) return durationRangeError(context);
  return makeDuration(context, sign * ((*count * 60 + minutes) * 60 + seconds),
                      sign * static_cast<int64_t>(scaleFraction(fraction, kNanosPerSecond)));
}

std::optional<int> parseUtcOffset(std::string_view text) {
  Reader reader(text);
  const bool isWest = reader.skip("-");
  if (!isWest) reader.skip("+");
  int hours = 0;
  int minutes = 0;
  if (!reader.hours(hours) || !reader.skip(":") || !reader.field(2, 59, minutes) ||
      !reader.atEnd()) {
    return std::nullopt;
  }
  return (hours * 3600 + minutes * 60) * (isWest ? -1 : 1);
}

}  // namespace cel
