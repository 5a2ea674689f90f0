// An error that is a value. It records its ingredients, and its text is built only if it is shown.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>

#include "engine/value/value.h"

namespace cel {

class Context;

// A describer with data of its own, for what is not a value. It lives in an arena.
class Explainer {
 public:
  virtual std::string explain(Context& context, std::span<const Value> details) const = 0;

 protected:
  ~Explainer() = default;
};

struct Error {
  using Describer = std::string (*)(Context& context, std::span<const Value> details);

  static constexpr uint32_t kNoOffset = std::numeric_limits<uint32_t>::max();

  // Each placeholder takes the next detail: {} shows it, {type} names its type, and {text} inserts
  // a string without quotes.
  const char* pattern = nullptr;
  Describer describer = nullptr;  // In place of a pattern.
  std::span<const Value> details;
  uint32_t offset = kNoOffset;  // In the expression's source.
  bool isAboutInput = false;    // It is in a value that the host gave, so it has no position.
  const Explainer* explainer = nullptr;  // In place of both a pattern and a describer.
};

// Valid until the context is reset.
std::string describe(Context& context, const Error& error);

// Gives an error that has no position yet the position `offset`.
inline Value locate(Value value, uint32_t offset) {
  if (value.isError() && value.asError().offset == Error::kNoOffset &&
      !value.asError().isAboutInput) {
    value.asError().offset = offset;
  }
  return value;
}

}  // namespace cel
