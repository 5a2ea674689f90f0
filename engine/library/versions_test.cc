#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Versions, Reading) {
  expectOutcomes({
      {"['0.0.0', '1.2.3-0a.-', '1.2.3+01.b-', '1.2.3-a-b+c'].all(v, isSemver(v))", "true"},
      {"['1.2.3.4', '1.2.03', '1.2.3-', '1.2.3-01', '1.2.3-a..b', '1.2.3+', '1.2.3+a+b', '+1.2.3', "
       "'1.2.3-é', '1..3', '18446744073709551616.0.0'].filter(v, isSemver(v))",
       "[]"},
      {"['v2', '00.010', 'v1.2.003-rc+5'].map(v, semver(v, true))",
       R"(["2.0.0","0.10.0","1.2.3-rc+5"])"},
      {"['v', '1.', '1.2-rc', '1+a', 'vv1', 'V1', '1.2.3.4'].filter(v, isSemver(v, true))", "[]"},
      {"semver('v1.2.3')", "error: semver(x, true) would read it"},
      {"semver('9223372036854775808.0.0').major()", "error: out of range for int"},
  });
}

TEST(Versions, Order) {
  expectOutcomes({
      {"let vs = ['0.9.9', '1.0.0-2', '1.0.0-10', '1.0.0-B', '1.0.0-a', '1.0.0-a.1', '1.0.0-a.b', "
       "'1.0.0-a-', '1.0.0', '1.0.10', '1.2.0'].map(v, semver(v));"
       "vs.all(i, a, vs.all(j, b, a.compareTo(b) == math.sign(i - j) && (a == b) == (i == j)))",
       "true"},
      {"lists.range(20).map(i, semver('1.0.0+' + string(i))).distinct()", R"(["1.0.0+0"])"},
      {"dyn(semver('1.0.0')).isLessThan(dyn(quantity('1')))", "error: no overload"},
  });
}

}  // namespace
}  // namespace cel::testing
