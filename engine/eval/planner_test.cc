#include "engine/testing/expect.h"
#include "engine/testing/random.h"

namespace cel::testing {
namespace {

std::string randomExpression(Random& random, int depth) {
  if (depth == 0 || random.oneIn(6)) {
    return random.oneIn(2)
               ? random.pick({"i", "d", "s", "b", "l", "m", "n", "x", "m.k", "l[0]", "missing"})
               : "dyn(" +
                     random.pick({"0", "2", "-3", "1u", "2.0", "0.5", "9223372036854775807",
                                  "9007199254740992.0", "0.0/0.0", "true", "false", "null", "'a'",
                                  "'ab'", "b'a'", "[1, 2.0]", "{'k': 2}", "timestamp(5)"}) +
                     ")";
  }
  const std::string pattern =
      random.pick({"@ + @",
                   "@ - @",
                   "@ * @",
                   "@ / @",
                   "@ % @",
                   "@ + @ - @ + @ + @ - @",
                   "@ == @",
                   "@ != @",
                   "@ < @",
                   "@ >= @",
                   "@ <= 2",
                   "@ > 0.5",
                   "@ == 'a'",
                   "@ < 'ab'",
                   "@ * 2.0",
                   "@ - 1",
                   "@ && @",
                   "@ || @ || @",
                   "!@",
                   "-@",
                   "@ ? @ : @",
                   "@ in [@, @]",
                   "@ in [1, 2u, 'a', null, 9007199254740993, 5, 6, 7, 8, 9]",
                   "[@, @][@]",
                   "{'k': @}.k",
                   "@.?k.orValue(@)",
                   "has(@.k)",
                   "size(@)",
                   "string(@)",
                   "double(@)",
                   "cel.bind(x, @, [x, @])",
                   "[@, @].map(x, @)",
                   "l.exists(x, @)",
                   "l.reduce(x, n, @, @)",
                   "f\"${@}\"",
                   "type(@)",
                   "@.startsWith(@)"});
  return "dyn(" + Random::fill(pattern, [&] { return randomExpression(random, depth - 1); }) + ")";
}

TEST(Planner, OptimizingAndTracingChangeNoOutcome) {
  Options options{
      .document =
          R"({"i": 2, "d": 1.5, "s": "ab", "b": true, "l": [1, "a", 2.5], "m": {"k": 1}, "n": null, "x": 4})"};
  int values = 0;
  for (uint64_t seed = 0; seed < 20'000; ++seed) {
    Random random(seed);
    const std::string source = randomExpression(random, 1 + static_cast<int>(seed % 3));
    const auto outcomeIn = [&](PlanMode mode) {
      options.mode = mode;
      return evaluate(source, options);
    };
    const std::string plain = outcomeIn(PlanMode::Plain);
    ASSERT_EQ(outcomeIn(PlanMode::Optimized), plain) << source;
    ASSERT_EQ(outcomeIn(PlanMode::Traced), plain) << source;
    if (!plain.starts_with("error") && !plain.starts_with("invalid")) ++values;
  }
  EXPECT_GT(values, 5000);
}

TEST(Planner, FoldsConstantsAndBuildsSets) {
  std::string numbers = "[0";
  for (int i = 1; i < 2000; ++i) numbers += ", " + std::to_string(i * 2) + " + 1";
  Options options{.document = R"({"x": 3999})", .limits = {.maxSteps = 20}};
  EXPECT_EQ(evaluate("x in " + numbers + "]", options), "true");
  options.mode = PlanMode::Plain;
  EXPECT_TRUE(evaluate("x in " + numbers + "]", options).starts_with("failure"));
}

TEST(Planner, LeavesCostlyConstantsToTheLimits) {
  expectOutcomes({{"size(lists.range(5000))", "failure: max_steps"},
                  {"true || size(lists.range(2000000000)) > 0", "true"}},
                 {.limits = {.maxSteps = 1000}});
}

}  // namespace
}  // namespace cel::testing
