// Over random schemas, messy rows and random filters, what is pushed down must lose no row that a
// full scan finds.
#include <array>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

constexpr std::array<std::string_view, 3> kColumns{"a", "b", "c"};

std::string randomTime(Random& random) {
  return random.pick({
      "'2024-03-02'",
      "'2024-03-01 23:30-02:00'",
      "'2024-03-03T00:30:00+23:00'",
      "'2024-03-02T00:00:00.5Z'",
      "'2024/03/02 01:30'",
      "'2024/03/01 23:30-0200'",
      "'2023/12/31'",
      "'2025/01/01'",
      "'2023-12-31 23:00 -01'",
      "'2025-01-01'",
      "' 2024-03-02 '",
      "char(10) || '1709337600'",
      "'2024-03-02 02:30:00 +0100 CET m=+0.5'",
      "'1709337600'",
      "'1709343000000'",
      "'2025000000'",
      "'9999999999999'",
      "'0000000005'",
      "'0001709337600'",
      "'1000000000'",
      "1709337600",
      "1709337600.0004",
      "1709337600000",
      "1709343000000.0",
      "1709337600000000",
      "1709337600000000000",
      "'1709337600000000'",
      "253402300799",
      "253402300800",
      "5000",
      "2460371.5",
  });
}

std::string randomFlag(Random& random) {
  return random.pick({"0", "1", "1.0", "'0'", "'1'", "'t'", "'F'", "'tRuE'", "'FALSE'", "'yes'"});
}

std::string randomNumericText(Random& random) {
  return random.pick({"'5'", "'5.0'", "' 5'", "'+5 '", "'10'", "'0.55e1'", "'.1'", "'-3'", "'007'",
                      "'9007199254740993'", "'18446744073709551615'", "'4.99999999999999999999'",
                      "'1e999'", "'0x5'"});
}

std::string randomOddValue(Random& random) {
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
                      "x''",
                      "x'61'",
                      "x'ff'",
                      "'2024'",
                      "'null'",
                      "'[5]'"});
}

// A column that holds one sort of value is searched for fewer spellings.
using MakeValue = std::string (*)(Random&);

std::string randomSqlValue(Random& random) {
  constexpr std::array<MakeValue, 5> kSorts{randomOddValue, randomOddValue, randomTime, randomFlag,
                                            randomNumericText};
  return kSorts[random.below(kSorts.size())](random);
}

std::vector<std::string> randomContents(Random& random) {
  constexpr std::array<MakeValue, 4> kSorts{randomSqlValue, randomSqlValue, randomTime, randomFlag};
  const MakeValue make = kSorts[random.below(kSorts.size())];
  std::vector<std::string> values(random.oneIn(3) ? 3 : 40);
  for (std::string& value : values) value = make(random);
  return values;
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

std::string randomTimestamp(Random& random) {
  return random.pick({"timestamp('2024-03-02')", "timestamp('2024-03-02T01:30:00Z')",
                      "timestamp('2024-01-01')", "timestamp('2023-12-31')",
                      "timestamp('2025-01-01')", "timestamp(5)", "timestamp(1000000000)",
                      "timestamp(2025000000)", "timestamp(253402300.8)",
                      "timestamp('9999-12-31T23:59:59Z')"});
}

std::string randomConstant(Random& random) {
  if (random.oneIn(4)) return randomTimestamp(random);
  if (random.oneIn(8)) return random.pick({"true", "false"});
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
                      "[5]",
                      "duration('5s')"});
}

