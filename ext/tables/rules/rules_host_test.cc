// cel_rules under what only a host can do: authorizers, interrupts, backups and being killed.
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/random.h"
#include "ext/tables/rules/records.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

using ::testing::IsSubstring;

constexpr std::string_view kFill = R"(
    WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 200)
    INSERT INTO r(expr, tenant) SELECT printf(CASE n % 4
      WHEN 0 THEN 'n == %d' WHEN 1 THEN 'n >= %d && n < 300 && l[0] == 1'
      WHEN 2 THEN 's.contains("%d")' ELSE 'l.exists(i, i < %d)' END, n), n % 3 FROM c)";
constexpr std::string_view kEvent = R"({"n": 8, "s": "a 102", "l": [1, 190]})";

class RulesHost : public ::testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(
        db_.run(concat("CREATE VIRTUAL TABLE r USING cel_rules(tenant PARTITION KEY);", kFill)),
        "");
    expected_ = db_.run("SELECT rowid FROM r WHERE cel_match(expr, ?)", {kEvent});
    ASSERT_EQ(match(), expected_);
  }

  std::string match() { return db_.run("SELECT rowid FROM r(?)", {kEvent}); }

  Database db_;
  std::string expected_;
};

TEST_F(RulesHost, DefensiveModeProtectsTheShadowTables) {
  sqlite3_db_config(db_.get(), SQLITE_DBCONFIG_DEFENSIVE, 1, nullptr);
  for (const char* table : {"r_content", "r_idx", "r_config"}) {
    EXPECT_PRED_FORMAT2(IsSubstring, "may not be modified", db_.run(concat("DELETE FROM ", table)));
  }
  EXPECT_EQ(db_.run(R"(
      INSERT INTO r(expr) VALUES ('true'); INSERT INTO r(r) VALUES ('rebuild');
      ALTER TABLE r RENAME TO s; SELECT count(*) FROM s('{}');
      DROP TABLE s; SELECT count(*) FROM sqlite_master)"),
            "1;0");
}

TEST_F(RulesHost, TheAuthorizerHolds) {
  const auto hideTenant = [](void*, int action, const char* table, const char* column, const char*,
                             const char*) {
    const bool isTenant =
        action == SQLITE_READ && std::strcmp(table, "r") == 0 && std::strcmp(column, "tenant") == 0;
    return isTenant || (action == SQLITE_UPDATE && std::strcmp(table, "r_idx") == 0) ? SQLITE_DENY
                                                                                     : SQLITE_OK;
  };
  sqlite3_set_authorizer(db_.get(), hideTenant, nullptr);
  EXPECT_EQ(match(), expected_);
  db_.run("SELECT rowid FROM r(?) WHERE tenant = 1", {kEvent});
  EXPECT_EQ(db_.code(), SQLITE_AUTH);

  // The rule is stored before its keys are refused, and must not be committed without them.
  db_.run("BEGIN; INSERT INTO r(expr) VALUES ('n == 8')");
  EXPECT_EQ(db_.code(), SQLITE_AUTH);
  db_.run("COMMIT");
  EXPECT_EQ(db_.run("SELECT count(*) FROM r; INSERT INTO r(r) VALUES ('integrity-check')"), "200");
}

TEST_F(RulesHost, WhatTheAuthorizerHidIsNotRemembered) {
  const auto hideText = [](void*, int action, const char* table, const char* column, const char*,
                           const char*) {
    return action == SQLITE_READ && std::strcmp(table, "r_content") == 0 &&
                   std::strcmp(column, "expr") == 0
               ? SQLITE_IGNORE
               : SQLITE_OK;
  };
  ASSERT_EQ(db_.run("INSERT INTO r(r) VALUES ('rebuild')"), "");
  sqlite3_set_authorizer(db_.get(), hideText, nullptr);
  EXPECT_PRED_FORMAT2(IsSubstring, "the authorizer hides it", match());
  const auto allow = [](void*, int, const char*, const char*, const char*, const char*) {
    return SQLITE_OK;
  };
  sqlite3_set_authorizer(db_.get(), allow, nullptr);
  EXPECT_EQ(match(), expected_);
}

