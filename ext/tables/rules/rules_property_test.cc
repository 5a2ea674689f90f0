// Holds cel_rules to a join with cel_match. Two connections edit one file at random, and make each
// edit both to the table and to an ordinary table beside it.
#include <array>
#include <cstdio>
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

class Generator {
 public:
  explicit Generator(uint64_t seed) : random_(seed) {}

  Random& random() { return random_; }

  std::string rule() {
    if (random_.oneIn(40)) return random_.pick({"a", "m.a", "b ? a : false", "let x = a; x"});
    if (random_.oneIn(12)) {
      return concat("let v = ", path(), "; let k = ", constant(), "; v == k && ", condition(1));
    }
    return condition(static_cast<int>(random_.below(4)));
  }

  std::string document() {
    if (random_.oneIn(60)) return random_.pick({"{", "[]", "null", "{a: 1, b: 'ab',}"});
    return object(2);
  }

  // More arguments, in SQL.
  std::string namedValues() {
    if (!random_.oneIn(3)) return "";
    const std::string stored =
        random_.pick({"0", "1", "2", "1.5", "NULL", "'ab'", "'true'", "'2026-03-02'", "1772409600",
                      "x'6162'", R"('{"a": 1}')", R"('["ab", 1]')", R"(json('{"a": "ab"}'))"});
    return concat(", '",
                  random_.pick({"a", "b", "l", "m", "m.a", "type", "a:json", "a:bool", "b:string",
                                "a:timestamp", "a:double", "l:list(string)"}),
                  "', ", stored);
  }

  std::string tenant() { return random_.pick({"'x'", "'y'", "1", "1.0", "'1'", "NULL", "x'00'"}); }

 private:
  // In the spelling that CEL and JSON share.
  std::string text() {
    if (random_.oneIn(25)) {
      const std::string filler(random_.oneIn(2) ? 199 : 450, 'a');
      return concat("\"", random_.pick({"", "b"}), filler, random_.pick({"", "b", "ab", "é"}),
                    "\"");
    }
    if (random_.oneIn(8)) return random_.pick({R"("2026-03-02")", R"("2026-03-02T00:00:00.5Z")"});
    std::string content;
    for (size_t count = random_.below(4); count > 0; --count) {
      content +=
          random_.pick({"a", "a", "b", "b", "ab", "K", "\u212A", "é", "\\u0000", "\\u0001", "1"});
    }
    return concat("\"", content, "\"");
  }

  std::string number() {
    if (!random_.oneIn(4)) return random_.pick({"0", "1", "1.0", "1.5", "2", "-1"});
    return random_.pick({"-0.0", "1.0000000000000002", "1e300", "-2.5", "9007199254740992",
                         "9007199254740993", "9007199254740992.0", "9223372036854775807",
                         "1772409600"});
  }

  std::string scalar() {
    if (random_.oneIn(6)) return random_.pick({"true", "false", "null"});
    return random_.oneIn(2) ? text() : number();
  }

  std::string constant() {
    if (!random_.oneIn(10)) return scalar();
    return random_.pick({"1u", "b'ab'", "[1]", "{}", "1 + 1", "'a' + 'b'", "'AB'.lower()",
                         "timestamp('2026-03-02')", "duration('1s')", "double('nan')"});
  }

  std::string bound() {
    return random_.oneIn(5)   ? random_.pick({"timestamp('2026-03-02')", "b'ab'", "true"})
           : random_.oneIn(3) ? text()
                              : number();
  }

  std::string value(int depth) {
    if (depth == 0 || !random_.oneIn(5)) return scalar();
    return random_.oneIn(2) ? object(depth - 1) : list(depth - 1);
  }

  std::string list(int depth) {
    std::string items;
    for (size_t count = random_.below(5); count > 0; --count) {
      items += (items.empty() ? "" : ",") + (random_.oneIn(3) ? object(0) : value(depth));
    }
    return concat("[", items, "]");
  }

  std::string object(int depth) {
    std::string entries;
    const auto add = [&](std::string_view key, const std::string& content) {
      if (!random_.oneIn(6)) entries += concat(entries.empty() ? "\"" : ",\"", key, "\":", content);
    };
    add("a", value(depth));
    add("b", value(depth));
    if (random_.oneIn(3)) add(random_.pick({"a", "type", "m.a", "", "f3", "f30"}), scalar());
    if (depth > 0) {
      add("l", list(depth - 1));
      add("m", object(depth - 1));
    }
    return concat("{", entries, "}");
  }

