#include "engine/base/two_way_search.h"

#include <gtest/gtest.h>

#include <random>
#include <string>

namespace cel {
namespace {

TEST(TwoWaySearch, AgreesWithThePlainSearch) {
  std::mt19937 random(1);
  const auto word = [&](size_t longest, size_t letters) {
    std::string text(random() % (longest + 1), ' ');
    for (char& letter : text) letter = "ab\xE9"[random() % letters];
    return text;
  };
  for (size_t i = 0; i < 100'000; ++i) {
    const std::string text = word(40, 2 + i % 2);
    const std::string part = word(9, 2 + i % 2);
    ASSERT_EQ(twoWaySearch(text, part), text.find(part)) << part << " in " << text;
  }
}

TEST(TwoWaySearch, FindsALongPartThatNearlyMatchesEverywhere) {
  const std::string half(1'000'000, 'a');
  EXPECT_EQ(twoWaySearch(half + half + half + "b" + half, half + "b" + half), 2 * half.size());
}

}  // namespace
}  // namespace cel
