#include <array>
#include <thread>

#include "ext/testing/database.h"

namespace cel::testing {
namespace {

// The threads also race to be the first to load the extension and to use each library.
TEST(Threads, ConnectionsShareNothingThatChanges) {
  ASSERT_NE(hostRoutines(), nullptr);
  std::array<std::jthread, 4> threads;
  for (size_t thread = 0; thread < threads.size(); ++thread) {
    threads[thread] = std::jthread([thread] {
      const std::string number = std::to_string(thread);
      for (int round = 0; round < 20; ++round) {
        Database db;
        db.run(
            "CREATE TABLE t AS SELECT json_object('n', value + ?, 's', 'École') AS doc FROM "
            "cel_each('lists.range(20)');"
            "CREATE VIRTUAL TABLE f USING cel_filter(t, doc:json)",
            {number});
        EXPECT_EQ(
            db.run(
                R"(SELECT min(cel_eval('n', doc)), count(*) FROM f('doc.s.lower().matches("^é") &&
                              size(doc.s.words()) == 1 && timestamp(0).getHours("Asia/Tokyo") == 9'))"),
            number + "|20");
        EXPECT_EQ(db.run("SELECT cel_try('1 / 0'), cel_valid('1 +'), cel_cache_clear()"),
                  "NULL|0|4");
      }
    });
  }
}

}  // namespace
}  // namespace cel::testing
