#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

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
