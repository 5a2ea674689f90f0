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

TEST(Time, ReadsTimestamps) {
  expectOutcomes({
      {"['2024-02-29', '2024-02-29T10:00', '2024-02-29 10:00:01.5Z', "
       "'2024-02-29t23:00:00.1234567891 -05:30'].map(t, timestamp(t))",
       R"(["2024-02-29T00:00:00Z","2024-02-29T10:00:00Z","2024-02-29T10:00:01.5Z","2024-03-01T04:30:00.123456789Z"])"},
      {"timestamp('2023-02-29')", "error: cannot read"},
      {"timestamp('2024-00-10')", "error: cannot read"},
      {"timestamp('2024-01-01T24:00:00Z')", "error: cannot read"},
      {"timestamp('2024-01-01T10:00:00Zx')", "error: cannot read"},
      {"timestamp('1.2.2024')", "error: ambiguous"},
      {"timestamp('0001-01-01T00:00:00+00:01')", "error: out of range"},
      {"timestamp(9223372036854775807)", "error: out of range"},
      {"int(timestamp('1969-12-31T23:59:59.5Z'))", "-1"},
  });
}

TEST(Time, Durations) {
  expectOutcomes({
      {"['0', '-1.5h', '.5ms1us1ns', '1µs', '2d', '-9223372036854775808ns'].map(d, duration(d))",
       R"(["0s","-5400s","0.000501001s","0.000001s","172800s","-9223372036.854775808s"])"},
      {"duration('1')", "error: cannot read"},
      {"duration('1h 2m')", "error: cannot read"},
      {"duration('9223372036854775808ns')", "error: out of range"},
      {"duration('99999999999999999999999d')", "error: out of range"},
      {"duration('100000d') + duration('100000d')", "error: out of range"},
      {"timestamp('2400-01-01') - timestamp('2000-01-01')", "error: out of range"},
      {"timestamp(0) - duration('1ns')", R"("1969-12-31T23:59:59.999999999Z")"},
  });
}

TEST(Time, Zones) {
  expectOutcomes({
      {"['2024-03-31T00:59:59Z', '2024-03-31T01:00:00Z'].map(t, "
       "timestamp(t).getHours('Europe/Berlin'))",
       "[1,3]"},
      {"['Africa/Cairo', 'Asia/Almaty', '+05:45', 'UTC'].map(z, timestamp('2024-07-01 "
       "12:00').getHours(z))",
       "[15,17,17,12]"},
      {"['2024-12-31 23:00'.getDate('+02:00'), '2024-12-31'.getDayOfYear(), "
       "'2024-12-31'.getMonth()]",
       R"(["2025-01-01",366,11])"},
      {"timestamp(0).getHours('Mars/Olympus')", "error: unknown time zone 'Mars/Olympus'"},
      {"timestamp(0).getHours('localtime')", "error: unknown time zone"},
      {"timestamp(0).getHours('/usr/share/zoneinfo/UTC')", "error: unknown time zone"},
      {"timestamp(0).getHours('Europe/../UTC')", "error: unknown time zone"},
      {"timestamp(0).getHours('Europe')", "error: unknown time zone"},
      {"timestamp('2024-01-01T1:00:00Z').getHours('-5:00')", "20"},
      {"'soon'.getHours()", "error: cannot read"},
  });
}

}  // namespace
}  // namespace cel::testing
