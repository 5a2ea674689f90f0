#include "engine/analysis/remainder.h"

#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/json/document.h"
#include "engine/library/catalog.h"
#include "engine/proto/make_schema.h"
#include "engine/syntax/diagnostics.h"
#include "engine/testing/evaluate.h"
#include "engine/testing/random_expression.h"
#include "engine/value/containers.h"

namespace cel::testing {
namespace {

// What is left of `source` once the keys of the JSON object `given` are known.
std::string leftOf(std::string_view source, std::string_view given = "{}") {
  static const std::unique_ptr<Schema> kSchema = makeSchema();
  const Environment environment{standardRegistry(), *kSchema};
  const Program program(source, environment, {}, PlanMode::Plain);
  Context context;
  const Value values = json::readText(context.arena(), given);
  std::vector<Knowledge> known;
  for (const Variable& variable : program.variables()) {
    const Value value = findField(context, values, variable.name);
    known.push_back(value.is(Kind::Absent) ? Knowledge()
                                           : Knowledge{Knowledge::State::Given, value});
  }
  return std::string(remainderOf(context, program.checked(), environment, known));
}

TEST(Remainder, LeavesTheStandardFormAsItIs) {
  for (const std::string_view source : {
           "a || b && !c",
           "(a || b) && c",
           "a - (b - c) - d * (e + f) % g",
           "a < b == c",
           "a == (b < c)",
           "-(-a) + -b - -1",
           "!(!a)",
           "-(a + b).c",
           "(a ? b : c) ? (d ? e : f) : g ? h : i",
           "a.?b[?0][c].`d-e`.`in`.if",
           "`a b` + `if` + `type` + .c + size(.d)",
           R"(a == "q\"\\\n\u0000\u202e${x}é" || a == b"\x00\xff\"")",
           R"(f"a${b + "}"}\${c}$")",
           R"(let p = a + 1; let `q r` = p * p; `q r` == b + "\${")",
           "cel.bind(p, a, p + p)",
           "has(a) && has(a.b) && has(a[0])",
           "a.exists(x, x > 1) && a.map(k, v, v + 1) == a.map(x, x > 1, x)",
           "a.reduce(x, n, 0, n + x) + a.fold(k, v, n, n + v)",
           "[?a, 1.0, 2u, null, {?1: b, c: 1e+300}]",
           R"(a > timestamp("2026-01-01") && b in [duration("7d")] && c == ip("::1"))",
           "type(a) == google.protobuf.Timestamp || type == a",
           "proto.hasExt(a, b.c) && proto.getExt(a, b.c)",
           "true && a",
       }) {
    EXPECT_EQ(leftOf(source), source);
  }
}

TEST(Remainder, PutsAnExpressionInTheStandardForm) {
  EXPECT_EQ(leftOf("((a)&&(b&&c))||(d) // note"), "a && b && c || d");
  EXPECT_EQ(leftOf("(a+b)+(c*d)==0x10"), "a + b + c * d == 16");
  EXPECT_EQ(leftOf("a=='it\\'s'||a==r'\\d'"), R"(a == "it's" || a == "\\d")");
  EXPECT_EQ(leftOf("m.has(a.b)"), "has(m.a.b)");
  EXPECT_EQ(leftOf("let n = 5\nlet p = a\np > n"), "let p = a; p > 5");
  EXPECT_EQ(leftOf("math.abs(a) + 1 / 0 + 2 * 3"), "math.abs(a) + 1 / 0 + 6");
  EXPECT_EQ(leftOf("[1.0 / 0.0, 0.0 / 0.0, -0.0, -9223372036854775807 - 1]"),
            R"([double("Infinity"), double("NaN"), -0.0, -9223372036854775808])");
}

TEST(Remainder, WorksOutWhatIsKnown) {
  constexpr std::string_view kRule =
      R"(me.role == "admin" || owner == me.name || team in me.teams)";
  EXPECT_EQ(leftOf(kRule, R"({"me": {"role": "dev", "name": "bob", "teams": ["x"]}})"),
            R"(owner == "bob" || team in ["x"])");
  EXPECT_EQ(leftOf(kRule, R"({"me": {"role": "admin"}})"), "true");
  EXPECT_EQ(leftOf("a + 1 + b + a", R"({"a": 1})"), "2 + b + 1");
  EXPECT_EQ(leftOf("p ? a : q ? b : c", R"({"q": true})"), "p ? a : b");
  EXPECT_EQ(leftOf("l.exists(t, t == team)", R"({"l": ["x"]})"), R"(["x"].exists(t, t == team))");
  EXPECT_EQ(leftOf("n in l.map(x, x * 2)", R"({"l": [1, 2]})"), "n in [2, 4]");
  EXPECT_EQ(leftOf("type(a) == int && has(a) && has(b)", R"({"a": 1})"), "has(b)");
  EXPECT_EQ(leftOf("t > timestamp(now) - duration('1d')", R"({"now": "2026-03-02"})"),
            R"(t > timestamp("2026-03-01T00:00:00Z"))");
}

TEST(Remainder, KeepsEveryFailure) {
  EXPECT_EQ(leftOf("p || a", R"({"p": false})"), "false || a");
  EXPECT_EQ(leftOf("(p || a) && b", R"({"p": false})"), "a && b");
  EXPECT_EQ(leftOf("me.nme == a || b", R"({"me": {"secret": 1}})"), "{}.nme == a || b");
  EXPECT_EQ(leftOf("size(a) == n || b == n", R"({"n": "7"})"),
            R"(size(a) == dyn("7") || b == "7")");
  EXPECT_EQ(leftOf("n.f || a", R"({"n": 1})"), "dyn(1).f || a");
}

TEST(Remainder, KeepsTheMeaningOfThreeArgumentMap) {
  EXPECT_EQ(leftOf("r.map(k, v, [k, v])", R"({"v": false})"),
            "cel.bind(v, false, r.map(k, v, [k, v]))");
  EXPECT_EQ(leftOf("r.map(k, v, p ? k : v)", R"({"p": true})"), "r.map(k, v, true ? k : v)");
  EXPECT_EQ(leftOf("r.map(k, p ? v : w, v)", R"({"p": true})"), "r.map(k, v && true, v)");
  EXPECT_EQ(leftOf("{a: 1}.map(k, v, p ? k : v)", R"({"p": true})"),
            "{a: 1}.transformMap(k, v, k)");
}

TEST(Remainder, RefusesWhatCannotBeWritten) {
  EXPECT_THROW(leftOf("a.matches(p)", R"({"p": "("})"), Failure);
  EXPECT_THROW(leftOf("a in lists.range(n)", R"({"n": 100000})"), Failure);
  EXPECT_THROW(leftOf("a == v", "{\"v\": " + std::string(300, '[') + std::string(300, ']') + "}"),
               Failure);
}

// Two JSON objects, each with some of the random expressions' variables.
std::pair<std::string, std::string> splitVariables(Random& random) {
  std::array<std::string, 2> objects;
  for (const char name : std::string_view("idsblmnx")) {
    const std::string value = random.oneIn(3)
                                  ? random.pick({"0", "-1", "2.0", "false", "true", "\"$\"", "[]",
                                                 "[true]", "{}", "null", R"({"k": [2], "a": 1})"})
                                  : evaluate(std::string(1, name), {.document = kRandomVariables});
    objects.at(random.below(2)) += concat("\"", std::string(1, name), "\": ", value, ", ");
  }
  return {objects[0], objects[1]};
}

std::string outcomeOf(std::string_view source, const std::string& members) {
  const std::string document = "{" + members + "}";
  const std::string outcome = evaluate(source, {.document = document, .mode = PlanMode::Plain});
  return outcome.starts_with("error: ") ? "error" : outcome;
}

TEST(Remainder, HasTheOutcomeOfTheOriginal) {
  int values = 0;
  for (uint64_t seed = 0; seed < 12'000; ++seed) {
    Random random(seed);
    const std::string source =
        randomExpression(random, 1 + static_cast<int>(seed % 3), seed % 4 == 0);
    const auto [given, others] = splitVariables(random);
    const std::string expected = outcomeOf(source, given + others);
    if (expected.starts_with("invalid")) continue;
    const std::string left = leftOf(source, "{" + given + "}");
    ASSERT_EQ(outcomeOf(left, others), expected) << source << "\n" << given << "\n" << left;

    const std::string standard = leftOf(source);
    ASSERT_EQ(outcomeOf(standard, given + others), expected) << source << "\n" << standard;
    ASSERT_EQ(leftOf(standard), standard) << source;
    if (expected != "error") ++values;
  }
  EXPECT_GT(values, 2000);
}

}  // namespace
}  // namespace cel::testing
