// Seeded choices for property tests, the same with every standard library.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

#include "engine/base/bytes.h"

namespace cel::testing {

class Random {
 public:
  explicit Random(uint64_t seed) : state_(mixHash(1, seed)) {}

  uint64_t bits() { return mixHash(0, state_ += 0x9E3779B97F4A7C15U); }
  size_t below(size_t limit) { return bits() % limit; }
  bool oneIn(size_t count) { return below(count) == 0; }

  std::string pick(std::initializer_list<std::string_view> choices) {
    return std::string(choices.begin()[below(choices.size())]);
  }

  // `pattern` with each `@` replaced by what `make` gives, from left to right.
  template <typename Make>
  static std::string fill(std::string_view pattern, Make make) {
    std::string text;
    for (const char character : pattern)
      text += character == '@' ? make() : std::string(1, character);
    return text;
  }

  // A JSON document with awkward strings, numbers, keys and spacing; with `isJson5`, in that
  // dialect.
  std::string json(int depth, bool isJson5);

 private:
  std::string jsonString(bool isJson5);
  std::string jsonScalar(bool isJson5);
  std::string jsonSpace(bool isJson5);

  uint64_t state_;
};

}  // namespace cel::testing
