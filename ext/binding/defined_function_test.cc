// cel_define with functions that the application wrote. sql_tests/defining.sql has the rest.
#include <functional>
#include <string>
#include <utility>

#include "engine/testing/repeat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

class Defined : public ::testing::Test {
 protected:
  using Body = std::function<void(sqlite3_context* call, sqlite3_value* argument)>;

  void TearDown() override { EXPECT_EQ(db.close(), SQLITE_OK); }

  void create(const char* name, Body body, int flags = SQLITE_DETERMINISTIC) const {
    const auto run = [](sqlite3_context* call, int /*count*/, sqlite3_value** arguments) {
      (*static_cast<Body*>(sqlite3_user_data(call)))(call, arguments[0]);
    };
    ASSERT_EQ(sqlite3_create_function_v2(db.get(), name, 1, SQLITE_UTF8 | flags,
                                         new Body(std::move(body)), run, nullptr, nullptr,
                                         [](void* kept) { delete static_cast<Body*>(kept); }),
              SQLITE_OK);
  }

  static Body giving(int number) {
    return [number](sqlite3_context* call, sqlite3_value*) { sqlite3_result_int(call, number); };
  }

  // sql(text) runs the text, and gives its rows or its error's message. So it hides every error.
  void defineSql() {
    create("run", [this](sqlite3_context* call, sqlite3_value* text) {
      const std::string rows = db.run(reinterpret_cast<const char*>(sqlite3_value_text(text)));
      sqlite3_result_text(call, rows.c_str(), -1, SQLITE_TRANSIENT);
    });
    db.run("SELECT cel_define('sql(string) -> string', 'run')");
    ASSERT_EQ(db.code(), SQLITE_OK);
  }

  void expectError(std::string_view sql, std::string_view part,
                   std::initializer_list<std::string_view> texts = {}) {
    const std::string outcome = db.run(sql, texts);
    EXPECT_TRUE(outcome.starts_with("error: ") && outcome.find(part) != std::string::npos)
        << outcome;
  }

  Database db;  // NOLINT(*-non-private-member-variables-in-classes): the tests are subclasses.
};

TEST_F(Defined, NameStaysText) {
  const char* name = "a\"(1); SELECT \"é b";
  create(name, giving(7));
  EXPECT_EQ(db.run("SELECT cel_define('f(int) -> int', ?), cel_eval('f(1)')", {name}),
            "f(int) -> int|7");
  expectError("SELECT cel_define('g(int) -> int', 'abs' || char(0) || 'x')", "no SQL function");
}

TEST_F(Defined, OnlyTheFunctionsOwnErrorIsARowError) {
  create("fail", [](sqlite3_context* call, sqlite3_value* code) {
    if (sqlite3_value_int(code) == SQLITE_NOMEM) return sqlite3_result_error_nomem(call);
    sqlite3_result_error_code(call, sqlite3_value_int(code));
  });
  db.run("SELECT cel_define('fail(int) -> bool', 'fail')");
  for (const int code : {SQLITE_ERROR, SQLITE_TOOBIG, SQLITE_CONSTRAINT}) {
    EXPECT_EQ(db.run("SELECT cel_match('fail(n)', 'n:int', ?)", {std::to_string(code)}), "0");
  }
  for (const int code : {SQLITE_INTERRUPT, SQLITE_NOMEM, SQLITE_BUSY, SQLITE_IOERR}) {
    db.run("SELECT cel_match('fail(n) || true', 'n:int', ?)", {std::to_string(code)});
    EXPECT_EQ(db.code(), code);
  }
}

TEST_F(Defined, InterruptStopsALoopOfCalls) {
  int calls = 0;
  create("stop", [&](sqlite3_context* /*call*/, sqlite3_value* /*argument*/) {
    if (++calls == 3) sqlite3_interrupt(db.get());
  });
  db.run("SELECT cel_define('stop(int) -> dyn', 'stop')");
  db.run("SELECT cel_match('lists.range(100).exists(i, stop(i) == 1)')");
  EXPECT_EQ(db.code(), SQLITE_INTERRUPT);
  EXPECT_EQ(calls, 3);
}

TEST_F(Defined, ReplacedFunctionIsCheckedAgain) {
  create("f", giving(1));
  EXPECT_EQ(db.run("SELECT cel_define('f(int) -> int', 'f'); SELECT cel_eval('f(0)')"),
            "f(int) -> int;1");
  create("f", giving(2));
  EXPECT_EQ(db.run("SELECT cel_eval('f(0)')"), "2");
  create("f", giving(3), SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY);
  expectError("SELECT cel_match('f(0) == 3')", "is DIRECTONLY");
  sqlite3_create_function(db.get(), "f", 1, SQLITE_UTF8, nullptr, nullptr, nullptr, nullptr);
  expectError("SELECT cel_match('f(0) == 3')", "no SQL function 'f'");
}

TEST_F(Defined, ApplicationsFunctionIsJudgedInPlaceOfSqlites) {
  create("abs", giving(1), 0);
  expectError("SELECT cel_define('f(int) -> int', 'abs')", "not deterministic");
}

