#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Conversions, Numbers) {
  expectOutcomes({
      {"[int(-2.9), int('+5'), int(5u), uint(0.9), double('-1e3'), double('inf')]",
       R"([-2,5,5,0,-1000.0,"Infinity"])"},
      {"int(9223372036854775808.0)", "error: out of range for int"},
      {"int(0.0 / 0.0)", "error: out of range"},
      {"uint(-0.5)", "error: out of range for uint"},
      {"int('1.0')", R"(error: cannot convert "1.0" to int)"},
      {"int(' 1')", "error: cannot convert"},
      {"double('1,5')", "error: cannot convert"},
      {"double('1e999')", "error: out of range"},
      {"[1.0, 100000.0, 1e6, 0.0001, 0.00001, -1.0 / 0.0].map(x, string(x))",
       R"(["1","100000","1e+06","0.0001","1e-05","-Inf"])"},
      {"double('-0x1.8p3')", "-12.0"},
      {"double('0x10')", "error: cannot convert"},
      {"bool('yes')", "error: cannot convert"},
      {R"(string(b'\xc3'))", "error: invalid UTF-8"},
  });
}

}  // namespace
}  // namespace cel::testing
