// The ways in which programs store bools, numbers and times in a database that has no such types.
// These read any value. Whether a value may be read so is for readings.h to say.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/value/context.h"
#include "engine/value/value.h"

namespace cel {

// Each gives a value of its type, or absent if `value` is not of a form that it reads. Those with a
// context may give an error instead, which says what is wrong with the value.

// 0 and 1, and as text 0, 1, f, t, false and true in any letter case.
Value readAsBool(Value value);

// A finite decimal with any spaces around it, of the type that it would have in JSON.
Value readAsNumber(std::string_view text);

// Text as timestamp() reads it, or of 10 or 13 digits. An integer is Unix seconds, or milliseconds
// if it is past the year 9999. Any other number is a Julian day if it can be one.
Value readAsTimestamp(Context& context, Value value);
// Text as duration() reads it or as 01:30:00, or a number of seconds.
Value readAsDuration(Context& context, Value value);

// The same where a number, or numeric text, is known to count units of so many nanoseconds.
Value readAsTimestamp(Context& context, Value value, int64_t unit);
Value readAsDuration(Context& context, Value value, int64_t unit);

// The largest integer that is read as milliseconds without a unit.
inline constexpr int64_t kMaxGuessedMillis = 9'999'999'999'999;

}  // namespace cel
