#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Format, Verbs) {
  expectOutcomes({
      {"'%d %d %x %X %o %b %b 5%%'.format([-1, 2.5, -255, 'é', 8u, 5, true])",
       R"("-1 2.5 -ff C3A9 10 101 1 5%")"},
      {"'%f %.0f %.1e %f'.format([1, 2.5, 12345.0, -1.0 / 0.0])",
       R"("1.000000 2 1.2e+04 -Infinity")"},
      {"'%s %s %s'.format([1e23, 1e-7, {'b': [null, b'x'], 10: 1.0, 9: duration('1s')}])",
       R"("100000000000000000000000 0.0000001 {10: 1, 9: 1s, b: [null, x]}")"},
      {"'%q'.format([1])", "error: unknown format verb '%q'"},
      {"'100%'.format([])", "error: ends before its verb"},
      {"'%.f'.format([1])", "error: bad precision"},
      {"'%s %s'.format([1])", "error: index 1 out of range"},
      {"'%x'.format([1.5])", "error: the format verb %x does not take double"},
  });
}

TEST(Format, TakesWholeDoublesAsIntegers) {
  expectOutcomes(
      {{"'%x %o %b %X'.format([255.0, -8.0, 5.0, 1e19])", R"("ff -10 101 8AC7230489E80000")"}});
}

}  // namespace
}  // namespace cel::testing
