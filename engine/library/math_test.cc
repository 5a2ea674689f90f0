#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Math, Edges) {
  expectOutcomes({
      {"[math.greatest(1), math.least(1, 1.0), math.greatest([1u, -2])]", "[1,1,1]"},
      {"math.greatest([])", "error: an empty list"},
      {"math.least([1, 'a'])", "error: expected a number, not string"},
      {"math.least(1.0, 0.0 / 0.0)", "error: NaN"},
      {"math.abs(-9223372036854775808)", "error: overflow"},
      {"[math.sign(0u), math.sign(-3), math.round(-2.5), math.sqrt(-1)]", R"([0,-1,-3.0,"NaN"])"},
      {"[math.bitShiftLeft(1, 63), math.bitShiftLeft(1u, 64)]", "[-9223372036854775808,0]"},
      {"math.bitShiftRight(1, -1)", "error: the shift -1 is negative"},
  });
}

}  // namespace
}  // namespace cel::testing
