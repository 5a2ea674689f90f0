// Loading, closing, interrupting, and living in somebody else's process.
#define SQLITE_CORE  // Declares the table of routines without redirecting calls through it.
#include <dlfcn.h>
#include <sqlite3ext.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <filesystem>
#include <optional>

#include "ext/sqlite_cel.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

using Linking = Database::Linking;
using Prepared = std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>;

Prepared prepare(const Database& db, const char* sql) {
  sqlite3_stmt* statement = nullptr;
  EXPECT_EQ(sqlite3_prepare_v2(db.get(), sql, -1, &statement, nullptr), SQLITE_OK);
  return {statement, sqlite3_finalize};
}

int nextInteger(const Prepared& statement) {
  return sqlite3_step(statement.get()) == SQLITE_ROW ? sqlite3_column_int(statement.get(), 0) : -1;
}

std::string refusalOf(const sqlite3_api_routines& routines) {
  const Database db(Linking::None);
  char* error = nullptr;
  EXPECT_EQ(sqlite3_cel_init(db.get(), &error, &routines), SQLITE_ERROR);
  const std::unique_ptr<char, void (*)(void*)> owned(error, sqlite3_free);
  return error == nullptr ? "" : error;
}

TEST(Loading, TwiceKeepsTheSettingsEvenWithinAStatement) {
  Database db(Linking::Module);
  EXPECT_EQ(db.run("SELECT cel_config('max_steps', 77)"), "77");
  EXPECT_EQ(db.loadModule(), SQLITE_OK);
  EXPECT_EQ(
      db.run("SELECT load_extension(?), cel_config('max_steps')", {std::getenv("CEL_MODULE")}),
      "NULL|77");
}

TEST(Loading, AsAnAutomaticExtension) {
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(sqlite3_cel_init));
  EXPECT_EQ(Database(Linking::None).run("SELECT cel_eval('1 + 1')"), "2");
  sqlite3_reset_auto_extension();
}

TEST(Loading, RefusesAHostThatIsTooOld) {
  sqlite3_api_routines old = *hostRoutines();
  old.libversion_number = [] { return 3037002; };
  old.libversion = [] { return "3.37.2"; };
  EXPECT_EQ(refusalOf(old), "sqlite-cel needs SQLite 3.38.0 or later, and this is 3.37.2");
}

TEST(Loading, RefusesASecondSqliteInOneProcess) {
  const Database first;
  sqlite3_api_routines other = *hostRoutines();
  other.step = nullptr;
  EXPECT_NE(refusalOf(other).find("in use by another SQLite"), std::string::npos);
}

// Calls a module's entry point as another SQLite would, which the module tells by its routines.
int loadIntoOtherSqlite(const std::string& path, const Database& db) {
  static const sqlite3_api_routines other = [] {
    sqlite3_api_routines routines = *hostRoutines();
    routines.step = [](sqlite3_stmt* statement) { return sqlite3_step(statement); };
    return routines;
  }();
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);  // As SQLite opens it.
  if (module == nullptr) return SQLITE_CANTOPEN;
  const auto entry =
      reinterpret_cast<decltype(&sqlite3_cel_init)>(dlsym(module, "sqlite3_extension_init"));
  return entry(db.get(), nullptr, &other);
}

TEST(Loading, ACopyOfTheFileServesASecondSqlite) {
  const std::string original = std::getenv("CEL_MODULE");
  const std::string copy = "./copy-" + std::to_string(getpid()) + ".so";
  std::filesystem::copy_file(original, copy, std::filesystem::copy_options::overwrite_existing);
  Database first(Linking::Module);
  Database second(Linking::None);
  EXPECT_EQ(loadIntoOtherSqlite(original, second), SQLITE_ERROR);
  EXPECT_EQ(loadIntoOtherSqlite(copy, second), SQLITE_OK);
  std::filesystem::remove(copy);
  EXPECT_EQ(first.run("SELECT cel_eval('1 + 1')"), "2");
  EXPECT_EQ(second.run("SELECT cel_eval('2 + 2')"), "4");
}

TEST(Closing, InAnyOrderLeavesTheOthersWorking) {
  std::array order{0, 1, 2};
  do {
    std::array<std::optional<Database>, 3> connections;
    for (std::optional<Database>& db : connections) {
      db.emplace(Linking::Module)
          .run("CREATE TABLE t AS SELECT 'é' AS a; CREATE VIRTUAL TABLE f USING cel_filter(t)");
    }
    for (const int closing : order) {
      for (std::optional<Database>& db : connections) {
        EXPECT_TRUE(!db || db->run("SELECT a FROM f('a.upper().matches(\"É\")')") == "é");
      }
      EXPECT_EQ(connections[closing]->close(), SQLITE_OK);
      connections[closing].reset();
    }
  } while (std::next_permutation(order.begin(), order.end()));
}

