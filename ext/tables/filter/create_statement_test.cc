// What we read from CREATE statements must be what SQLite's PRAGMAs say.
#include "ext/tables/filter/create_statement.h"

#include <algorithm>

#include "engine/base/concat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) text += concat(text.empty() ? "" : separator, part);
  return text;
}

std::string describe(const sql::IndexOutline& index) {
  std::vector<std::string> keys;
  for (const sql::IndexKey& key : index.keys) {
    keys.push_back(concat(key.column.empty() ? "?" : key.column, " ",
                          key.collation.empty() ? "BINARY" : key.collation));
  }
  return concat(joined(keys, ","), "|", index.isUnique ? 1 : 0, "|", index.isPartial ? 1 : 0);
}

std::string indexesByPragma(Database& db) {
  return db.run(R"(
      SELECT (SELECT group_concat(coalesce(name, '?') || ' ' || coll)
              FROM pragma_index_xinfo(list.name) WHERE key), "unique", partial
      FROM pragma_index_list('t') AS list ORDER BY 1)");
}

TEST(CreateStatement, OfATable) {
  for (const char* create : {
           "CREATE TABLE t(a, b)",
           R"(CREATE TABLE "t" /* (x, */ ("a,b" DECIMAL(10, 2) DEFAULT ',' UNIQUE, -- unique, (
                [primary] TEXT CHECK ([primary] IN ('unique', ')')), 'it''s' AS (1 + (2))))",
           "CREATE TABLE t(key TEXT CONSTRAINT k PRIMARY KEY ON CONFLICT FAIL, checked, unique1)",
           R"(CREATE TABLE t(a ANY, strict INT, CONSTRAINT "unique" PRIMARY KEY(a DESC, strict)
                UNIQUE ("strict" COLLATE NOCASE), FOREIGN KEY (a) REFERENCES u(b))
              strict, without rowid)",
           "CREATE TABLE t AS SELECT 1 AS [a b], 2 + 2",
       }) {
    Database db;
    ASSERT_EQ(db.run(create), "");
    const sql::TableOutline table =
        sql::readCreateTable(db.run("SELECT sql FROM sqlite_master WHERE name = 't'"));
    EXPECT_EQ(joined(table.columns, ";"), db.run("SELECT name FROM pragma_table_xinfo('t')"));
    EXPECT_EQ(concat(table.hasRowid ? 0 : 1, "|", table.isStrict ? 1 : 0),
              db.run("SELECT wr, strict FROM pragma_table_list('t')"));
    std::vector<std::string> indexes;
    for (const sql::IndexOutline& index : table.constraints) indexes.push_back(describe(index));
    std::sort(indexes.begin(), indexes.end());
    EXPECT_EQ(joined(indexes, ";"), indexesByPragma(db)) << create;
  }
}

TEST(CreateStatement, OfAnIndex) {
  for (const char* create : {
           "CREATE INDEX i ON t(a)",
           R"(CREATE UNIQUE INDEX "(" ON t((a) DESC, 'b' COLLATE NOCASE ASC) WHERE a IN (1, 2))",
           "CREATE INDEX i ON t(lower(a), a + b, (a ->> 'k') COLLATE RTRIM, [b])",
       }) {
    Database db;
    ASSERT_EQ(db.run(concat("CREATE TABLE t(a, b); ", create)), "");
    EXPECT_EQ(describe(sql::readCreateIndex(create)), indexesByPragma(db));
  }
}

TEST(CreateStatement, TellsWhichKeyIsTheRowid) {
  const auto rowidOf = [](std::string_view columns) {
    return Database().run(concat("CREATE TABLE t(", columns, R"();
        INSERT INTO t VALUES (7, 0); CREATE VIRTUAL TABLE f USING cel_filter(t, a);
        SELECT rowid = 7 FROM f)"));
  };
  EXPECT_EQ(rowidOf("a integer PRIMARY KEY AUTOINCREMENT, b"), "1");
  EXPECT_EQ(rowidOf("a INTEGER, b, PRIMARY KEY(A DESC)"), "1");
  EXPECT_EQ(rowidOf("a INTEGER PRIMARY KEY DESC, b"), "0");
  EXPECT_EQ(rowidOf("a INT PRIMARY KEY, b"), "0");
  EXPECT_EQ(rowidOf("a INTEGER, b, PRIMARY KEY(a, b)"), "0");
}

}  // namespace
}  // namespace cel::testing
