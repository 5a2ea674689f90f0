#include "engine/check/registry.h"

#include <gtest/gtest.h>

#include <string>
#include <utility>
#include <vector>

#include "engine/base/failure.h"

namespace cel {
namespace {

Value run(Context& /*context*/, Arguments /*arguments*/) { return Value::null(); }

std::unique_ptr<Prepared> prepareNothing(Context& /*context*/, std::string_view /*text*/) {
  return nullptr;
}

Function declare(std::string_view signature, Intrinsic intrinsic = Intrinsic::None,
                 PreparedArgument prepared = {}) {
  Function function;
  function.name = "f";
  function.intrinsic = intrinsic;
  function.prepared = prepared;
  function.overloads = {{signature, run}};
  return function;
}

// Without the start of the message, which names the declaration.
std::string problemWith(std::vector<Function> functions) {
  try {
    const Registry registry({{"test", std::move(functions), {"geo.Point"}}});
    return "";
  } catch (const Failure& failure) {
    const std::string message = failure.what();
    EXPECT_TRUE(message.starts_with("bad declaration of 'f' as '")) << message;
    return message.substr(message.find("': ") + 3);
  }
}

TEST(Registry, RefusesBadSignatures) {
  const std::vector<std::pair<std::string_view, std::string_view>> cases{
      {"geo.Point.(list(A), optional(number)...) -> A", ""},
      {"(strng) -> int", "unknown type 'strng'"},
      {"(int) -> geo.Piont", "unknown type 'geo.Piont'"},
      {"(a) -> int", "unknown type 'a'"},
      {"(optional) -> int", "unknown type 'optional'"},
      {"(int int) -> int", "expected ')' before 'int) -> int'"},
      {"(...) -> int", "a type's name is missing"},
      {"(int)", "expected '->' at the end"},
      {"(int) -> int!", "unexpected '!'"},
      {"f(int) -> int", "a declared signature leaves the name out"},
      {"(A, B, C, D, E) -> int", "it has more than 4 type parameters"},
  };
  for (const auto& [signature, problem] : cases) {
    EXPECT_EQ(problemWith({declare(signature)}), problem) << signature;
  }
}

TEST(Registry, RefusesWhatCannotRun) {
  Function function = declare("(int) -> int");
  function.overloads[0].run = nullptr;
  EXPECT_EQ(problemWith({function}), "it has no implementation");
  function.intrinsic = Intrinsic::Index;
  EXPECT_EQ(problemWith({function}), "");
  function.cost = {0};
  EXPECT_EQ(problemWith({function}), "it costs no step");
  function.overloads.clear();
  EXPECT_EQ(problemWith({function}), "it has no overload");
  EXPECT_EQ(problemWith({declare("(int) -> int", Intrinsic::None, {0, prepareNothing})}),
            "its prepared argument is not a string");
}

TEST(Registry, RefusesDuplicates) {
  EXPECT_EQ(problemWith({declare("(list(A)) -> int"), declare("(list(dyn)) -> bool")}),
            "it repeats f(list(A)) -> int");
  EXPECT_EQ(problemWith({declare("(dyn, dyn) -> dyn"), declare("(A, A) -> A")}),
            "it repeats f(dyn, dyn) -> dyn");
  EXPECT_EQ(problemWith({declare("(A, A) -> A"), declare("(dyn, dyn) -> dyn")}), "");
  EXPECT_EQ(problemWith({declare("(list(A)) -> int"), declare("(list(int)) -> int"),
                         declare("list(A).() -> int")}),
            "");
}

TEST(Registry, RefusesOverloadsOfOneCallThatDisagree) {
  const Function contains = declare("(string, string) -> bool", Intrinsic::Contains);
  EXPECT_EQ(problemWith({contains, declare("(int...) -> bool")}),
            "its intrinsic differs from that of f(string, string) -> bool");
  EXPECT_EQ(problemWith({contains, declare("(int) -> bool"), declare("int.(int) -> bool")}), "");

  const Function matches =
      declare("(string, string) -> bool", Intrinsic::None, {1, prepareNothing});
  EXPECT_EQ(problemWith({matches, declare("(bytes, string) -> bool")}),
            "its prepared argument differs from that of f(string, string) -> bool");
}

}  // namespace
}  // namespace cel
