// cel_filter under a host's authorizer, and over a host's own virtual tables.
#include <set>
#include <string>

#include "engine/base/concat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

using ::testing::AssertionResult;

AssertionResult has(const std::string& text, std::string_view part) {
  return AssertionResult(text.find(part) != std::string::npos) << text;
}

// An older SQLite itself asks to update sqlite_master whenever it connects a virtual table.
bool isConnecting(int action, std::string_view table) {
  return action == SQLITE_UPDATE && table == "sqlite_master";
}

class Authorizer : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(db_.run(R"(
        CREATE TABLE staff(id INTEGER PRIMARY KEY, name TEXT, salary INT, doc JSON);
        CREATE INDEX by_salary ON staff(salary);
        CREATE INDEX by_city ON staff(doc ->> 'city');
        INSERT INTO staff VALUES (1, 'ann', 100, '{"city": "Oslo"}'), (2, 'bob', 200, '{}');
        CREATE VIEW people AS SELECT name, salary FROM staff;
        CREATE VIRTUAL TABLE f USING cel_filter(staff);
        CREATE VIRTUAL TABLE few USING cel_filter(staff, id, name);
        CREATE VIRTUAL TABLE on_view USING cel_filter(people);
        CREATE VIRTUAL TABLE on_part USING cel_filter(people, name, salary);
        CREATE VIRTUAL TABLE temp.anywhere USING cel_filter(staff);)"),
              "");
  }

  // It allows only reading, and answers `refusal_` for the columns and tables in `refused_`.
  void install() {
    const auto decide = [](void* data, int action, const char* table, const char* column,
                           const char* /*schema*/, const char* /*within*/) {
      const auto& self = *static_cast<Authorizer*>(data);
      if (action == SQLITE_SELECT || action == SQLITE_FUNCTION) return SQLITE_OK;
      if (table != nullptr && isConnecting(action, table)) return SQLITE_OK;
      const bool isRefused = action != SQLITE_READ || self.refused_.contains(table) ||
                             self.refused_.contains(concat(table, ".", column));
      return isRefused ? self.refusal_ : SQLITE_OK;
    };
    sqlite3_set_authorizer(db_.get(), decide, this);
  }

  // Makes SQLite connect each virtual table again on its next use.
  void disconnect() { ASSERT_EQ(db_.run("BEGIN; CREATE TABLE unused(x); ROLLBACK"), ""); }

  void expectHonestQueriesToWork() {
    for (const std::string_view table : {"f", "few", "on_view", "on_part", "anywhere"})
      EXPECT_EQ(db_.run(concat("SELECT name FROM ", table, "('name > \"b\"')")), "bob") << table;
  }

  Database db_;
  std::set<std::string> refused_;
  int refusal_ = SQLITE_DENY;
};

TEST_F(Authorizer, NeedAllowOnlyReading) {
  for (const int refusal : {SQLITE_DENY, SQLITE_IGNORE}) {
    refusal_ = refusal;
    install();
    expectHonestQueriesToWork();
    sqlite3_set_authorizer(db_.get(), nullptr, nullptr);
    disconnect();
    install();
    expectHonestQueriesToWork();
    EXPECT_TRUE(has(db_.run("SELECT cel_plan('f', 'doc.city == \"Oslo\"')"), "by_city"));
    EXPECT_EQ(db_.run("SELECT id FROM cel_skipped('f', 'doc.city == \"Oslo\"')"), "2");
  }
}

TEST_F(Authorizer, MayHideTheSchemaFromATableInUse) {
  refused_ = {"sqlite_master", "sqlite_temp_master"};
  for (const int refusal : {SQLITE_DENY, SQLITE_IGNORE}) {
    refusal_ = refusal;
    install();
    expectHonestQueriesToWork();
  }
}

TEST_F(Authorizer, IsAskedAgainForEachNewQuery) {
  install();
  const std::string query = "SELECT salary FROM f('id == 1')";
  EXPECT_EQ(db_.run(query), "100");
  refused_ = {"staff.salary"};
  EXPECT_TRUE(has(db_.run(query), "staff.salary is prohibited"));
  EXPECT_EQ(db_.code(), SQLITE_AUTH);
  refusal_ = SQLITE_IGNORE;
  EXPECT_EQ(db_.run(query), "NULL");
  refused_.clear();
  EXPECT_EQ(db_.run(query), "100");
}

TEST_F(Authorizer, DecidesWhatAFilterMayTest) {
  install();
  for (const char* column : {"f.salary", "staff.salary"}) {
    refused_.clear();
    EXPECT_EQ(db_.run("SELECT name FROM f('salary > 150')"), "bob");
    refused_ = {column};
    refusal_ = SQLITE_DENY;
    for (const char* query : {"SELECT name FROM f('salary > 150')",
                              "SELECT count(*) FROM f('id > 0 && salary > n', 'n', 150)",
                              "SELECT * FROM cel_skipped('f', 'salary / 0 > 1')",
                              "SELECT cel_plan('f', 'salary > 150')"}) {
      EXPECT_TRUE(has(db_.run(query), concat(column, " is prohibited")));
      EXPECT_EQ(db_.code(), SQLITE_AUTH);
    }
    refusal_ = SQLITE_IGNORE;
    EXPECT_EQ(db_.run("SELECT name FROM f('salary > 150')"), "");
    EXPECT_EQ(db_.run("SELECT count(*) FROM f('salary == null')"), "2");
  }
}