std::string randomFilter(Random& random, int depth) {
  if (depth > 0 && random.oneIn(2)) {
    return Random::fill(random.pick({"(@ && @)", "(@ || @)", "!(@)"}),
                        [&] { return randomFilter(random, depth - 1); });
  }
  const std::string subject = random.pick({"a", "a", "b", "b", "c", "c", "doc.k", "doc.o.l[0]",
                                           "doc", "timestamp(a)", "timestamp(doc.k)"});
  std::string test = random.pick(
      {"# == @", "# == @", "# != @", "# < @", "# <= @", "# > @", "@ <= #", "(# >= @ && # < @)",
       "# in [@, @, @]", "#.startsWith(@)", "(# && true)", "!#", "(# ? @ == @ : true)", "@ in #",
       "# in {true: 0, 5: 0, 'a': 0}", "# in [0, 1, 2, 3, 4, 5.5, 7, 10, 11u, @]",
       "# in [0, 1, 2, 3, 4, 5, 6, 7, 8].map(h, timestamp(1709337600 + h * 1800))"});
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
    std::string listed = random.pick({"doc", "doc:json"});
    for (const std::string_view column : kColumns) {
      const std::string type =
          random.oneIn(2) ? ""
                          : random.pick({":bool", ":int", ":uint", ":double", ":string", ":bytes",
                                         ":timestamp", ":timestamp", ":timestamp(ms)",
                                         ":timestamp(us)", ":timestamp(ns)", ":duration", ":json"});
      listed += concat(", ", column, type);
    }
    run("CREATE VIRTUAL TABLE f USING cel_filter(base, id, " + listed + ")");
  }

  Database& db() { return db_; }
  const std::string& script() const { return script_; }

 private:
  void run(const std::string& sql) {
    script_ += sql + ";\n";
    EXPECT_EQ(db_.run(sql), "") << sql;
  }

  void createTable(const std::string& name, const std::string& shape, size_t firstId) {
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
      std::string key = random_.pick({"a", "b", "c", "a", "b", "c", "a, b", "CAST(a AS REAL)",
                                      "doc ->> '$.k'", "json_extract(doc, '$.o.l[0]')"});
      key += random_.pick({"", "", " COLLATE NOCASE", " DESC"});
      run(concat("CREATE INDEX ", name, index, " ON ", name, "(", key, ")"));
    }
    const std::array contents{randomContents(random_), randomContents(random_),
                              randomContents(random_)};
    for (size_t id = firstId; id < firstId + 40; ++id) {
      std::string row = concat(id, ", ", randomDocument(random_));
      for (const auto& values : contents) row += ", " + values[id % values.size()];
      run(concat("INSERT INTO ", name, " VALUES (", row, ")"));
    }
  }

  Random& random_;
  Database db_;
  std::string script_;
  bool isUnion_ = false;
};

// cel_match cannot be told of a column's affinity, so the full scan is the table's own, with the
// filter hidden from the analysis in a list.
TEST(Pushdown, GivesTheRowsOfAFullScan) {
  int withRows = 0;
  int pushed = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Schema schema(random);
    const auto planOf = [&](const std::string& filter) {
      return schema.db().run("SELECT cel_plan('f', ?)", {filter});
    };
    const auto rowsOf = [&](const std::string& filter) {
      return schema.db().run("SELECT id FROM f(?) ORDER BY id", {filter});
    };
    for (int round = 0; round < 80; ++round) {
      const std::string filter = randomFilter(random, 2);
      const std::string plan = planOf(filter);
      if (plan.find("no overload") != std::string::npos ||
          plan.find("needs a bool") != std::string::npos) {
        continue;  // A typed column does not fit its test.
      }
      const std::string hidden = "[" + filter + "].filter(holds, holds).size() == 1";
      ASSERT_EQ(planOf(hidden).find('?'), std::string::npos) << hidden;
      const std::string expected = rowsOf(hidden);
      ASSERT_FALSE(expected.starts_with("error")) << expected;
      ASSERT_EQ(rowsOf(filter), expected) << schema.script() << filter << "\n" << plan;
      withRows += expected.empty() ? 0 : 1;
      pushed += plan.find("WHERE") == std::string::npos ? 0 : 1;
    }
  }
  EXPECT_GT(withRows, 2000);
  EXPECT_GT(pushed, 2000);
}

}  // namespace
}  // namespace cel::testing
