#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Lists, Reshaping) {
  expectOutcomes({
      {"[[1, 2].slice(2, 2), [1, [2, [3, [4]]]].flatten(2), [[1]].flatten(0), lists.range(-1)]",
       "[[],[1,2,3,[4]],[[1]],[]]"},
      {"[1, 2].slice(1, 3)", "error: slice(1, 3) are out of range for a list of size 2"},
      {"[1, 2].slice(2, 1)", "error: out of range"},
      {"[1].flatten(-1)", "error: the depth -1 is negative"},
      {"[1, 'a', 1u, [1], [1.0], null, null].distinct()", R"([1,"a",[1],null])"},
  });
}

TEST(Lists, Ordering) {
  expectOutcomes({
      {"[2u, 0.0 / 0.0, -1, 1.5].sort()", R"([-1,1.5,2,"NaN"])"},
      {"[9007199254740993, 9007199254740992.0, 9007199254740991].sort()",
       "[9007199254740991,9007199254740992.0,9007199254740993]"},
      {"[1, 'a'].sort()", "error: cannot order int against string"},
      {"[[1]].max()", "error: cannot order list"},
      {"[].min()", "error: an empty list"},
      {"[[].isSorted(), [2, 1].isSorted(), [1].indexOf(2), [1, 1].lastIndexOf(1.0)]",
       "[true,false,-1,1]"},
  });
}

TEST(Lists, Sum) {
  expectOutcomes({
      {"[[].sum(), [1u, 2u].sum(), [1u, 0.5].sum(), [duration('1s'), duration('2s')].sum()]",
       R"([0,3,1.5,"3s"])"},
      {"[9223372036854775807, 1].sum()", "error: overflow"},
      {"[1, null].sum()", "error: cannot add null to int"},
      {"dyn(['a']).sum()", "error: needs numbers or durations"},
  });
}

TEST(Lists, EmptySumIsTheZeroOfItsType) {
  expectOutcomes({
      {"[[1].filter(x, false).sum(), [1.5].filter(x, false).sum(), dyn([]).sum(), "
       "[duration('1s')].filter(x, false).sum()]",
       R"([0,0.0,0,"0s"])"},
      {"type([1u].filter(x, false).sum()) == uint", "true"},
  });
}

TEST(Lists, Includes) {
  expectOutcomes({
      {"[[1, 2].includes(2.0), [].includes(1), [[1]].includes([1]), [1].includes([1]), "
       "'a'.includes('a'), {'a': 1}.includes('a')]",
       "[true,false,true,false,true,false]"},
  });
}

}  // namespace
}  // namespace cel::testing
