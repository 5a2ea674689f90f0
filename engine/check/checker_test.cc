#include <array>

#include "engine/testing/expect.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

TEST(Checker, DeducesTypes) {
  const std::initializer_list<Case> cases = {
      {"x", "dyn"},
      {"x + 1", "dyn"},
      {"x * 1.5", "double"},
      {"1 + 1.5", "double"},
      {"size(x) + 1", "int"},
      {"[[], [1]]", "list(list(int))"},
      {"[1, 'a']", "list(dyn)"},
      {"[] + ['a']", "list(string)"},
      {"{'a': [1u]}.a[0]", "uint"},
      {"{'a': 1}.?a", "optional(int)"},
      {"[?optional.of(1)]", "list(int)"},
      {"true ? 1 : 2.5", "dyn"},
      {"true ? timestamp(0) : null", "timestamp"},
      {"{'a': 1}.map(k, k)", "list(string)"},
      {"{'a': 1}.map(k, v, v > 0)", "map(string, bool)"},
      {"['a'].transformMap(i, s, s)", "map(int, string)"},
      {"[1].reduce(x, sum, 0, sum + 0.5)", "dyn"},
      {"let s = 'a'; s.split(s)", "list(string)"},
      {"math.greatest(1, 2)", "int"},
      {"math.greatest(1, 2.0)", "dyn"},
      {"cidr('::/0').ip()", "net.IP"},
  };
  for (const Case& each : cases) EXPECT_EQ(typeOf(each.source), each.outcome) << each.source;
}

TEST(Checker, RejectsWhatCannotWork) {
  expectOutcomes({
      {"1 == 'a'", "invalid: no overload for int == string"},
      {"'a' in [1]", "invalid: no overload for string in list(int)"},
      {"1 + 1u", "invalid: convert one side with int(x) or uint(x)"},
      {"5.5 % 2", "invalid: no overload for double % int"},
      {"1 && true", "invalid: '&&' needs a bool, not int"},
      {"true ? 1 : 'a'", "invalid: the branches of '?' differ in type: int and string"},
      {"(1).a", "invalid: cannot select 'a' from int"},
      {"1.all(x, true)", "invalid: all() needs a list or a map, not int"},
      {"[1].filter(x, x)", "invalid: the condition needs a bool, not int"},
      {"[?1]", "invalid: expected an optional, not int"},
      {"[1].transformMapEntry(i, x, x)", "invalid: expected a map, not int"},
      {"[1].join()", "invalid: no overload for list(int).join()"},
      {"a.B{}", "invalid: unknown message type 'a.B'"},
      {"[1 == 1.0, [1u] != [2], 1 in [1.0], 'a' == null, null != [1]]",
       "[true,true,true,false,true]"},
  });
}

TEST(Checker, KeepsExponentialTypesSmall) {
  EXPECT_LT(typeOf("let a = x;" + repeat("let a = {a: a};", 100) + "a == a ? a : a").size(), 2000);
}

TEST(Names, AVariableHidesATypeButNotAFunction) {
  expectOutcomes({{"[type, type(type) == string, net.IP, has(type), has(int)]",
                   R"(["push",true,1,true,false])"},
                  {"math.abs(math.n)", "1"},
                  {"[2].map(type, type + .math.n)", "[1]"},
                  {"[{'n': 5}].map(math, [math.n, .math.n])", "[[5,-1]]"}},
                 {.document = R"({"type": "push", "net": {"IP": 1}, "math": {"n": -1}})"});
  expectOutcomes({{"[type, net.IP, type(1) == int]", R"(["type","net.IP",true])"},
                  {"`type`", "error: no such variable 'type'"},
                  {"type.name", "error: no such variable 'type'"}});
}

TEST(Names, ResolveFromTheInnermostContainer) {
  const std::array<Declaration, 4> variables{
      {{"a.b.x", &kIntType}, {"a.x", &kIntType}, {"x", &kIntType}, {"a.y", &kDynType}}};
  expectOutcomes(
      {{"[x, .x, a.x, b.x, y.z]", "[1,3,2,1,4]"}, {"z", "invalid: undeclared variable 'z'"}},
      {.document = R"({"a.b.x": 1, "a.x": 2, "x": 3, "a.y": {"z": 4}})",
       .variables = variables,
       .container = "a.b",
       .allowsUndeclared = false});
}

TEST(Checker, UncheckedLeavesErrorsToRunTime) {
  expectOutcomes({{"nothing(1) || true", "true"},
                  {"nothing(1)", "error: no function 'nothing'"},
                  {"1 + 'a'", "error: no overload for int + string"},
                  {"true ? 'a' : 1", R"("a")"}},
                 {.checksTypes = false});
}

}  // namespace
}  // namespace cel::testing