TEST_F(RulesHost, AProgressHandlerStopsAMatchAndAWrite) {
  ASSERT_EQ(db_.run("INSERT INTO r(expr) SELECT 'size(s) == ' || a.rowid FROM r a, r b LIMIT 2000"),
            "");
  expected_ = match();
  sqlite3_progress_handler(
      db_.get(), 200, [](void*) { return 1; }, nullptr);
  db_.run("SELECT count(*) FROM r('{}')");
  EXPECT_EQ(db_.code(), SQLITE_INTERRUPT);
  db_.run("BEGIN; DELETE FROM r WHERE rowid <= 200; COMMIT");
  EXPECT_EQ(db_.code(), SQLITE_INTERRUPT);
  sqlite3_progress_handler(db_.get(), 0, nullptr, nullptr);
  EXPECT_EQ(match(), expected_);
}

TEST_F(RulesHost, ARestoredBackupReplacesWhatIsInMemory) {
  Database other;
  ASSERT_EQ(other.run("CREATE VIRTUAL TABLE r USING cel_rules(tenant PARTITION KEY);"
                      "INSERT INTO r(expr) VALUES ('n == 8'); SELECT rowid FROM r(?)",
                      {kEvent}),
            "1");
  sqlite3_backup* backup = sqlite3_backup_init(other.get(), "main", db_.get(), "main");
  ASSERT_EQ(sqlite3_backup_step(backup, -1), SQLITE_DONE);
  sqlite3_backup_finish(backup);
  EXPECT_EQ(other.run("SELECT rowid FROM r(?)", {kEvent}), expected_);
}

TEST_F(RulesHost, RulesThatAreDeletedDuringAScanAreSkipped) {
  const auto deleteRest = [](sqlite3_context* call, int, sqlite3_value**) {
    sqlite3_exec(sqlite3_context_db_handle(call), "DELETE FROM r WHERE rowid > 3", nullptr, nullptr,
                 nullptr);
    sqlite3_result_int(call, 1);
  };
  sqlite3_create_function(db_.get(), "delete_rest", 1, SQLITE_UTF8, nullptr, deleteRest, nullptr,
                          nullptr);
  EXPECT_EQ(db_.run("SELECT rowid FROM r(?) WHERE delete_rest(expr)", {kEvent}), "1;2;3");
}

TEST_F(RulesHost, AFunctionThatHidesABuiltInOneIsHeeded) {
  const auto always = [](sqlite3_context* call, int, sqlite3_value**) {
    sqlite3_result_int(call, 1);
  };
  sqlite3_create_function(db_.get(), "yes", 2,
                          SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS, nullptr, always,
                          nullptr, nullptr);
  db_.run("SELECT cel_define('string.contains(string) -> bool', 'yes')");
  ASSERT_EQ(db_.code(), SQLITE_OK);
  EXPECT_NE(match(), expected_);
  EXPECT_EQ(match(), db_.run("SELECT rowid FROM r WHERE cel_match(expr, ?)", {kEvent}));
  EXPECT_EQ(db_.run("INSERT INTO r(expr) VALUES ('s.contains(\"x\")'); SELECT is_indexed FROM r "
                    "WHERE rowid = 201"),
            "0");
}

// As forge(low, block, seed): changes a few bytes, and gives the result a checksum that fits.
void forge(sqlite3_context* call, int /*count*/, sqlite3_value** arguments) {
  const auto bytesOf = [](sqlite3_value* value) {
    const auto size = static_cast<size_t>(sqlite3_value_bytes(value));
    return size == 0 ? std::string()
                     : std::string(static_cast<const char*>(sqlite3_value_blob(value)), size);
  };
  Random random(static_cast<uint64_t>(sqlite3_value_int64(arguments[2])));
  std::string block = bytesOf(arguments[1]);
  block.resize(block.size() - sql::rules::kWordBytes);
  for (size_t count = 1 + random.below(2); count > 0; --count) {
    constexpr std::string_view kTags{".[*@~^$%=><-?!#\0", 16};
    const char byte =
        random.oneIn(2) ? kTags[random.below(kTags.size())] : static_cast<char>(random.bits());
    block[random.below(block.size())] = byte;
  }
  sql::rules::appendWord(block, sql::rules::checksumOf(bytesOf(arguments[0]), block));
  sqlite3_result_blob64(call, block.data(), block.size(), SQLITE_TRANSIENT);
}

