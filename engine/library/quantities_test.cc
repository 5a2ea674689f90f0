#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Quantities, Reading) {
  expectOutcomes({
      {"['+1.50', '.5', '5.', '007k', '1E', '1E3', '1e-3', '12000u', '-0', '1000E', '1025Ki', "
       "'0.5Ki', '1.0001Ki', '1e30'].map(q, quantity(q))",
       R"(["1500m","500m","5","7k","1E","1e3","1e-3","12m","0","1e21","1025Ki","512","1024102400u","1e30"])"},
      {"['', ' 1', '1 ', '1K', '1ki', '1mi', '1e', '1e1.5', '1.2.3', '--1', '1Gi1', '1e+-1', 'Ei', "
       "'1e2147483648', '1num', '0x10', '1,5'].filter(q, isQuantity(q))",
       "[]"},
      {"['0.0000000001', '-1.9999999991', '1e-2000000000'].map(q, quantity(q))",
       R"(["1n","-2","1e-9"])"},
      {"['8Ei', '-100Ei'].map(q, quantity(q).asInteger())",
       "[9223372036854775807,-9223372036854775807]"},
      {"quantity('2 GB')", R"(error: "2 GB" is not a quantity)"},
      {"type(quantity('1')) == kubernetes.Quantity", "true"},
  });
}

TEST(Quantities, AreExact) {
  expectOutcomes({
      {"quantity('9007199254740993').asInteger()", "9007199254740993"},
      {"[quantity('1e30').add(quantity('1n')).sub(quantity('1e30')), quantity('1').sub(1), "
       "quantity('1n').sub(1000), quantity('999').add(1), quantity('0').sub(quantity('1Ki'))]",
       R"(["1e-9","0","-999999999999n","1k","-1Ki"])"},
      {"quantity('0').add(-9223372036854775808).asInteger()", "-9223372036854775808"},
      {"['9223372036854775807', '9223372036854775808', '1e19', '1.5', '1000m', '1.5Gi', '0']"
       ".map(q, quantity(q).isInteger())",
       "[true,false,false,false,true,true,true]"},
      {"quantity('1500m').asInteger()", "error: cannot convert"},
      {"['700m', '-1e400', '0'].map(q, quantity(q).asApproximateFloat())",
       R"([0.7,"-Infinity",0.0])"},
      {"quantity('1e2000000000').isGreaterThan(quantity('9e1999999999'))", "true"},
      {"quantity('1e2000000000').add(1)", "failure: max_steps"},
      {"(lists.range(20).map(i, quantity('1Ki')) + [quantity('1.024k')]).distinct()", R"(["1Ki"])"},
  });
}

TEST(Quantities, AgreeWithIntegers) {
  expectOutcomes({
      {R"(let ns = [-100000, -1001, -1000, -999, -10, -1, 0, 1, 9, 10, 99, 1000, 1024, 98765, 100001];
          ns.all(a, ns.all(b, ['n', 'm', '', 'Ki', 'E', 'e25'].all(unit,
            cel.bind(p, quantity(string(a) + unit), cel.bind(q, quantity(string(b) + unit),
              p.add(q) == quantity(string(a + b) + unit) &&
              p.sub(q) == quantity(string(a - b) + unit) && quantity('${p.sub(q)}') == p.sub(q) &&
              p.compareTo(q) == math.sign(a - b) && sign(p) == math.sign(a)))))))",
       "true"},
  });
}

}  // namespace
}  // namespace cel::testing
