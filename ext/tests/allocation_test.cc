// Replaces both allocators, SQLite's and C++'s, to count allocations and to fail each in turn.
#include <dlfcn.h>
#include <malloc.h>

#include <cstdlib>
#include <new>
#include <span>
#include <utility>

#include "ext/sqlite_cel.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

struct Allocator {
  int64_t calls = 0;
  int64_t live = 0;
  size_t liveBytes = 0;
  int64_t failAt = -1;

  bool admits() { return calls++ != failAt; }
};

// NOLINTBEGIN(*-non-const-global-variables,*-no-malloc): allocators are global.
Allocator ours;
Allocator sqlites;
sqlite3_mem_methods systemMethods;
// RE2, ICU, cctz and protobuf do not promise to survive an exception from within themselves.
bool sparesLibraries = false;

bool isInThisProgram(const void* address) {
  Dl_info caller{};
  Dl_info self{};
  return dladdr(address, &caller) != 0 && dladdr(&ours, &self) != 0 &&
         caller.dli_fbase == self.dli_fbase;
}

void* allocate(size_t size, const void* caller) {
  const bool mayFail = !sparesLibraries || (ours.failAt >= 0 && isInThisProgram(caller));
  void* memory = !mayFail || ours.admits() ? std::malloc(size == 0 ? 1 : size) : nullptr;
  if (memory == nullptr) throw std::bad_alloc();
  ++ours.live;
  ours.liveBytes += malloc_usable_size(memory);
  return memory;
}

void deallocate(void* memory) {
  if (memory != nullptr) --ours.live;
  ours.liveBytes -= malloc_usable_size(memory);
  std::free(memory);
}
// NOLINTEND(*-non-const-global-variables,*-no-malloc)

class Allocation : public ::testing::Test {
 protected:
  static void SetUpTestSuite() {
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &systemMethods);
    sqlite3_mem_methods methods = systemMethods;
    methods.xMalloc = [](int size) {
      return sqlites.admits() ? systemMethods.xMalloc(size) : nullptr;
    };
    methods.xRealloc = [](void* memory, int size) {
      return sqlites.admits() ? systemMethods.xRealloc(memory, size) : nullptr;
    };
    ASSERT_EQ(sqlite3_config(SQLITE_CONFIG_MALLOC, &methods), SQLITE_OK);
    ASSERT_EQ(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0), SQLITE_OK);
    ASSERT_EQ(sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 1), SQLITE_OK);
  }
};

// Allocates nothing itself, so that only the extension and SQLite meet the failure.
int execute(const Database& db, const char* sql, uint64_t& digest) {
  digest = 0;
  const auto addRow = [](void* sum, int count, char** values, char**) {
    for (const char* value : std::span(values, count)) {
      *static_cast<uint64_t*>(sum) += value == nullptr ? 1 : std::hash<std::string_view>()(value);
    }
    return 0;
  };
  sqlite3_exec(db.get(), sql, addRow, &digest, nullptr);
  return sqlite3_errcode(db.get());
}

constexpr const char* kSetup = R"(
  CREATE TABLE t(id INTEGER PRIMARY KEY, name TEXT, doc JSON);
  CREATE INDEX i ON t(doc ->> '$.n');
  INSERT INTO t VALUES (1, 'Zoë', '{"n": 1, "l": ["a\n", "b"]}'), (2, 'Al', '{"n": 2, "l": []}');
  CREATE VIRTUAL TABLE f USING cel_filter(t);)";

// Returns whether the allocation to fail was reached.
bool failOnce(Allocator& allocator, int64_t position, const char* sql, uint64_t expected) {
  const int64_t liveBefore = ours.live;
  const int64_t bytesBefore = sqlite3_memory_used();
  bool wasReached = false;
  {
    Database db;
    db.run(kSetup);
    uint64_t digest = 0;
    allocator.failAt = allocator.calls + position;
    const int code = execute(db, sql, digest);
    wasReached = allocator.calls > std::exchange(allocator.failAt, -1);
    // SQLite can do without some of its allocations.
    EXPECT_TRUE(code == SQLITE_NOMEM ? wasReached : code == SQLITE_OK && digest == expected)
        << "allocation " << position << " gave " << code << ", " << sqlite3_errmsg(db.get());
    EXPECT_TRUE(execute(db, sql, digest) == SQLITE_OK && digest == expected)
        << "after allocation " << position;
  }
  EXPECT_EQ(ours.live, liveBefore) << "allocation " << position;
  EXPECT_EQ(sqlite3_memory_used(), bytesBefore) << "allocation " << position;
  return wasReached;
}

