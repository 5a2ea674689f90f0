#include <string>

#include "engine/base/concat.h"
#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(NamedFormats, TakeAndRefuse) {
  // Each gives the texts on which the format is wrong.
  const auto misjudged = [](std::string_view name, std::string_view good, std::string_view bad) {
    const std::string source = concat("let f = format.named('", name,
                                      "').value(); let long = lists.range(63).map(i, 'a').join();",
                                      "[", good, "].filter(t, f.validate(t).hasValue()) + [", bad,
                                      "].filter(t, !f.validate(t).hasValue())");
    expectOutcomes({{source, "[]"}});
  };
  misjudged("dns1123Label", "'0', 'a-b', long", "'', 'A', '-a', 'a-', 'a.b', 'a_b', long + 'a'");
  misjudged("dns1035Label", "'a0'", "'', '0a'");
  misjudged("dns1123Subdomain", "'a.0-b', long + long",
            "'a.', '.a', 'a-.b', [long, long, long, long].join('.')");
  misjudged("dns1123LabelPrefix", "'a-', 'a--', 'a'", "'-', '-a-', ''");
  misjudged("qualifiedName", "'A_b.c', 'a.b/C'",
            "'', '/a', 'a/', 'A/b', 'a/b/c', '_a', long + 'a'");
  misjudged("labelValue", "'', 'A.b'", "'a.', 'é', long + 'a'");
  misjudged("uuid", "'0123456789ABCDEF0123456789abcdef', '01234567-89ab-cdef-0123-456789abcdef'",
            "'', '0123456789ABCDEF0123456789abcde', '01234567--89ab-cdef-0123-456789abcdef'");
  misjudged("byte", "'YQ==', 'YWI=', '+/+/'", "'', 'YQ', 'Y===', 'YQ==YQ==', '-_-_'");
  misjudged("date", "'2024-02-29', '0000-01-01'",
            "'2026-02-29', '2026-1-01', '2026-13-01', '2026-01-01 '");
  misjudged("datetime", "'2026-03-02t23:59:59.5z', '2026-03-02T00:00:00-05:30'",
            "'2026-03-02', '2026-03-02T10:00:00', '2026-03-02T24:00:00Z', '2026-03-02T10:00:00.Z'");
}

TEST(NamedFormats, SayEachProblem) {
  expectOutcomes({
      {"format.dns1123Label().validate('a.' + lists.range(62).map(i, 'a').join())",
       R"(["must be no more than 63 characters","must not contain dots"])"},
      {"format.qualifiedName().validate('/').value().map(p, p.substring(0, 24))",
       R"(["prefix part must be non-","name part must be non-em","name part must consist o"])"},
      {"format.uri().validate('a')", R"(["parse \"a\": invalid URI for request"])"},
      {"[format.named('UUID').hasValue(), format.date() == format.datetime(), format.byte()]",
       R"([false,false,"byte"])"},
  });
}

}  // namespace
}  // namespace cel::testing
