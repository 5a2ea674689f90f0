// Whatever query is put around a cel_filter table, it must give what it gives on the base's rows.
// The oracle is a twin of the base with no indexes, where SQLite tests each term as it is written.
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

std::string randomValue(Random& random) {
  return random.pick({"NULL", "0",    "5",    "5",     "5.0",   "5.5",  "-3",      "10",   "9e999",
                      "''",   "'5'",  "'5'",  "'05'",  "'5.5'", "'10'", "'!'",     "'a'",  "'a'",
                      "'A'",  "'a '", "'ab'", "'Inf'", "'é'",   "x''",  "x'6162'", "x'35'"});
}

std::string replaced(std::string text, char mark, const std::string& with) {
  for (size_t at = 0; (at = text.find(mark, at)) != std::string::npos; at += with.size())
    text.replace(at, 1, with);
  return text;
}

class Tables {
 public:
  explicit Tables(Random& random) {
    run("PRAGMA encoding = " + random.pick({"'UTF-8'", "'UTF-8'", "'UTF-16le'"}));
    run("PRAGMA automatic_index = OFF");
    std::string columns = "id INTEGER PRIMARY KEY";
    for (const std::string_view name : {"a", "b", "c"}) {
      const std::string type = random.pick({"", "TEXT", "TEXT", "INT", "REAL", "BLOB", "UUID"});
      columns +=
          concat(", ", name, " ", type, random.pick({"", "", " COLLATE NOCASE", " COLLATE RTRIM"}));
    }
    run(concat("CREATE TABLE twin(", columns, ", unlisted)"));
    run(concat("CREATE TABLE stored(", columns, ", unlisted)",
               random.oneIn(4) ? " WITHOUT ROWID" : ""));
    for (int index = 0; index < 3; ++index) {
      const std::string key = random.pick({"a", "b", "c", "a, b", "b, unlisted"});
      run(concat("CREATE INDEX i", index, " ON stored(", key,
                 random.pick({"", "", " COLLATE NOCASE"}), ")"));
    }
    run("CREATE TABLE other(n NUMERIC, t TEXT, v, k TEXT COLLATE NOCASE)");
    const auto values = [&] {
      return Random::fill("@, @, @, @)", [&] { return randomValue(random); });
    };
    for (int id = 0; id < 24; ++id) run(concat("INSERT INTO twin VALUES (", id, ", ", values()));
    for (int row = 0; row < 10; ++row) run("INSERT INTO other VALUES (" + values());
    run("INSERT INTO stored SELECT * FROM twin");
    run("CREATE VIEW base AS SELECT * FROM stored");
    run("CREATE VIRTUAL TABLE f USING cel_filter(" + random.pick({"stored", "stored", "base"}) +
        ", id, a, b, c)");
    run("CREATE VIEW computed AS SELECT id, coalesce(c, NULL) AS e FROM twin");
    run("CREATE VIRTUAL TABLE on_computed USING cel_filter(computed)");
  }

  Database& db() { return db_; }
  const std::string& script() const { return script_; }

 private:
  void run(const std::string& sql) {
    script_ += sql + ";\n";
    EXPECT_EQ(db_.run(sql), "") << sql;
  }

  Database db_;
  std::string script_;
};

// Ways to pass a filter that keeps the rows whose id is no multiple of 5. The blob is the text
// id%5!=0.
std::string randomCall(Random& random) {
  return random.pick({"f('id % 5 != 0')", "f(x'69642535213d30')", "f((SELECT 'id % 5 != 0'))",
                      "f('id % 5 != 0 && x == null', 'x', NULL)",
                      R"(f('id % n != m', '{"n": 5}', 'm', 0))",
                      "(SELECT * FROM f('id % 10 != 0') WHERE f = 'id % 10 != 5')"});
}