void failEachInTurn(const char* sql) {
  uint64_t expected = 0;
  {
    Database db;
    db.run(kSetup);
    ASSERT_EQ(execute(db, sql, expected), SQLITE_OK) << sqlite3_errmsg(db.get());
  }
  for (Allocator* allocator : {&ours, &sqlites}) {
    int64_t position = 0;
    while (!::testing::Test::HasFailure() && failOnce(*allocator, position, sql, expected))
      ++position;
    EXPECT_GT(position, 10);
  }
}

TEST_F(Allocation, FailureInEvaluating) {
  failEachInTurn(
      R"(SELECT cel_eval('l.map(x, x + name)', doc, 'name:string', name), cel_try('lists.range(n * 900)', doc),
      cel_match('missing', doc), cel_json('x', 'x:list(int)', '[1,]'), cel_error('l.a', doc), cel_error('1', '{'),
      cel_explain('n > 1 || "%d".format([n]) == name', doc), cel_eval(iif(id = 1, '1', '2')) FROM t)");
}

TEST_F(Allocation, FailureInTheOtherFunctions) {
  failEachInTurn(
      R"(SELECT cel_check('a + b.startswith(1)', '{"a": "int"}'), cel_valid('a = 1'), cel_config('max_steps', 9999),
      length(cel_cache_stats()) > 0, (SELECT count(*) >= 0 FROM cel_cache), value FROM t, cel_each('l', doc))");
}

TEST_F(Allocation, FailureInFiltering) {
  failEachInTurn(R"(CREATE INDEX IF NOT EXISTS j ON t(name);
      SELECT name, cel_plan('f', 'id > 1') FROM f('doc.n in [1, 2] && name.startsWith("Z")') WHERE id < 5 ORDER BY id)");
}

TEST_F(Allocation, FailureInCreatingAFilter) {
  failEachInTurn("CREATE VIRTUAL TABLE IF NOT EXISTS g USING cel_filter(t, id, doc:json)");
}

TEST_F(Allocation, FailureInAFiltersValues) {
  failEachInTurn(
      R"(SELECT id FROM f('name in me.friends || id > low', '{"me": {"friends": ["Al"]}}', 'low', 5);
      SELECT error FROM cel_skipped('f', 'doc.l[0] == "b"'))");
}

TEST_F(Allocation, FailureInPartialEvaluation) {
  failEachInTurn(R"(SELECT cel_partial('l.exists(x, x == tag) && n < limit', doc) FROM t;
      SELECT sum(cel_match('i in l', 'i', value, 'l:json', '[3, 5, 70]')) FROM cel_each('lists.range(200)'))");
}

TEST_F(Allocation, FailureInRules) {
  failEachInTurn(
      R"(CREATE VIRTUAL TABLE IF NOT EXISTS r USING cel_rules(tenant PARTITION KEY, on_error=report);
      REPLACE INTO r(rowid, expr, tenant)
      VALUES (1, 'n in [1, 2] && name.contains("o")', 'a'), (2, 'n', 'a'), (3, 'n > 0', 'b');
      DELETE FROM r WHERE tenant = 'b';
      INSERT INTO r(r) VALUES ('rebuild'), ('integrity-check');
      SELECT r.rowid, error, is_indexed FROM t CROSS JOIN r(doc, 'name', t.name) WHERE tenant = 'a')");
}

TEST_F(Allocation, FailureInShapes) {
  failEachInTurn(
      R"(SELECT s, cel_check('l[0] == n && m', s) FROM (SELECT cel_shape(doc) AS s FROM t))");
}

TEST_F(Allocation, FailureInADefinedFunction) {
  failEachInTurn(R"(SELECT cel_define('text.hex(string) -> string', 'hex') NOT NULL,
             cel_define('run(string) -> int', 'cel_eval') NOT NULL;
      SELECT cel_eval('text.hex(s) + string(run("1 + 1"))', 's:string', name) FROM t)");
}

TEST_F(Allocation, FailureAroundTheLibraries) {
  sparesLibraries = true;
  failEachInTurn(
      R"(SELECT cel_eval('[name.title(), name.findAll(name), timestamp(0).getHours("Europe/Oslo")]', 'name', name) FROM t)");
  sparesLibraries = false;
}

// The search is charged enough steps for the progress handler to get a turn.
TEST_F(Allocation, FailureInALongEvaluation) {
  sparesLibraries = true;
  failEachInTurn(R"(SELECT cel_eval('s.matches("^b[a-z]{50}")', 's', printf('%.9000c', 'a')))");
  sparesLibraries = false;
}

TEST_F(Allocation, FailureInEvicting) {
  failEachInTurn(R"(SELECT cel_config('cache_entries', 9);
      SELECT cel_eval(value % 11 || '') FROM cel_each('lists.range(14)'))");
}

