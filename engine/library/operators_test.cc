#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Operators, CheckForOverflow) {
  expectOutcomes({
      {"9223372036854775807 + 1", "error: integer overflow in 9223372036854775807 + 1"},
      {"-9223372036854775808 / -1", "error: overflow"},
      {"-9223372036854775808 % -1", "error: overflow"},
      {"-(-9223372036854775808)", "error: overflow"},
      {"1u - 2u", "error: overflow in 1u - 2u"},
      {"4294967296u * 4294967296u", "error: overflow"},
      {"1u / 0u", "error: division by zero"},
      {"[-7 / 2, 1 / 0.0, 3u * 0.5, 0.5 - 1, 0u / 18446744073709551615u]",
       R"([-3,"Infinity",1.5,-0.5,0])"},
      {"dyn(1) + dyn(1u)", "error: no overload for int + uint"},
  });
}

}  // namespace
}  // namespace cel::testing
