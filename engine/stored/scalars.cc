#include "engine/stored/scalars.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/base/ascii.h"
#include "engine/stored/julian_day.h"
#include "engine/value/numbers.h"
#include "engine/value/time.h"

namespace cel {
namespace {

constexpr int64_t kNanosPerMillisecond = 1'000'000;
// More than any double needs in full. SQLite may read a far longer decimal differently.
constexpr size_t kLongestNumber = 400;
// Above every timestamp and duration in seconds, and small enough to multiply.
constexpr double kFarOutOfRange = 1e13;

bool isGuessedMillis(int64_t number) {
  return number > kMaxTimestampSeconds && number <= kMaxGuessedMillis;
}

Value textToTimestamp(Context& context, std::string_view text) {
  const std::string_view digits = trimSpaces(text);
  // Eight digits could be a date, and fourteen a date and a time.
  const bool isEpoch = (digits.size() == 10 || digits.size() == 13) &&
                       std::all_of(digits.begin(), digits.end(), isDigit);
  return isEpoch ? readAsTimestamp(context, readAsNumber(digits)) : parseTimestamp(context, text);
}

using MakeTime = Value (*)(Context& context, int64_t seconds, int64_t nanos);

Value countUnits(Context& context, Value count, int64_t unit, MakeTime make) {
  const int64_t perSecond = kNanosPerSecond / unit;
  const Value whole = count.is(Kind::Double) ? Value::real(std::trunc(count.asDouble())) : count;
  const std::optional<int64_t> units = exactInt(whole);
  if (!units) return make(context, static_cast<int64_t>(kFarOutOfRange), 0);
  const double fraction = count.toDouble() - whole.toDouble();
  return make(context, *units / perSecond,
              *units % perSecond * unit + std::llround(fraction * static_cast<double>(unit)));
}

Value numberIn(Value value) {
  if (value.is(Kind::String)) return readAsNumber(value.asText());
  return value.isNumber() ? value : Value::absent();
}

}  // namespace

Value readAsBool(Value value) {
  if (value.is(Kind::Bool)) return value;
  if (value.is(Kind::String)) {
    const auto isAnyOf = [text = value.asText()](std::string_view word, std::string_view digit) {
      return text == digit || equalIgnoringCase(text, word) ||
             equalIgnoringCase(text, word.substr(0, 1));
    };
    if (isAnyOf("true", "1")) return Value::boolean(true);
    return isAnyOf("false", "0") ? Value::boolean(false) : Value::absent();
  }
  const std::optional<uint64_t> number = exactUint(value);
  return number && *number <= 1 ? Value::boolean(*number == 1) : Value::absent();
}

Value readAsNumber(std::string_view text) {
  if (text.size() > kLongestNumber) return Value::absent();
  text = trimSpaces(text);
  if (const std::optional<int64_t> number = parseInt(text)) return Value::integer(*number);
  if (const std::optional<uint64_t> number = parseUint(text)) return Value::uinteger(*number);
  const std::optional<double> number = parseDouble(text);
  return number && std::isfinite(*number) ? Value::real(*number) : Value::absent();
}

Value readAsTimestamp(Context& context, Value value) {
  if (value.is(Kind::String)) return textToTimestamp(context, value.asText());
  if (!value.isNumber()) return Value::absent();
  const std::optional<int64_t> whole = exactInt(value);
  if (whole && isGuessedMillis(*whole)) {
    return countUnits(context, value, kNanosPerMillisecond, makeTimestamp);
  }
  if (value.is(Kind::Int)) return makeTimestamp(context, value.asInt());
  if (!(std::abs(value.toDouble()) < kFarOutOfRange)) return timestampRangeError(context);
  const Value millis = Value::integer(unixMillisOfAuto(value.toDouble()));
  return countUnits(context, millis, kNanosPerMillisecond, makeTimestamp);
}

Value readAsDuration(Context& context, Value value) {
  return readAsDuration(context, value, kNanosPerSecond);
}

Value readAsTimestamp(Context& context, Value value, int64_t unit) {
  const Value count = numberIn(value);
  return count.isNumber() ? countUnits(context, count, unit, makeTimestamp)
                          : readAsTimestamp(context, value);
}

Value readAsDuration(Context& context, Value value, int64_t unit) {
  const Value count = numberIn(value);
  if (count.isNumber()) return countUnits(context, count, unit, makeDuration);
  if (!value.is(Kind::String)) return Value::absent();
  const Value clock = parseClockDuration(context, trimSpaces(value.asText()));
  return clock.is(Kind::Absent) ? parseDuration(context, value.asText()) : clock;
}

}  // namespace cel