TEST_F(Allocation, TheCacheHoldsNoMoreThanItCounts) {
  Database db;
  db.run(
      R"(CREATE TABLE texts AS SELECT cel_eval('lists.range(300).map(i, "ab é1.".charAt(i * i * n % 1009 % 6)).join()',
              'n', value) AS s FROM cel_each('lists.range(20)');
            SELECT cel_cache_clear())");
  for (const char* rule :
       {"s == '@' || s in ['a', 'b']", "s.matches('a.*b@')", "s.matches('a[ab ]{12}@')",
        "s.matches('a.{9}@$')", R"(s.findAll(r'\w+ .{5}a|@'))", R"(s.findAll(r'\pL+\d?@?'))"}) {
    constexpr std::string_view kRun =
        "SELECT count(cel_eval(replace(?, '@', column1), 's', s)) FROM (VALUES (1), (2), (3)), "
        "texts";
    ASSERT_EQ(db.run(kRun, {rule}), "60");
    const std::string counted = db.run("SELECT sum(bytes) FROM cel_cache");
    const size_t before = ours.liveBytes;
    db.run("SELECT cel_cache_clear()");
    EXPECT_GT(before, ours.liveBytes) << rule;
    EXPECT_LT(before - ours.liveBytes, std::stoull(counted)) << rule;
  }
}

TEST_F(Allocation, ALargeDocumentIsGivenBack) {
  Database db;
  const std::string large = R"({"a": 1, "b": ")" + std::string(size_t{8} << 20U, 'x') + "\"}";
  for (const char* query : {"SELECT cel_eval('a', ?)", "SELECT cel_eval('d.a', 'd:json', ?)"}) {
    ASSERT_EQ(db.run(query, {R"({"a": 1})"}), "1");
    const size_t before = ours.liveBytes;
    ASSERT_EQ(db.run(query, {large}), "1");
    EXPECT_LT(ours.liveBytes, before + large.size() / 4) << query;
  }
}

TEST_F(Allocation, FailureInLoading) {
  ASSERT_EQ(Database().code(), SQLITE_OK);
  for (Allocator* allocator : {&ours, &sqlites}) {
    bool wasReached = true;
    for (int64_t position = 0; wasReached; ++position) {
      const int64_t liveBefore = ours.live;
      {
        Database db(Database::Linking::None);
        allocator->failAt = allocator->calls + position;
        const int code = sqlite3_cel_init(db.get(), nullptr, hostRoutines());
        wasReached = allocator->calls > std::exchange(allocator->failAt, -1);
        ASSERT_TRUE(code == SQLITE_NOMEM ? wasReached : code == SQLITE_OK) << position;
      }
      ASSERT_EQ(ours.live, liveBefore) << position;
    }
  }
}

TEST_F(Allocation, NoneForARowInSteadyState) {
  Database db;
  db.run(R"(CREATE TABLE t AS SELECT value AS id, printf('k%03d', value % 999) AS name,
                json_object('n', value % 9, 's', 'é' || char(10), 'l', json('[{"a": 1}, {"a": 2}]')) AS doc
              FROM cel_each('lists.range(4000)');
            CREATE TABLE rules AS SELECT 'n > ' || value AS expr FROM cel_each('lists.range(5)');
            CREATE VIRTUAL TABLE f USING cel_filter(t))");
  for (
      const std::string query :
      {R"(SELECT sum(cel_match('l.exists(x, x.a == n) && s.startsWith("é") || coupon.code == "X"', doc)) FROM t)",
       "SELECT sum(cel_eval('n * 1.5', doc) + cel_eval('size(l.map(x, s + string(x.a)))', doc)) "
       "FROM t",
       "SELECT sum(cel_eval('double(id) > 5.0 && name != \"x\"', 'id', id, 'name:string', name)) "
       "FROM t",
       "SELECT sum(cel_eval(expr, doc)) FROM t CROSS JOIN rules",
       "SELECT sum(id) FROM f('id % 2 == 0 && name > \"k\"')"}) {
    const auto allocationsFor = [&](const char* rows) {
      const int64_t before = ours.calls + sqlites.calls;
      db.run(query + " WHERE id < " + rows);
      EXPECT_EQ(db.code(), SQLITE_OK);
      return ours.calls + sqlites.calls - before;
    };
    allocationsFor("4000");
    // SQLite's own buffers grow once or twice as longer rows come.
    EXPECT_LT(allocationsFor("4000") - allocationsFor("1000"), 10) << query;
  }
}

}  // namespace
}  // namespace cel::testing

void* operator new(size_t size) {
  return cel::testing::allocate(size, __builtin_return_address(0));
}
void operator delete(void* memory) noexcept { cel::testing::deallocate(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { cel::testing::deallocate(memory); }
