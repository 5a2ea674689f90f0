#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Sets, UseEquality) {
  expectOutcomes({
      {"[sets.contains([1], []), sets.contains([], [1]), sets.intersects([], []), "
       "sets.equivalent([1], [1.0, 2])]",
       "[true,false,false,false]"},
      {"sets.intersects(lists.range(50).map(i, ip('10.0.0.' + string(i))), [ip('10.0.0.49')])",
       "true"},
  });
}

}  // namespace
}  // namespace cel::testing
