// How SQLite's date functions read a REAL.
#pragma once

#include <cmath>
#include <cstdint>

namespace cel {

inline constexpr int64_t kJulianMillisAtUnixEpoch = 210'866'760'000'000;
inline constexpr double kMillisPerDay = 86'400'000;

// As the 'auto' modifier does: a Julian day number if it can be one, or else Unix seconds.
inline int64_t unixMillisOfAuto(double number) {
  constexpr double kEndOfJulianDays = 5'373'484.5;
  if (number >= 0 && number < kEndOfJulianDays) {
    return std::llround(number * kMillisPerDay) - kJulianMillisAtUnixEpoch;
  }
  return static_cast<int64_t>(std::floor(number * 1000 + 0.5));
}

inline double julianDayOf(int64_t unixSeconds) {
  return static_cast<double>(unixSeconds * 1000 + kJulianMillisAtUnixEpoch) / kMillisPerDay;
}

}  // namespace cel
