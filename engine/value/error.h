// An error that is a value. It records its ingredients, and its text is built only if it is shown.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>

#include "engine/value/value.h"

namespace cel {

class Context;

struct Error {
  using Describer = std::string (*)(Context& context, std::span<const Value> details);

  static constexpr uint32_t kNoOffset = std::numeric_limits<uint32_t>::max();

  // Each placeholder takes the next detail: {} shows it, {type} names its type, and {text} inserts
  // a string without quotes.
  const char* pattern = nullptr;
  Describer describer = nullptr;  // In place of a pattern.
  std::span<const Value> details;
  uint32_t offset = kNoOffset;  // In the expression's source.
};

// Valid until the context is reset.
std::string describe(Context& context, const Error& error);

// Gives an error that has no position yet the position `offset`.
inline Value locate(Value value, uint32_t offset) {
  if (value.isError() && value.asError().offset == Error::kNoOffset) {
    value.asError().offset = offset;
  }
  return value;
}

}  // namespace cel