// Rows come from `$`, each `#` is a column, and each `@` a value.
std::string randomQuery(Random& random) {
  std::string query = random.pick({
      "SELECT id FROM $ AS x WHERE # = @ ORDER BY id",
      "SELECT id FROM $ AS x WHERE # < @ AND id > 5 ORDER BY b DESC, id",
      "SELECT id FROM $ AS x WHERE b < (SELECT n FROM other) ORDER BY b, id",
      "SELECT id FROM $ AS x WHERE # >= @ COLLATE NOCASE ORDER BY id DESC LIMIT 5",
      "SELECT id FROM $ AS x WHERE # BETWEEN @ AND @ ORDER BY id",
      "SELECT id FROM $ AS x WHERE # IN (@, @, @) OR # IS @ OR # IS NULL ORDER BY id",
      "SELECT count(*) FROM $ AS x WHERE a = @ OR b = @",
      "SELECT count(*) FROM $ AS x WHERE id > 2 AND (id = 7 OR (a = @ AND (b = @ OR c > @)))",
      "SELECT id FROM $ AS x WHERE # IN (SELECT ~ FROM other) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE # IN (SELECT ~ COLLATE NOCASE FROM other) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE # IN (SELECT ~ COLLATE RTRIM FROM other) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (a, b) IN (SELECT p.~, q.~ FROM other p, other q) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (id, #) IN (SELECT id, ~ FROM twin, other) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (b, c) IN (VALUES (@, @), (@, @), ('a', 'a')) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (b, c) = (@, @) OR (#, id) > (@, 9) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (a, id) > (@, 9) ORDER BY a, id LIMIT 7",
      "SELECT id FROM $ AS x WHERE (#, #) > (@, @ COLLATE NOCASE) ORDER BY 1",
      "SELECT id FROM $ AS x WHERE (#, # COLLATE RTRIM) <= (@ COLLATE NOCASE, @) ORDER BY 1",
      "SELECT id FROM other CROSS JOIN $ AS x ON (other.~, 1) < (#, 'b' COLLATE RTRIM) ORDER BY 1",
      "SELECT id, other.rowid FROM $ AS x LEFT JOIN other ON # IS NOT NULL AND # = ~ ORDER BY 1, 2",
      "SELECT id, other.rowid FROM $ AS x LEFT JOIN other ON # IS NULL AND # > @ ORDER BY 1, 2",
      "SELECT id FROM $ AS x WHERE # LIKE 'a%' ORDER BY 1",
      "SELECT id FROM $ AS x WHERE # LIKE 'i_f' ESCAPE '!' ORDER BY 1",
      "SELECT id FROM $ AS x WHERE # GLOB 'a*' ORDER BY 1",
      "SELECT id FROM other CROSS JOIN $ AS x ON x.# = other.~ ORDER BY 1",
      "SELECT id FROM other CROSS JOIN $ AS x ON other.~ = x.# ORDER BY 1",
      "SELECT id FROM other LEFT JOIN $ AS x ON other.~ = x.a AND other.~ = x.b ORDER BY 1",
      "SELECT id FROM other CROSS JOIN $ AS x ON x.# < other.~ ORDER BY 1",
      "SELECT id FROM other LEFT JOIN $ AS x ON x.# >= other.t OR x.# = other.v ORDER BY 1",
  });
  query = Random::fill(query, [&] { return randomValue(random); });
  for (char& mark : query) {
    if (mark == '#') mark = "abc"[random.below(3)];
    if (mark == '~') mark = "ntvk"[random.below(4)];
  }
  return query;
}

TEST(OuterQuery, GivesWhatItGivesOnTheBase) {
  int withRows = 0;
  for (uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    Tables tables(random);
    for (int round = 0; round < 80; ++round) {
      const std::string query = randomQuery(random);
      const std::string expected =
          tables.db().run(replaced(query, '$', "(SELECT * FROM twin WHERE id % 5 != 0)"));
      ASSERT_FALSE(expected.starts_with("error")) << expected;
      const std::string filtered = replaced(query, '$', randomCall(random));
      ASSERT_EQ(tables.db().run(filtered), expected) << tables.script() << filtered;
      withRows += expected.empty() || expected == "0" ? 0 : 1;
    }
  }
  EXPECT_GT(withRows, 2500);
}

