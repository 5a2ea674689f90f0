#pragma once

#include <string>
#include <string_view>

namespace cel::testing {

inline std::string repeat(std::string_view text, size_t count) {
  std::string repeated;
  for (size_t i = 0; i < count; ++i) repeated += text;
  return repeated;
}

}  // namespace cel::testing
