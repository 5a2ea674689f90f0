// What ends a compilation or an evaluation at once. An ordinary error is a Value instead
// (error.h), which `&&` and `||` may absorb; nothing absorbs a Failure.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/base/limits.h"

namespace cel {

class Failure : public std::runtime_error {
 public:
  enum class Cause : uint8_t {
    BadData,  // The row's input is unreadable, or its result has no form in the output.
    Misuse,   // The caller is at fault, whatever the row.
    Limit,
    Interrupt,
  };

  Failure(Cause cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}

  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

[[noreturn]] void throwBadData(const std::string& message);
[[noreturn]] void throwMisuse(const std::string& message);
// `subject` exceeded the setting `name`, which is `limit`.
[[noreturn]] void throwLimit(std::string_view subject, std::string_view name, uint64_t limit);
[[noreturn]] void throwValueTooDeep();

// To call on entering a value that `depth` others enclose.
inline void checkValueDepth(int depth) {
  if (depth >= kMaxValueDepth) throwValueTooDeep();
}

}  // namespace cel