  std::string path() {
    if (random_.oneIn(5)) return concat("f", random_.below(40));
    return random_.pick(
        {"a", "a", "a", "b", "b", "m.a", "m['b']", "m['']", "l[0]", "l[1].a", "type", "`m.a`"});
  }

  std::string test(const std::string& subject) {
    const auto order = [&] {
      return concat(subject, random_.pick({" < ", " <= ", " > ", " >= "}));
    };
    switch (random_.below(11)) {
      case 0:
      case 1: return concat(subject, random_.oneIn(8) ? " != " : " == ", constant());
      case 2: return subject + Random::fill(" in [@, @, @]", [&] { return constant(); });
      case 3: return Random::fill(order() + "@", [&] { return bound(); });
      case 4:
        return Random::fill(concat("(", subject, " >= @ && ", subject, " < @)"),
                            [&] { return bound(); });
      case 5:
      case 6:
        return subject + Random::fill(random_.pick({".startsWith(@)", ".endsWith(@)"}),
                                      [&] { return text(); });
      case 7: return concat(subject, ".contains(", text(), ")");
      case 8:
        return concat(
            subject, ".matches('",
            random_.pick({"^ab", "b$", "^(a|b)$", "a.*b", "(?i)k", "(?i)^A+É", "ab?1|é", "^$"}),
            "')");
      case 9:
        return "timestamp(" + subject + random_.pick({") == ", ") > ", ") <= "}) +
               "timestamp('2026-03-02')";
      default:
        return Random::fill(random_.pick({"!@", "@ == true", "size(@) > 1"}),
                            [&] { return subject; });
    }
  }

  std::string condition(int depth) {
    if (depth > 0) {
      return Random::fill(
          random_.pick({"(@ && @)", "(@ && @)", "(@ || @)", "(@ || @)", "!(@)", "(@ ? @ : @)"}),
          [&] { return condition(depth - 1); });
    }
    const std::string range = random_.pick({"l", "l", "m", "a", "m.l"});
    switch (random_.below(8)) {
      case 0: return concat(constant(), " in ", range);
      case 1: return range + Random::fill(".exists(i, @)", [&] { return test("i"); });
      case 2:
        return range + Random::fill(random_.pick({".exists(i, @ && @)", ".all(i, @)"}), [&] {
                 return test(random_.pick({"i.a", "i.b"}));
               });
      default: return test(path());
    }
  }

  Random random_;
};

class RulesProperty : public ::testing::TestWithParam<uint64_t> {
 protected:
  void SetUp() override {
    std::remove(file_.c_str());
    for (Database& db : connections_) {
      ASSERT_EQ(db.run("ATTACH ? AS file; PRAGMA file.synchronous = OFF", {file_}), "");
      db.run(GetParam() % 2 == 0 ? "PRAGMA file.journal_mode = WAL"
                                 : "PRAGMA file.journal_mode = MEMORY");
    }
    // One of them has room for only a few blocks.
    connections_[1].run("SELECT cel_config('cache_bytes', 20000)");
    ASSERT_EQ(connections_[0].run(R"(
        CREATE VIRTUAL TABLE file.r USING cel_rules(tenant PARTITION KEY, on_error=report);
        CREATE TABLE file.plain(expr, tenant))"),
              "");
  }

  void TearDown() override {
    for (Database& db : connections_) db.close();
    std::remove(file_.c_str());
  }

  // `@` in the statement is the table. A rule that does not compile is refused, and left out.
  void edit(Database& db, const std::string& sql, const std::string& rule = "true") {
    const auto on = [&](std::string table) {
      return db.run(Random::fill(sql, [&] { return table; }), {rule});
    };
    const std::string outcome = on("r");
    if (!outcome.empty() && db.run("SELECT cel_valid(?)", {rule}) == "0") return;
    ASSERT_EQ(outcome, "") << sql << " with " << rule;
    ASSERT_EQ(on("plain"), "");
  }