TEST_F(Defined, AuthorizerHolds) {
  EXPECT_EQ(db.run("SELECT cel_define('f(int) -> int', 'abs'); SELECT cel_eval('f(-1)')"),
            "f(int) -> int;1");
  const auto deny = [](void* name, int action, const char*, const char* function, const char*,
                       const char*) {
    const bool isDenied = action == SQLITE_FUNCTION && *static_cast<std::string*>(name) == function;
    return isDenied || action == SQLITE_PRAGMA ? SQLITE_DENY : SQLITE_OK;
  };
  std::string denied = "none";
  sqlite3_set_authorizer(db.get(), deny, &denied);
  EXPECT_EQ(db.run("SELECT cel_eval('f(-2)')"), "2");
  expectError("SELECT cel_define('g(int) -> int', 'abs')", "cannot be checked");
  denied = "abs";
  sqlite3_set_authorizer(db.get(), deny, &denied);
  expectError("SELECT cel_match('f(-2) == 2')", "not authorized");
}

TEST_F(Defined, MayChangeTheConnectionUnderItsCaller) {
  defineSql();
  // The expression is not constant, so only the cache holds it.
  const std::string_view query =
      "SELECT cel_eval(e, json_object('a', 'x' || n, 'q', ?)) FROM (SELECT value AS n, "
      "'a + a + sql(q).substring(0, 1) + a.upper() + string(a.size())' || substr(value, 9) AS e "
      "FROM json_each('[1, 2]'))";
  EXPECT_EQ(db.run(query, {"SELECT 7, cel_cache_clear()"}), "x1x17X12;x2x27X22");
  EXPECT_EQ(
      db.run(query, {"SELECT 7, cel_eval('a', '{\"a\": 5}'), cel_config('cache_entries', 1)"}),
      "x1x17X12;x2x27X22");
  EXPECT_EQ(db.run(query, {"SELECT 7, cel_define('string.size() -> int', 'unicode')"}),
            "x1x17X12;x2x27X2120");
  EXPECT_EQ(db.run(query, {"SELECT 7, cel_config('max_steps', 5000)"}), "x1x17X1120;x2x27X2120");
  expectError("SELECT cel_eval('lists.range(n)', 'n', 6000)", "max_steps (5000)");
}

TEST_F(Defined, NestedRowsShareOneBudget) {
  defineSql();
  db.run(
      "SELECT cel_config('max_steps', 10000); CREATE TABLE done(n);"
      "CREATE TABLE sizes AS SELECT 1000 AS n FROM cel_each('lists.range(50)')");
  const std::string_view query = "SELECT cel_eval('sql(q)', 'q', ? || ?)";
  const std::string_view sum = "SELECT sum(cel_eval('size(lists.range(n))', 'n', n)) FROM ";
  EXPECT_EQ(db.run(query, {sum, "(SELECT n FROM sizes LIMIT 5)"}), "5000");
  expectError(query, "max_steps (10000)", {sum, "sizes"});
  EXPECT_EQ(db.run(std::string(sum) + "sizes"), "50000");
}

TEST_F(Defined, DepthIsBoundedEvenIfTheErrorIsHidden) {
  defineSql();
  db.run("CREATE TABLE t(e)");
  for (const int brackets : {0, 100}) {
    db.run("DELETE FROM t; INSERT INTO t VALUES (?)",
           {repeat("[", brackets) + "sql('SELECT cel_eval(e) FROM t')" + repeat("]", brackets)});
    expectError("SELECT cel_try(e) FROM t", "nest too deep");
  }
  EXPECT_EQ(db.run("SELECT cel_eval('sql(\"SELECT 1\")')"), "1");
}

TEST_F(Defined, MayQueryTheTablesThatCallIt) {
  defineSql();
  db.run(
      "CREATE TABLE t AS SELECT value AS n FROM json_each('[1, 2, 3]');"
      "CREATE VIRTUAL TABLE f USING cel_filter(t); CREATE VIRTUAL TABLE g USING cel_filter(t)");
  EXPECT_EQ(db.run("SELECT n FROM f(?)",
                   {R"x(sql("SELECT count(*) FROM g('n > " + string(n) + "')") != "1")x"}),
            "1;3");
  EXPECT_EQ(db.run("SELECT value FROM cel_each(?)",
                   {R"x(["1", "2"].map(n, sql("SELECT value FROM cel_each('" + n + " * 2')")))x"}),
            "2;4");
}

TEST_F(Defined, WorksAfterAFailedClose) {
  db.run("SELECT cel_define('f(int) -> int', 'abs'); SELECT cel_eval('f(-1)')");
  sqlite3_stmt* open = nullptr;
  ASSERT_EQ(sqlite3_prepare_v2(db.get(), "SELECT 1", -1, &open, nullptr), SQLITE_OK);
  ASSERT_EQ(sqlite3_close(db.get()), SQLITE_BUSY);
  sqlite3_finalize(open);
  EXPECT_EQ(db.run("SELECT cel_eval('f(-2)')"), "2");
}

TEST_F(Defined, KeepsNoStatementWithoutATableToFinalizeIt) {
  db.run("CREATE TABLE cel_functions(x); CREATE TABLE cel_cache(x)");
  EXPECT_EQ(db.run("SELECT cel_define('f(int) -> int', 'abs'); SELECT cel_eval('f(-1)')"),
            "f(int) -> int;1");
  EXPECT_EQ(sqlite3_next_stmt(db.get(), nullptr), nullptr);
}

}  // namespace
}  // namespace cel::testing