TEST(Statements, SurviveChangesToTheConnectionMidway) {
  Database db;
  db.run(
      "CREATE TABLE t AS SELECT value AS n FROM cel_each('lists.range(9)'); CREATE VIRTUAL TABLE f "
      "USING cel_filter(t)");
  const Prepared query =
      prepare(db, "SELECT cel_eval('size(lists.range(n * 1000))', 'n', n) FROM f('n % 2 == 1')");
  EXPECT_EQ(nextInteger(query), 1000);
  EXPECT_EQ(db.run("SELECT cel_cache_clear()"), "3");
  EXPECT_EQ(nextInteger(query), 3000);
  db.run("SELECT cel_config('cache_entries', 0), cel_config('max_steps', 6000)");
  EXPECT_EQ(nextInteger(query), 5000);
  EXPECT_EQ(nextInteger(query), -1);
  EXPECT_NE(std::string(sqlite3_errmsg(db.get())).find("max_steps"), std::string::npos);
}

TEST(Statements, FollowARebindingOfTheExpression) {
  const Database db;
  const Prepared query =
      prepare(db, "SELECT sum(cel_eval(?, 'x', value)) FROM json_each('[1, 2, 3, 4, 5, 6]')");
  for (const auto& [source, sum] : {std::pair{"x", 21}, {"x * 2", 42}, {"x", 21}}) {
    sqlite3_reset(query.get());
    sqlite3_bind_text(query.get(), 1, source, -1, SQLITE_STATIC);
    EXPECT_EQ(nextInteger(query), sum);
  }
}

TEST(Interrupting, StopsALongEvaluation) {
  Database db;
  const auto interrupt = [](sqlite3_context* call, int, sqlite3_value**) {
    sqlite3_interrupt(sqlite3_context_db_handle(call));
    sqlite3_result_int(call, 100'000);
  };
  sqlite3_create_function(db.get(), "interrupt", 0, SQLITE_UTF8, nullptr, interrupt, nullptr,
                          nullptr);
  // If the interrupt went unseen, this would end with an error about max_steps.
  db.run(
      "SELECT cel_try('cel.bind(l, lists.range(n), l.all(a, l.all(b, true))) || true', 'n', "
      "interrupt())");
  EXPECT_EQ(db.code(), SQLITE_INTERRUPT);
  EXPECT_EQ(db.run("SELECT cel_eval('1')"), "1");
}

TEST(Interrupting, StopsAFilterThatMatchesNothing) {
  Database db;
  db.run(
      "CREATE VIEW endless AS WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) "
      "SELECT n FROM c;"
      "CREATE VIRTUAL TABLE f USING cel_filter(endless)");
  sqlite3_progress_handler(
      db.get(), 100'000, [](void*) { return 1; }, nullptr);
  db.run("SELECT * FROM f('n * 2 == 1')");
  EXPECT_EQ(db.code(), SQLITE_INTERRUPT);
}

TEST(Results, RespectTheLengthLimit) {
  Database db;
  sqlite3_limit(db.get(), SQLITE_LIMIT_LENGTH, 1000);
  for (const char* sql :
       {"SELECT cel_try('lists.range(1000)')", "SELECT cel_json('lists.range(1000)')",
        "SELECT value FROM cel_each('[bytes(json.encode(lists.range(1000)))]')"}) {
    db.run(sql);
    EXPECT_EQ(db.code(), SQLITE_TOOBIG) << sql;
  }
}

TEST(Locale, ADecimalCommaChangesNothing) {
  ASSERT_NE(std::setlocale(LC_ALL, "de_DE.UTF-8"), nullptr);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  EXPECT_EQ(
      Database().run(
          R"(SELECT cel_json('[1.5, a, b, string(2.5), double("3.5"), "%.1f %e %s".format([4.5, 5.5, 1234.5]),
                                                duration("1.5s")]', '{"a": 1.25e-1}', 'b:double', '6.5'))"),
      R"([1.5,0.125,6.5,"2.5",3.5,"4.5 5.500000e+00 1234.5","1.5s"])");
  EXPECT_NE(std::setlocale(LC_ALL, "C"), nullptr);
}

}  // namespace
}  // namespace cel::testing
