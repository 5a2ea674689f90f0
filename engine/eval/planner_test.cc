#include "engine/testing/expect.h"
#include "engine/testing/random_expression.h"

namespace cel::testing {
namespace {

TEST(Planner, OptimizingAndTracingChangeNoOutcome) {
  Options options{.document = kRandomVariables};
  int values = 0;
  for (uint64_t seed = 0; seed < 20'000; ++seed) {
    Random random(seed);
    const std::string source = randomExpression(random, 1 + static_cast<int>(seed % 3), true);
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
