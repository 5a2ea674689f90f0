// Over random schemas, messy rows and random filters, cel_filter must give the rows of a full scan.
#include <array>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

constexpr std::array<std::string_view, 3> kColumns{"a", "b", "c"};

std::string randomSqlValue(Random& random) {
  return random.pick({"NULL",
                      "0",
                      "1",
                      "5",
                      "5.0",
                      "5.5",
                      "-3",
                      "10",
                      "9007199254740993",
                      "9007199254740992.0",
                      "9e999",
                      "''",
                      "'5'",
                      "'5.0'",
                      "' 5'",
                      "'10'",
                      "'!'",
                      "'a'",
                      "'A'",
                      "'a '",
                      "'ab'",
                      "'aB'",
                      "'b'",
                      "'@'",
                      "'_'",
                      "'é'",
                      "'Ā'",
                      "'😀'",
                      "char(65533)",
                      "'a' || char(0) || 'b'",
                      "'true'",
                      "'FALSE'",
                      "x''",
                      "x'61'",
                      "x'ff'",
                      "'2024'",
                      "'2024-03-02'",
                      "'2024-03-01 23:30-02:00'",
                      "'2024-03-03T00:30:00+23:00'",
                      "'2024-03-02T00:00:00.5Z'",
                      "1709337600",
                      "1709337600.0004",
                      "2460371.5",
                      "'null'"});
}

std::string randomDocument(Random& random) {
  if (random.oneIn(8))
    return random.pick(
        {"NULL", "'null'", "'[1]'", "'{}'", R"('{"\u006b": 5}')", R"('{"k": "a", "k": 5}')"});
  return Random::fill(R"('{"k": @, "o": {"l": [@]}}')", [&] {
    return random.pick({"null",
                        "true",
                        "false",
                        "0",
                        "1",
                        "5",
                        "5.0",
                        "0.55e1",
                        "0.1",
                        "9007199254740993",
                        "18446744073709551615",
                        R"("5")",
                        R"("a")",
                        R"("A")",
                        R"("\u0061b")",
                        R"("a\u0000b")",
                        R"("é")",
                        R"("\ud800")",
                        R"("2024-03-02")",
                        "1709337600",
                        "[]",
                        "{}"});
  });
}

std::string randomConstant(Random& random) {
  return random.pick({"null",
                      "true",
                      "false",
                      "0",
                      "1",
                      "5",
                      "5u",
                      "5.0",
                      "5.5",
                      "0.1",
                      "10",
                      "9007199254740992",
                      "9007199254740993",
                      "9007199254740992.0",
                      "18446744073709551615u",
                      "1.0/0.0",
                      "0.0/0.0",
                      "''",
                      "'5'",
                      "'5.0'",
                      "'10'",
                      "'2024'",
                      "'!'",
                      "'a'",
                      "'A'",
                      "'ab'",
                      "'@'",
                      "'é'",
                      "'Ā'",
                      "'😀'",
                      R"('\ufffd')",
                      R"('a\x00b')",
                      "'true'",
                      "b'a'",
                      "b''",
                      "[]",
                      "timestamp('2024-03-02')",
                      "timestamp('2024-03-02T01:30:00Z')",
                      "timestamp(5)",
                      "duration('5s')"});
}

std::string randomFilter(Random& random, int depth) {
  if (depth > 0 && random.oneIn(2)) {
    return Random::fill(random.pick({"(@ && @)", "(@ || @)", "!(@)"}),
                        [&] { return randomFilter(random, depth - 1); });
  }
  const std::string subject = random.pick({"a", "a", "b", "b", "c", "c", "doc.k", "doc.o.l[0]",
                                           "doc", "timestamp(a)", "timestamp(doc.k)"});
  std::string test =
      random.pick({"# == @", "# == @", "# != @", "# < @", "# <= @", "# > @", "@ <= #",
                   "(# >= @ && # < @)", "# in [@, @, @]", "#.startsWith(@)", "(# && true)"});
  while (test.find('#') != std::string::npos) test.replace(test.find('#'), 1, subject);
  return Random::fill(test, [&] { return "dyn(" + randomConstant(random) + ")"; });
}

class Schema {
 public:
  explicit Schema(Random& random) : random_(random) {
    run("PRAGMA encoding = " + random.pick({"'UTF-8'", "'UTF-8'", "'UTF-16le'", "'UTF-16be'"}));
    const std::string shape =
        random.pick({"table", "table", "without rowid", "strict", "view", "union"});
    isUnion_ = shape == "union";
    if (isUnion_ || shape == "view") {
      createTable("one", shape, 0);
      createTable("two", shape, 100);
      run(std::string("CREATE VIEW base AS SELECT * FROM one") +
          (isUnion_ ? " UNION ALL SELECT * FROM two" : ""));
    } else {
      createTable("base", shape, 0);
    }
    std::string listed;
    for (const std::string_view column : kColumns) {
      const std::string type = random.oneIn(2)
                                   ? ""
                                   : random.pick({":bool", ":int", ":uint", ":double", ":string",
                                                  ":bytes", ":timestamp", ":duration", ":json"});
      listed += ", " + std::string(column) + type;
      arguments_ += ", '" + std::string(column) + type + "', " + std::string(column);
    }
    run("CREATE VIRTUAL TABLE f USING cel_filter(base, id, doc:json" + listed + ")");
    run("CREATE TABLE other(n NUMERIC, t TEXT, v)");
    for (int row = 0; row < 6; ++row)
      run(Random::fill("INSERT INTO other VALUES (@, @, @)",
                       [&] { return randomSqlValue(random); }));
  }

