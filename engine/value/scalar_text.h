// Writes scalars as text without allocating.
#pragma once

#include <array>
#include <string_view>

#include "engine/value/value.h"

namespace cel {

// Each result views this object, and is valid until its next call.
class ScalarText {
 public:
  // What `string()` gives for a bool, number, timestamp or duration; "null" for null.
  std::string_view of(Value value);

  // The shortest text that reads back as `number`, and as a double: "2.0" rather than "2".
  std::string_view jsonDouble(double number);

 private:
  std::string_view upTo(const char* end) const {
    return {buffer_.data(), static_cast<size_t>(end - buffer_.data())};
  }
  char* begin() { return buffer_.data(); }
  char* end() { return buffer_.data() + buffer_.size(); }

  std::string_view shortestDouble(double number, double firstScientific);
  std::string_view timestamp(Timestamp time);
  std::string_view duration(int64_t nanos);

  std::array<char, 40> buffer_{};
};

// "NaN", "Infinity" or "-Infinity".
std::string_view nonFiniteName(double number);

}  // namespace cel
