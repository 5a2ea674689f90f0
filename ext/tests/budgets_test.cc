// Long work can be stopped, and a limit means the same whatever the connection did before.
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "engine/base/concat.h"
#include "engine/testing/repeat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

// Left alone, this ends with an error about max_steps.
constexpr std::string_view kEndless = "let l = lists.range(n); l.all(a, l.all(b, true)) || true";
// About half a million steps.
constexpr std::string_view kLong =
    "let l = lists.range(n).map(i, string(i)); l.all(a, l.all(b, a + b != '')) ? l[7] : ''";

class ProgressHandler {
 public:
  ProgressHandler(const Database& db, int instructions, std::function<bool()> stops)
      : db_(db.get()), stops_(std::move(stops)) {
    const auto call = [](void* self) {
      return static_cast<ProgressHandler*>(self)->stops_() ? 1 : 0;
    };
    sqlite3_progress_handler(db_, instructions, call, this);
  }
  ~ProgressHandler() { sqlite3_progress_handler(db_, 0, nullptr, nullptr); }
  ProgressHandler(const ProgressHandler&) = delete;
  ProgressHandler& operator=(const ProgressHandler&) = delete;

 private:
  sqlite3* db_;
  std::function<bool()> stops_;
};

// It says so only once, as a handler may.
int codeWhenStopped(Database& db, int instructions, std::string_view sql, std::string_view source) {
  int calls = 0;
  const ProgressHandler handler(db, instructions, [&] { return ++calls == 1; });
  db.run(sql, {source});
  return db.code();
}

TEST(ProgressHandler, StopsEveryKindOfEvaluation) {
  Database db;
  db.run("CREATE TABLE t AS SELECT 20000 AS n; CREATE VIRTUAL TABLE f USING cel_filter(t)");
  for (const char* sql : {"SELECT cel_try(?, 'n', 20000)", "SELECT cel_match(?, 'n', 20000)",
                          "SELECT cel_error(?, 'n', 20000)", "SELECT cel_explain(?, 'n', 20000)",
                          "SELECT * FROM cel_each(?, 'n', 20000)", "SELECT * FROM f(?)"}) {
    EXPECT_EQ(codeWhenStopped(db, 1000, sql, kEndless), SQLITE_INTERRUPT) << sql;
  }
  EXPECT_EQ(db.run("SELECT cel_eval('1')"), "1");
  EXPECT_EQ(db.close(), SQLITE_OK);
}

TEST(ProgressHandler, GetsItsTurnWithALargeInterval) {
  Database db;
  db.run("SELECT cel_config('max_steps', 60000000)");
  for (const int instructions : {10'000, 100'000}) {
    EXPECT_EQ(codeWhenStopped(db, instructions, "SELECT cel_try(?, 'n', 20000)", kEndless),
              SQLITE_INTERRUPT);
  }
}

TEST(ProgressHandler, StopsCompiling) {
  Database db;
  const std::string patterns = repeat(R"(x.matches(r'\pL{20}') || )", 60) + "true";
  for (const char* sql : {"SELECT cel_valid(?)", "SELECT cel_check(?)", "SELECT cel_try(?)"}) {
    EXPECT_EQ(codeWhenStopped(db, 1000, sql, patterns), SQLITE_INTERRUPT) << sql;
  }
  EXPECT_EQ(db.run("SELECT count(*) FROM cel_cache"), "0");
}

TEST(ProgressHandler, MayRunSqlThatCallsUs) {
  Database db;
  int calls = 0;
  const ProgressHandler handler(db, 1000, [&] {
    ++calls;
    db.run(
        "SELECT cel_eval('lists.range(n).map(i, \"junk\" + string(i))', 'n', 500), "
        "cel_cache_clear(), cel_config('max_steps', 40000000)");
    return false;
  });
  EXPECT_EQ(db.run("SELECT cel_eval(? || '', 'n', 300)", {kLong}), "7");
  EXPECT_GT(calls, 1);
}

TEST(ProgressHandler, NeedsOnlySelectAndFailsNoQueryWithoutIt) {
  struct Policy {
    int selectsAllowed;
    std::vector<int> others;
  };
  const auto authorize = [](void* data, int action, const char*, const char*, const char*,
                            const char*) {
    Policy& policy = *static_cast<Policy*>(data);
    if (action == SQLITE_SELECT) return policy.selectsAllowed-- > 0 ? SQLITE_OK : SQLITE_DENY;
    policy.others.push_back(action);
    return SQLITE_OK;
  };
  for (const int selects : {1, 1'000'000}) {
    Database db;
    Policy policy{selects, {}};
    sqlite3_set_authorizer(db.get(), authorize, &policy);
    EXPECT_EQ(db.run("SELECT cel_eval(?, 'n', 300)", {kLong}), "7");
    EXPECT_LT(policy.selectsAllowed, selects - 1);
    EXPECT_EQ(policy.others, std::vector{SQLITE_FUNCTION});
  }
}

