// A filter with a context and named values must give the rows for which cel_match is 1 with the
// same, and cel_skipped those for which it meets an error.
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

std::string randomSqlValue(Random& random) {
  return random.pick({"NULL", "0", "1", "5", "5.0", "5.5", "'5'", "'a'", "'A'", "'ab'", "'true'",
                      "''", "x'61'", "'2024-03-02'", "'2024-03-01 23:30-02:00'", "1709337600",
                      R"('["a", 5]')", R"('{"k": 5}')"});
}

std::string randomJson(Random& random) {
  return random.pick({"null", "true", "false", "1", "5", "5.0", R"("5")", R"("a")", R"("A")", "[]",
                      R"(["a", 5, null])", R"({"a": 1, "k": "a"})", R"("2024-03-02")"});
}

std::string randomFilter(Random& random, int depth) {
  if (depth > 0 && !random.oneIn(3)) {
    return Random::fill(random.pick({"(@ && @)", "(@ || @)", "(@ || @)", "!(@)", "(@ ? @ : @)"}),
                        [&] { return randomFilter(random, depth - 1); });
  }
  std::string test = random.pick(
      {"# == @", "# == @", "# != @", "# < @", "@ <= #", "# in @", "# in [@, @]", "@ in #",
       "#.startsWith(@)", "@.exists(i, i == #)", "@.all(i, i != #)", "@ == @", "(@ && true)",
       "has(me.z)", "# > now - duration('1d')", "# == @ + 1", "[@].exists(i, # >= i)"});
  const std::string column = random.pick({"a", "b", "c", "doc.k"});
  if (const size_t at = test.find('#'); at != std::string::npos) test.replace(at, 1, column);
  return Random::fill(test, [&] {
    return random.pick({"me.p", "me.q", "me.z", "top", "x", "x", "dyn(y)"});
  });
}

std::string randomTable(Random& random) {
  std::string sql =
      Random::fill("CREATE TABLE t(id INTEGER PRIMARY KEY, doc JSON, a @, b @, c @);", [&] {
        return random.pick({"", "TEXT", "INT", "TEXT COLLATE NOCASE"});
      });
  sql +=
      "CREATE INDEX by_a ON t(a); CREATE INDEX by_b ON t(b); CREATE INDEX by_k ON t(doc ->> 'k');";
  for (int id = 0; id < 30; ++id) {
    sql += concat("INSERT INTO t VALUES (", id, R"(, '{"k": )", randomJson(random), "}'");
    sql += Random::fill(", @, @, @);", [&] { return randomSqlValue(random); });
  }
  return sql + "CREATE VIRTUAL TABLE f USING cel_filter(t, id, doc, a:string, b, c);";
}

std::string randomValues(Random& random) {
  // The key `b` must lose to the column.
  std::string values = Random::fill(R"('{"me": {"p": @, "q": @}, "top": @, "b": @}')",
                                    [&] { return randomJson(random); });
  values += ", 'x', " + randomSqlValue(random);
  values += concat(", 'y", random.pick({"", ":int", ":string", ":bool", ":json"}), "', ");
  return values + randomSqlValue(random) + ", 'now:timestamp', '2024-03-02 12:00'";
}

TEST(Values, GiveTheRowsOfAFullScan) {
  int withRows = 0;
  int withErrors = 0;
  int pushed = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    Database db;
    const std::string script = randomTable(random);
    ASSERT_EQ(db.run(script), "");
    // cel_match cannot be told that a column has TEXT affinity, so those are left to the filter.
    const bool hasUntypedText = db.run(
                                    "SELECT count(*) FROM pragma_table_info('t') WHERE name IN "
                                    "('b', 'c') AND type = 'TEXT'") != "0";
    for (int round = 0; round < 50; ++round) {
      const std::string filter = randomFilter(random, 2);
      const std::string values = randomValues(random);
      const std::string plan = db.run(concat("SELECT cel_plan('f', ?, ", values, ")"), {filter});
      if (plan.find("no overload") != std::string::npos) continue;
      const auto ids = [&](const std::string& source, const std::string& text) {
        return db.run(concat("SELECT id FROM ", source, " ORDER BY id"), {text});
      };
      const std::string trace = concat(script, "\n", filter, "\n", values, "\n", plan);
      const std::string found = ids(concat("f(?, ", values, ")"), filter);
      ASSERT_FALSE(found.starts_with("error")) << found << trace;
      // Nothing can be pushed down from within string().
      ASSERT_EQ(found, ids(concat("f(?, ", values, ")"), concat("string(", filter, ") == 'true'")))
          << trace;
      withRows += found.empty() ? 0 : 1;
      pushed += plan.find("WHERE") == std::string::npos ? 0 : 1;
      if (hasUntypedText) continue;

      const std::string call =
          concat("(?, ", values, ", 'doc:json', doc, 'a:string', a, 'b', b, 'c', c)");
      ASSERT_EQ(found, ids("t WHERE cel_match" + call, filter)) << trace;
      const std::string skipped = ids(concat("cel_skipped('f', ?, ", values, ")"), filter);
      ASSERT_EQ(skipped, ids(concat("t WHERE cel_error", call, " IS NOT NULL"), filter)) << trace;
      withErrors += skipped.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(withRows, 800);
  EXPECT_GT(withErrors, 200);
  EXPECT_GT(pushed, 1000);
}

}  // namespace
}  // namespace cel::testing