  void editAtRandom(Database& db) {
    Random& random = make_.random();
    const size_t id = random.below(150);
    const std::string tenant = make_.tenant();
    switch (random.below(8)) {
      case 0: return edit(db, concat("DELETE FROM @ WHERE rowid BETWEEN ", id, " AND ", id + 2));
      case 1: return edit(db, concat("UPDATE @ SET expr = ? WHERE rowid = ", id), make_.rule());
      case 2:
        return edit(db, concat("UPDATE OR REPLACE @ SET rowid = ", random.below(150),
                               ", tenant = ", tenant, " WHERE rowid = ", id));
      default:
        return edit(
            db, concat("REPLACE INTO @(rowid, expr, tenant) VALUES (", id, ", ?, ", tenant, ")"),
            make_.rule());
    }
  }

  void compare(Database& db) {
    const std::string document = make_.document();
    const std::string arguments = "?1" + make_.namedValues();
    const std::string scope = make_.random().oneIn(3) ? "tenant = " + make_.tenant() : "1";
    const auto run = [&](const std::string& sql) { return db.run(sql, {document}); };
    const std::string table = concat("SELECT rowid FROM r(", arguments, ") WHERE ", scope);
    const std::string join =
        concat("SELECT rowid FROM plain WHERE ", scope, " AND cel_match(expr, ", arguments, ")");
    const std::string context = concat(table, " on ", document);

    std::string expected = run(join);
    if (db.code() != SQLITE_OK) {  // Some rule raises, so each is run by itself.
      expected.clear();
      const std::string failed = concat(";", run(table + " AND error NOTNULL"), ";");
      for (size_t id = 0; id < 150; ++id) {
        const std::string outcome = run(concat(join, " AND rowid = ", id));
        if (db.code() == SQLITE_OK && !outcome.empty())
          expected += (expected.empty() ? "" : ";") + outcome;
        const bool isReported = failed.find(concat(";", id, ";")) != std::string::npos;
        // A rule that gives no bool is always reported. One that does not compile for these types
        // is reported only if it is a candidate.
        if (isReported || outcome.find("a match needs a bool") != std::string::npos) {
          ASSERT_TRUE(isReported && db.code() != SQLITE_OK)
              << id << ": " << outcome << ", " << context;
        }
      }
    }
    const std::string found = run(table + " AND error IS NULL");
    ASSERT_EQ(found, expected) << context << "\n"
                               << db.run(concat("SELECT rowid, expr FROM plain WHERE (instr(';",
                                                found, ";', ';' || rowid || ';') > 0) <> (instr(';",
                                                expected, ";', ';' || rowid || ';') > 0)"));
    matches_ += found.empty() ? 0 : 1;
  }

  void runTransaction(Database& writer, Database& reader) {
    Random& random = make_.random();
    ASSERT_EQ(writer.run("BEGIN; SAVEPOINT s"), "");
    for (size_t steps = 4 + random.below(12); steps > 0 && !HasFailure(); --steps) {
      editAtRandom(writer);
      if (random.oneIn(8)) writer.run(random.pick({"SAVEPOINT s", "ROLLBACK TO s"}));
      if (random.oneIn(100)) writer.run("INSERT INTO r(r) VALUES ('rebuild')");
      if (random.oneIn(2)) compare(random.oneIn(4) ? reader : writer);
    }
    ASSERT_EQ(writer.run(random.oneIn(4) ? "ROLLBACK" : "COMMIT"), "");
    compare(reader);
    compare(writer);
  }

  std::string file_ = concat("rules_property_", GetParam(), ".db");
  std::array<Database, 2> connections_;
  Generator make_{GetParam()};
  int matches_ = 0;
};

TEST_P(RulesProperty, GivesWhatTheJoinGives) {
  for (int round = 0; round < 80 && !HasFailure(); ++round) {
    const size_t writer = make_.random().below(2);
    runTransaction(connections_[writer], connections_[1 - writer]);
  }
  Database& db = connections_[0];
  EXPECT_EQ(db.run("INSERT INTO r(r) VALUES ('integrity-check')"), "");
  EXPECT_EQ(db.run("SELECT rowid, expr, quote(tenant) FROM r"),
            db.run("SELECT rowid, expr, quote(tenant) FROM plain"));
  // The test would show little if few rules were indexed, or few events matched.
  EXPECT_EQ(db.run("SELECT avg(is_indexed) > 0.5, (SELECT count(*) FROM r_idx) > 10 FROM r"),
            "1|1");
  EXPECT_GT(matches_, 250);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RulesProperty, ::testing::Range<uint64_t>(0, 4));

}  // namespace
}  // namespace cel::testing
