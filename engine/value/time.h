// Timestamps and durations: their ranges, their arithmetic and how they are read from text.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

inline constexpr int64_t kNanosPerSecond = 1'000'000'000;
inline constexpr int64_t kSecondsPerDay = 86'400;
inline constexpr int64_t kMinTimestampSeconds = -62'135'596'800;  // 0001-01-01T00:00:00Z
inline constexpr int64_t kMaxTimestampSeconds = 253'402'300'799;  // 9999-12-31T23:59:59Z

struct CivilTime {
  int year;
  int month;  // From 1.
  int day;    // From 1.
  int hour;
  int minute;
  int second;
  int dayOfWeek;  // Sunday is 0.
  int dayOfYear;  // From 1.
};

CivilTime toCivil(int64_t unixSeconds);

// Each gives a value of its type, or an error if that would be out of range or unreadable.

// `nanos` may be negative or more than a second.
Value makeTimestamp(Context& context, int64_t seconds, int64_t nanos = 0);
Value makeDuration(Context& context, int64_t seconds, int64_t nanos = 0);
// Unix seconds, with the fraction that the number shows when it is printed.
Value timestampOfSeconds(Context& context, double seconds);
// RFC 3339, SQLite's formats, and what database drivers write: a space for the T, slashes in the
// date, the zone or seconds or time left out, and a zone such as +0100, +02, UTC or +0100 CET.
Value parseTimestamp(Context& context, std::string_view text);
// Numbers with units, such as "1h30m" or "-1.5s". The units are d, h, m, s, ms, us and ns.
Value parseDuration(Context& context, std::string_view text);
// "01:30:00" or "-100:00:00.5". Gives absent for any other form.
Value parseClockDuration(Context& context, std::string_view text);

Value timestampRangeError(Context& context);
Value durationRangeError(Context& context);

// "+05:30", "-08:00" or "05:30", in seconds east of UTC.
std::optional<int> parseUtcOffset(std::string_view text);

}  // namespace cel
