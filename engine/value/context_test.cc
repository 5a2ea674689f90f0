#include "engine/value/context.h"

#include <gtest/gtest.h>

#include "engine/base/failure.h"

namespace cel {
namespace {

Context::InterruptCheck countInto(int& polls) {
  return {[](void* count) { return ++*static_cast<int*>(count) < 0; }, &polls};
}

TEST(Allowance, NestsAndGivesBackWhatWasNotSpent) {
  Context context({.maxSteps = 1'000'000, .maxMemoryBytes = 1000});
  {
    const Context::Allowance outer(context, 300'000, 100);
    context.spend(200'000);
    {
      const Context::Allowance inner(context, UINT64_MAX, UINT64_MAX);
      EXPECT_THROW(context.spend(100'001), Failure);
      EXPECT_THROW(context.arena().allocate<char>(101), Failure);
      context.spend(50'000);
      EXPECT_EQ(context.stepsSpent(), 250'000);
    }
    EXPECT_THROW(context.spend(50'001), Failure);
    EXPECT_THROW(context.arena().allocate<char>(101), Failure);
  }
  context.arena().allocate<char>(1000);
  context.spend(750'000);
  EXPECT_THROW(context.spend(1), Failure);
}

TEST(Allowance, PollsAtTheSamePaceWhetherLongOrShort) {
  for (const uint64_t steps : {1'000'000, 1000}) {
    int polls = 0;
    Context context({}, countInto(polls));
    while (context.stepsSpent() < 1'000'000) {
      const Context::Allowance allowance(context, 2 * steps, 0);
      for (uint64_t spent = 0; spent < steps; spent += 100) context.spend(100);
    }
    EXPECT_GE(polls, 4) << steps;
    EXPECT_LE(polls, 5) << steps;
  }
}

}  // namespace
}  // namespace cel