TEST_F(Authorizer, DoesNotFailAQueryForAColumnThatItDoesNotUse) {
  for (const char* column : {"staff.id", "staff.doc", "f.id", "f.salary", "on_view.salary"}) {
    refused_ = {column};
    sqlite3_set_authorizer(db_.get(), nullptr, nullptr);
    disconnect();
    install();
    expectHonestQueriesToWork();
    EXPECT_TRUE(has(db_.run("SELECT cel_plan('f', 'name == \"ann\"')"), "WHERE"));
  }
  refused_ = {"people.salary", "staff.doc"};
  EXPECT_EQ(db_.run("SELECT name FROM on_view('name < \"b\"')"), "ann");
}

TEST_F(Authorizer, HidesTheRowidWithItsColumn) {
  install();
  const std::string query = "SELECT max(rowid BETWEEN 1 AND 2), count(DISTINCT rowid) FROM f";
  EXPECT_EQ(db_.run(query), "1|2");
  for (const int refusal : {SQLITE_DENY, SQLITE_IGNORE}) {
    for (const char* column : {"f.id", "staff.id"}) {
      refusal_ = refusal;
      refused_ = {column};
      EXPECT_EQ(db_.run(query), "0|2") << column;
    }
  }
}

TEST_F(Authorizer, TellsTheColumnsOfAWideTableApart) {
  std::string columns = "0 AS c0";
  for (int i = 1; i < 70; ++i) columns += concat(", ", i, " AS c", i);
  ASSERT_EQ(db_.run(concat("CREATE TABLE wide AS SELECT ", columns,
                           "; CREATE VIRTUAL TABLE w USING cel_filter(wide)")),
            "");
  refused_ = {"wide.c68"};
  install();
  EXPECT_EQ(db_.run("SELECT c69 FROM w('c1 == 1')"), "69");
  EXPECT_TRUE(has(db_.run("SELECT c68 FROM w('c1 == 1')"), "c68 is prohibited"));
}

// An empty table that is declared with the flag in the module's data.
sqlite3_module emptyModule() {
  sqlite3_module module{};
  module.xCreate = module.xConnect = [](sqlite3* db, void* flag, int, const char* const*,
                                        sqlite3_vtab** table, char**) {
    sqlite3_vtab_config(db, *static_cast<int*>(flag));
    *table = new sqlite3_vtab{};
    return sqlite3_declare_vtab(db, "CREATE TABLE x(a)");
  };
  module.xDisconnect = module.xDestroy = [](sqlite3_vtab* table) {
    delete table;
    return SQLITE_OK;
  };
  module.xBestIndex = [](sqlite3_vtab*, sqlite3_index_info*) { return SQLITE_OK; };
  module.xOpen = [](sqlite3_vtab*, sqlite3_vtab_cursor** cursor) {
    *cursor = new sqlite3_vtab_cursor{};
    return SQLITE_OK;
  };
  module.xClose = [](sqlite3_vtab_cursor* cursor) {
    delete cursor;
    return SQLITE_OK;
  };
  module.xFilter = [](sqlite3_vtab_cursor*, int, const char*, int, sqlite3_value**) {
    return SQLITE_OK;
  };
  module.xEof = [](sqlite3_vtab_cursor*) { return 1; };
  return module;
}

TEST(Exposure, IsThatOfAVirtualBase) {
  const sqlite3_module module = emptyModule();
  for (int flag : {SQLITE_VTAB_DIRECTONLY, SQLITE_VTAB_INNOCUOUS}) {
    Database db;
    sqlite3_create_module(db.get(), "empty", &module, &flag);
    ASSERT_EQ(db.run(R"(
        CREATE VIRTUAL TABLE base USING empty;
        CREATE VIRTUAL TABLE f USING cel_filter(base);
        CREATE VIRTUAL TABLE g USING cel_filter(f);
        CREATE VIEW on_f AS SELECT count(*) FROM f;
        CREATE VIEW on_g AS SELECT count(*) FROM g;)"),
              "");
    EXPECT_EQ(db.run("SELECT count(*) FROM f('a == 1'), g"), "0");
    const bool isKnownToBeSafe =
        flag == SQLITE_VTAB_INNOCUOUS && sqlite3_libversion_number() >= 3053000;
    for (const std::string name : {"f", "g"}) {
      EXPECT_EQ(db.run("SELECT * FROM on_" + name),
                isKnownToBeSafe ? "0" : "error: unsafe use of virtual table \"" + name + "\"");
    }
  }
}

TEST(Exposure, IsNotKeptForABaseThatHasBeenReplaced) {
  const sqlite3_module module = emptyModule();
  int flag = SQLITE_VTAB_DIRECTONLY;
  Database db;
  sqlite3_create_module(db.get(), "empty", &module, &flag);
  EXPECT_TRUE(has(db.run(R"(
      CREATE TABLE base(a);
      CREATE VIRTUAL TABLE f USING cel_filter(base);
      CREATE VIEW on_f AS SELECT count(*) FROM f;
      DROP TABLE base;
      CREATE VIRTUAL TABLE base USING empty;
      SELECT * FROM on_f)"),
                  "its base has been replaced"));
}

}  // namespace
}  // namespace cel::testing
