#include "engine/base/arena.h"

#include <gtest/gtest.h>

#include <string_view>
#include <utility>

namespace cel {
namespace {

TEST(Arena, ReturnsToAFixedFirstChunk) {
  Arena arena(Arena::kNoLimit, 100);
  const size_t reserved = arena.reservedBytes();
  const char* first = arena.allocate<char>(100);
  EXPECT_EQ(arena.reservedBytes(), reserved);
  arena.allocate<char>(1);
  const size_t grown = arena.reservedBytes();
  EXPECT_GT(grown, reserved);
  arena.allocate<char>(5'000'000);

  arena.reset();
  EXPECT_EQ(arena.reservedBytes(), reserved);
  EXPECT_EQ(arena.used(), 0);
  EXPECT_EQ(arena.allocate<char>(100), first);
  arena.allocate<char>(1);
  EXPECT_EQ(arena.reservedBytes(), grown);
}

TEST(Arena, MovesWithoutMovingItsObjects) {
  Arena kept;
  std::string_view text;
  {
    Arena scratch(1000);
    text = scratch.copy(std::string_view("tea"));
    kept = std::move(scratch);
  }
  EXPECT_EQ(text, "tea");
  EXPECT_EQ(kept.used(), 3);
  EXPECT_EQ(kept.limit(), 1000);
  EXPECT_TRUE(kept.extend(text.data() + text.size(), 1));
}

#if defined(CEL_POISONS_ARENAS)
// The number of bytes from `start` that may be touched.
size_t usableFrom(const char* start) {
  size_t count = 0;
  while (__asan_address_is_poisoned(start + count) == 0) ++count;
  return count;
}

TEST(Arena, PoisonsAllButLivingObjects) {
  Arena arena;
  const char* start = arena.allocate<char>(5);
  EXPECT_EQ(usableFrom(start), 5);
  ASSERT_TRUE(arena.extend(start + 5, 20));
  EXPECT_EQ(usableFrom(start), 25);
  arena.shorten(start + 25, 14);
  EXPECT_EQ(usableFrom(start), 11);

  const Arena::Mark mark = arena.mark();
  arena.allocate<char>(30);
  arena.release(mark);
  EXPECT_EQ(usableFrom(start), 11);
  arena.allocate<char>(30);
  arena.keep();
  arena.release(mark);
  EXPECT_EQ(usableFrom(start), 41);

  arena.reset();
  EXPECT_EQ(usableFrom(start), 0);
}

TEST(Arena, PoisonsAFirstChunkThatItReturnsTo) {
  Arena arena(Arena::kNoLimit, 64);
  const char* start = arena.allocate<char>(60);
  EXPECT_EQ(usableFrom(arena.allocate<char>(60)), 60);
  arena.reset();
  EXPECT_EQ(usableFrom(start), 0);
}
#endif

}  // namespace
}  // namespace cel
