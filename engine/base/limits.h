#pragma once

#include <cstdint>

namespace cel {

struct Limits {
  uint64_t maxExpressionBytes = 100'000;
  // A step is tuned to take at most about 20 ns, so the default is about a second.
  uint64_t maxSteps = 50'000'000;
  uint64_t maxMemoryBytes = uint64_t{256} << 20U;
};

// Fixed, because they size the stack: together they fit in 512 KiB.
inline constexpr int kMaxExpressionDepth = 250;
inline constexpr int kMaxValueDepth = 1000;

}  // namespace cel
