#include "engine/base/failure.h"
#include "engine/testing/expect.h"
#include "engine/value/table.h"

namespace cel::testing {
namespace {

TEST(Arena, RefusesTheFirstByteOverItsLimit) {
  Arena arena(10'000);
  for (int i = 0; i < 100; ++i) arena.allocate<char>(100);
  EXPECT_THROW(arena.allocate<char>(1), Failure);
  arena.reset();
  EXPECT_THROW(arena.allocate<Value>(UINT64_MAX / 8), Failure);
  arena.charge(9'999);
  EXPECT_THROW(arena.allocate<char>(2), Failure);
}

TEST(Arena, GivesBackALargeChunkAndKeepsASmallOne) {
  Arena arena;
  arena.allocate<char>(50'000'000);
  arena.reset();
  EXPECT_EQ(arena.reservedBytes(), 0);
  const char* first = arena.allocate<char>(100);
  arena.reset();
  EXPECT_EQ(arena.allocate<char>(100), first);
}

TEST(Arena, ReleasesToAMarkUnlessSomethingWasKept) {
  Arena arena;
  arena.allocate<char>(8);
  const Arena::Mark mark = arena.mark();
  arena.allocate<char>(8);
  arena.release(mark);
  EXPECT_EQ(arena.used(), 8);
  arena.allocate<char>(8);
  arena.keep();
  arena.release(mark);
  EXPECT_EQ(arena.used(), 16);
}

TEST(Context, SpendsExactlyItsSteps) {
  Context context({.maxSteps = 250'000});
  for (int i = 0; i < 250; ++i) context.spend(1000);
  EXPECT_THROW(context.spend(1), Failure);
  context.reset();
  EXPECT_THROW(context.spend(UINT64_MAX), Failure);
}

#ifndef NDEBUG
TEST(ValueDeathTest, AnAccessorRequiresItsKind) {
  EXPECT_DEATH(Value::integer(1).asText(), "hasRightKind");
  EXPECT_DEATH(Value::string("1").asInt(), "hasRightKind");
}
#endif

TEST(Table, KeepsInsertionOrderAsItGrows) {
  Context context;
  Table& table = Table::create(context);
  for (int i = 1000; i > 0; --i)
    ASSERT_TRUE(table.insert(context, Value::integer(i), Value::integer(-i)));
  EXPECT_FALSE(table.insert(context, Value::uinteger(7)));
  EXPECT_EQ(table.entries()[1].key.asInt(), 999);
  EXPECT_EQ(table.find(context, Value::real(500)).asInt(), -500);
  EXPECT_FALSE(table.contains(context, Value::real(500.5)));
}

TEST(Compare, NumbersAcrossTypes) {
  expectOutcomes({
      {"[1 == 1u, 1 == 1.0, -1 < 0u, 18446744073709551615u > 9223372036854775807]",
       "[true,true,true,true]"},
      {"9007199254740993 == 9007199254740992", "false"},
      {"9007199254740993 == 9007199254740992.0", "true"},
      {"cel.bind(n, 0.0 / 0.0, [n == n, n != n, n < 1, n >= 1, [n] == [n]])",
       "[false,true,false,false,false]"},
      {R"([dyn(1) == "1", dyn(null) == false, dyn([]) == {}, {1: 2, 3: 4} == {3u: 4.0, 1u: 2}])",
       "[false,false,false,true]"},
  });
}

TEST(Compare, HashingAgreesWithEquality) {
  expectOutcomes({
      {"sets.contains(lists.range(20).map(i, 9007199254740993 + 4 * i), [9007199254740992.0])",
       "true"},
      {"sets.contains(lists.range(20).map(i, 1e18 + 1024 * i), [1000000000000000001])", "true"},
      {"sets.contains(lists.range(20).map(i, [{i: 1, -1: 0}]), [[{-1: -0.0, 7u: 1.0}]])", "true"},
      {"size(lists.range(100000).map(i, 4000000000000000000 + i).distinct())", "100000"},
  });
}

}  // namespace
}  // namespace cel::testing