TEST_F(RulesHost, ForgedBlocksDoNoHarm) {
  sqlite3_create_function(db_.get(), "forge", 3, SQLITE_UTF8, nullptr, forge, nullptr, nullptr);
  int refusals = 0;
  for (int seed = 0; seed < 600; ++seed) {
    ASSERT_EQ(db_.run(concat("BEGIN; UPDATE r_config SET stamp = ", seed,
                             "; UPDATE r_idx SET block = forge(low, block, ", seed,
                             ") WHERE rowid = 1 + ", seed, " % (SELECT count(*) FROM r_idx)")),
              "");
    for (const char* sql : {"SELECT * FROM r(?)", "SELECT * FROM r(?) WHERE tenant = 1",
                            "DELETE FROM r WHERE rowid % 20 = 0"}) {
      const std::string outcome = db_.run(sql, {kEvent});
      ASSERT_TRUE(db_.code() == SQLITE_OK || db_.code() == SQLITE_CORRUPT) << outcome;
      refusals += static_cast<int>(db_.code() != SQLITE_OK);
    }
    db_.run("ROLLBACK");
  }
  EXPECT_GT(refusals, 100);
  EXPECT_EQ(match(), expected_);
}

// With a tiny page cache, the writer has put pages into the file by the time it dies.
[[noreturn]] void writeUntilKilled(const std::string& file, int checks) {
  Database db;
  db.run("ATTACH ? AS file; PRAGMA file.cache_size = 5; PRAGMA file.synchronous = OFF", {file});
  const auto countDown = [](void* left) {
    return --*static_cast<int*>(left) == 0 ? std::raise(SIGKILL) : 0;
  };
  sqlite3_progress_handler(db.get(), 10, countDown, &checks);
  while (db.code() == SQLITE_OK) {
    db.run(concat("BEGIN;", kFill,
                  "; COMMIT; DELETE FROM r WHERE rowid % 3 = 0;"
                  "UPDATE r SET tenant = 7 WHERE tenant = 1; INSERT INTO r(r) VALUES ('rebuild')"));
  }
  _exit(1);
}

TEST(RulesCrash, AKilledWriterLeavesATableThatAgreesWithTheJoin) {
  const std::string file = "rules_crash.db";
  for (const char* journal : {"DELETE", "WAL"}) {
    for (const char* suffix : {"", "-journal", "-wal", "-shm"})
      std::remove((file + suffix).c_str());
    Database().run(
        concat("ATTACH ? AS file; PRAGMA file.journal_mode = ", journal,
               "; CREATE VIRTUAL TABLE file.r USING cel_rules(tenant PARTITION KEY);", kFill),
        {file});
    for (int checks = 3; checks < 20'000; checks *= 2) {
      const pid_t writer = fork();
      if (writer == 0) writeUntilKilled(file, checks);
      int status = 0;
      ASSERT_EQ(waitpid(writer, &status, 0), writer);
      ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);

      Database db;
      ASSERT_EQ(db.run("ATTACH ? AS file; INSERT INTO r(r) VALUES ('integrity-check')", {file}),
                "");
      const std::string joined = db.run("SELECT rowid FROM r WHERE cel_match(expr, ?)", {kEvent});
      EXPECT_TRUE(joined.starts_with("1;2;")) << joined;
      EXPECT_EQ(db.run("SELECT rowid FROM r(?)", {kEvent}), joined);
    }
  }
  std::remove(file.c_str());
}

}  // namespace
}  // namespace cel::testing
