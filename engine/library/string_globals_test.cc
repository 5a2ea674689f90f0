#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(StringGlobals, Edges) {
  expectOutcomes({
      {"substr('abc', 2, 1)", "error: the start index 2 is after the end 1"},
      {"[trim_prefix('ab', 'b'), trim_suffix('ab', 'abc'), trim('  ')]", R"(["ab","ab",""])"},
      {"format('{}{}', 1)", "error: more placeholders than values"},
      {"format('{ {} }', '{}')", R"("{ {} }")"},
  });
}

}  // namespace
}  // namespace cel::testing