  Database& db() { return db_; }
  const std::string& script() const { return script_; }
  // SQLite's own answers about a union of unlike columns depend on its plan.
  bool isUnion() const { return isUnion_; }
  std::string fullScan() const {
    return "(SELECT * FROM base WHERE cel_match(?1, 'doc:json', doc" + arguments_ + "))";
  }

 private:
  void run(const std::string& sql) {
    script_ += sql + ";\n";
    EXPECT_EQ(db_.run(sql), "") << sql;
  }

  void createTable(const std::string& name, const std::string& shape, int firstId) {
    // In some plans SQLite turns a union's integers into reals if its first column is REAL.
    const std::string_view real = isUnion_ ? "INT" : "REAL";
    std::string sql = "CREATE TABLE " + name + "(id INTEGER PRIMARY KEY, doc TEXT";
    for (const std::string_view column : kColumns) {
      sql +=
          ", " + std::string(column) + " " +
          (shape == "strict" ? "ANY" : random_.pick({"", "TEXT", "INT", real, "NUMERIC", "BLOB"}));
      sql += random_.pick({"", "", " COLLATE NOCASE", " COLLATE RTRIM"});
    }
    run(sql + ") " + (shape == "strict" || shape == "without rowid" ? shape : ""));
    for (int index = 0; index < 4; ++index) {
      std::string key =
          random_.pick({"a", "b", "c", "a, b", "doc ->> '$.k'", "json_extract(doc, '$.o.l[0]')"});
      key += random_.pick({"", "", " COLLATE NOCASE", " DESC"});
      run(concat("CREATE INDEX ", name, index, " ON ", name, "(", key, ")"));
    }
    for (int id = firstId; id < firstId + 40; ++id) {
      const std::string document = randomDocument(random_);
      run(concat("INSERT INTO ", name, " VALUES (", id, ", ", document,
                 Random::fill(", @, @, @)", [&] { return randomSqlValue(random_); })));
    }
  }

  Random& random_;
  Database db_;
  std::string script_;
  std::string arguments_;
  bool isUnion_ = false;
};

// With `%` where the rows come from.
std::string randomQuery(Random& random) {
  const std::string query = random.pick(
      {"SELECT id FROM % AS x WHERE a = @ ORDER BY id",
       "SELECT id FROM % AS x WHERE b < @ AND id > 5 ORDER BY b DESC, id",
       "SELECT id FROM % AS x WHERE a >= @ COLLATE NOCASE ORDER BY id DESC LIMIT 5",
       "SELECT id FROM % AS x WHERE a IN (@, @, @) OR c IS @ OR b IS NULL ORDER BY id",
       "SELECT count(*) FROM % AS x WHERE a = @ OR b = @",
       "SELECT id FROM % AS x WHERE a IN (SELECT n FROM other) ORDER BY 1",
       "SELECT id FROM % AS x WHERE b IN (SELECT v FROM other) ORDER BY 1",
       "SELECT id FROM % AS x WHERE (a, id) > (@, 9) ORDER BY a, id LIMIT 7",
       "SELECT id FROM other CROSS JOIN % AS x ON x.a = other.n ORDER BY 1",
       "SELECT id FROM other CROSS JOIN % AS x ON x.b < other.n ORDER BY 1",
       "SELECT id FROM other LEFT JOIN % AS x ON x.c >= other.t OR x.a = other.v ORDER BY 1"});
  return Random::fill(query, [&] { return randomSqlValue(random); });
}

TEST(Filter, GivesTheRowsOfAFullScan) {
  int withRows = 0;
  int pushed = 0;
  for (uint64_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    Schema schema(random);
    for (int round = 0; round < 120; ++round) {
      const std::string filter = randomFilter(random, 2);
      const std::string query = round % 3 == 0 && !schema.isUnion()
                                    ? randomQuery(random)
                                    : "SELECT id FROM % ORDER BY id";
      const auto rowsFrom = [&](const std::string& source) {
        return schema.db().run(std::string(query).replace(query.find('%'), 1, source), {filter});
      };
      const std::string plan = schema.db().run("SELECT cel_plan('f', ?)", {filter});
      if (plan.find("no overload") != std::string::npos ||
          plan.find("needs a bool") != std::string::npos)
        continue;
      const std::string expected = rowsFrom(schema.fullScan());
      ASSERT_FALSE(expected.starts_with("error")) << expected;
      ASSERT_EQ(rowsFrom("f(?1)"), expected) << schema.script() << query << "\n"
                                             << filter << "\n"
                                             << plan;
      withRows += expected.empty() ? 0 : 1;
      pushed += plan.find("WHERE") == std::string::npos ? 0 : 1;
    }
  }
  EXPECT_GT(withRows, 4000);
  EXPECT_GT(pushed, 4000);
}

}  // namespace
}  // namespace cel::testing