TEST(OuterQuery, ComparesAnExpressionAsItsViewDoes) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    Tables tables(random);
    // No digits spell infinity.
    ASSERT_EQ(tables.db().run("DELETE FROM other WHERE t = 'Inf'"), "");
    for (const char* shape : {"SELECT id, typeof(e) FROM $ JOIN other ON e = t ORDER BY 1",
                              "SELECT id, e FROM other LEFT JOIN $ ON t = e ORDER BY 1",
                              "SELECT id FROM $ JOIN other ON e = n ORDER BY 1",
                              "SELECT id FROM $ WHERE e IN (SELECT t FROM other) ORDER BY 1",
                              "SELECT id FROM $ WHERE e = @ OR e IN (@, @) ORDER BY 1"}) {
      const std::string query = Random::fill(shape, [&] { return randomValue(random); });
      ASSERT_EQ(tables.db().run(replaced(query, '$', "on_computed('true')")),
                tables.db().run(replaced(query, '$', "computed")))
          << tables.script() << query;
    }
  }
}

TEST(OuterQuery, InsertsWhatItWouldFromTheBase) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    Tables tables(random);
    for (const char* shape : {
             "INSERT INTO ^ SELECT 100 * other.rowid + id, a, b, c, 0 FROM other CROSS JOIN $ AS x "
             "WHERE x.a >= other.n AND id < 24",
             "INSERT INTO ^ SELECT id + 2000, c, a, b, 0 FROM $ AS x WHERE a >= @ UNION ALL "
             "SELECT id + 5000, a, b, c, 0 FROM $ AS y WHERE b IS NOT @",
             "REPLACE INTO ^ SELECT id, b, c, a, 0 FROM (VALUES (1), (2)) CROSS JOIN $ AS x",
         }) {
      const std::string insert = Random::fill(shape, [&] { return randomValue(random); });
      const auto rowsAfter = [&](const std::string& table, const std::string& source) {
        return tables.db().run(concat(replaced(replaced(insert, '^', table), '$', source),
                                      "; SELECT id, quote(a), quote(b), quote(c) FROM ", table,
                                      " ORDER BY id"));
      };
      const std::string expected = rowsAfter("twin", "(SELECT * FROM twin WHERE id % 5 != 0)");
      ASSERT_FALSE(expected.starts_with("error")) << expected;
      ASSERT_EQ(rowsAfter("stored", randomCall(random)), expected) << tables.script() << insert;
    }
  }
}

// The view counts the rows that are read from it.
TEST(OuterQuery, JoinsWithoutReadingTheBaseForEachRow) {
  Database db;
  int reads = 0;
  sqlite3_create_function(
      db.get(), "counted", 1, SQLITE_UTF8 | SQLITE_DETERMINISTIC, &reads,
      [](sqlite3_context* call, int, sqlite3_value** values) {
        ++*static_cast<int*>(sqlite3_user_data(call));
        sqlite3_result_value(call, *values);
      },
      nullptr, nullptr);
  ASSERT_EQ(db.run(R"(
      CREATE TABLE t(n INT, code TEXT UNIQUE);
      INSERT INTO t SELECT value, 'c' || value FROM cel_each('lists.range(300)');
      CREATE VIEW v AS SELECT counted(n) AS e, code FROM t;
      CREATE VIRTUAL TABLE f USING cel_filter(v);)"),
            "");
  const auto readsFor = [&](std::string_view query, std::string_view expected) {
    reads = 0;
    EXPECT_EQ(db.run(query), expected);
    return reads;
  };
  EXPECT_LT(readsFor("SELECT count(*) FROM f('true') JOIN t ON e = t.n", "300"), 300 * 20);
  EXPECT_EQ(
      readsFor("SELECT count(e) FROM t LEFT JOIN f('e + 0 >= x', 'x', 0) USING (code)", "300"),
      300);
  EXPECT_EQ(readsFor("SELECT count(*) FROM f('e + 0 >= 0') WHERE code IN ('c1', 'c2')", "2"), 2);
  EXPECT_EQ(readsFor("SELECT count(*) FROM f('e + 0 >= 0') WHERE code IN (SELECT 'c1')", "1"), 1);
  // One scan needs no copy of the base.
  EXPECT_EQ(readsFor("INSERT INTO t(n) SELECT e FROM f('code == \"c1\"') AS x "
                     "WHERE x.code NOT IN (SELECT 'c2')",
                     ""),
            1);
}

}  // namespace
}  // namespace cel::testing