TEST(ProgressHandler, LeavesAWriteAsItWas) {
  Database db;
  db.run("CREATE TABLE t(x)");
  db.run("INSERT INTO t SELECT cel_eval(?, 'n', column1) FROM (VALUES (300), (301))", {kLong});
  EXPECT_EQ(db.run("SELECT changes(), last_insert_rowid(), group_concat(x) FROM t"), "2|2|7,7");
  EXPECT_EQ(codeWhenStopped(
                db, 1000, "INSERT INTO t SELECT cel_eval(?, 'n', column1) FROM (VALUES (8), (300))",
                kLong),
            SQLITE_INTERRUPT);
  EXPECT_EQ(db.run("SELECT count(*) FROM t"), "2");
}

TEST(Interrupt, StopsCompilingAndEvaluatingOnEveryHost) {
  Database db;
  const auto interrupt = [](sqlite3_context* call, int, sqlite3_value**) {
    sqlite3_interrupt(sqlite3_context_db_handle(call));
    sqlite3_result_int(call, 20'000);
  };
  sqlite3_create_function(db.get(), "interrupt", 0, SQLITE_UTF8, nullptr, interrupt, nullptr,
                          nullptr);
  db.run("SELECT cel_try(?, 'n', interrupt())", {kEndless});
  EXPECT_EQ(db.code(), SQLITE_INTERRUPT);
  db.run("SELECT cel_cache_clear()");
  db.run("SELECT cel_try(?, 'n', interrupt())",
         {repeat(R"(x.matches(r'\pL{20}') || )", 60) + "true"});
  EXPECT_EQ(db.code(), SQLITE_INTERRUPT);
  EXPECT_EQ(db.run("SELECT count(*) FROM cel_cache"), "0");
}

constexpr std::string_view kDocument =
    R"({"s": "Tea, at \u00e9 4.50", "p": "\\w+,? \\w+", "zone": "Europe/Paris", "tag": "tr", "f": "%s and %d",
        "o": {"a": {"b": [1, 2, 3]}, "c": "x"}, "n": 700})";

bool passes(Database& db, std::string_view setting, int64_t limit, std::string_view source) {
  db.run(concat("SELECT cel_config('", setting, "', ", limit, ")"));
  const std::string outcome = db.run("SELECT cel_eval(?, ?) IS NOT NULL", {source, kDocument});
  EXPECT_TRUE(outcome == "1" || outcome.find(setting) != std::string::npos) << outcome;
  return outcome == "1";
}

int64_t leastOnANewConnection(std::string_view setting, std::string_view source) {
  int64_t fails = 0;
  int64_t enough = int64_t{1} << 22U;
  while (enough - fails > 1) {
    Database db;
    const int64_t middle = (fails + enough) / 2;
    (passes(db, setting, middle, source) ? enough : fails) = middle;
  }
  return enough;
}

TEST(Limits, DoNotDependOnWhatRanBefore) {
  const std::vector<std::string_view> sources = {
      "[s.matches(p), s.findAll(p), s.matches(p)]",
      "[timestamp(n).getHours(zone), timestamp(n).getHours('Asia/Tokyo')]",
      "[s.upper(tag), s.words(), s.words('fr'), s.graphemes(), unicode.compare(s, p, tag)]",
      "[f.format([s, n]), f.format([p, n])]",
      "[o.a.b[0], o.c, o.a.b[1], size(o), s, s]",
      "lists.range(70).map(i, s.matches(string(i % 66))) + [s.matches('0' + '')]",
      "lists.range(n).reduce(i, t, '', t + s)",
      "lists.range(n / 9).all(i, size(lists.range(i * 9)) >= 0)",
      "lists.range(n * 15).map(i, string(i))",
  };
  for (const std::string_view setting : {"max_steps", "max_memory_bytes"}) {
    Database used;
    for (const std::string_view source : sources) {
      const int64_t least = leastOnANewConnection(setting, source);
      for (int round = 0; round < 2; ++round) {
        EXPECT_TRUE(passes(used, setting, least, source)) << setting << ": " << source;
        if (least > 1) {
          EXPECT_FALSE(passes(used, setting, least - 1, source)) << setting << ": " << source;
        }
      }
    }
  }
}

}  // namespace
}  // namespace cel::testing
