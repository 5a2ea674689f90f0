// What checking costs: how often a schema is read, and schemas that are built to explode.
#include <atomic>
#include <cstdlib>
#include <new>
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/repeat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

// Whatever reads a schema copies it, and nothing else here allocates as much.
constexpr size_t kLargeSchemaBytes = 300'000;

std::atomic<int>& largeAllocations() {
  static std::atomic<int> count = 0;
  return count;
}

std::string schemaWith(std::string_view keywords) {
  return concat(R"({"$schema":"https://json-schema.org/draft/2020-12/schema",)", keywords, "}");
}

// `x` is the first of `count` definitions. In `pattern`, `@` refers to the next, and `%` is a
// number of its own.
std::string chain(std::string_view pattern, int count, std::string_view last) {
  std::string definitions;
  for (int i = 0; i < count; ++i) {
    definitions += concat("\"", i, "\":");
    for (const char character : pattern) {
      definitions += character == '@'   ? concat(R"({"$ref":"#/$defs/)", i + 1, "\"}")
                     : character == '%' ? concat(i)
                                        : std::string(1, character);
    }
    definitions += ",";
  }
  return schemaWith(concat(R"("properties":{"x":{"$ref":"#/$defs/0"}},"$defs":{)", definitions,
                           "\"", count, "\":", last, "}"));
}

int largeAllocationsFor(std::string_view query, int rules) {
  const std::string schema =
      schemaWith(concat(R"("properties":{"a":{"type":"integer"}},"description":")",
                        std::string(kLargeSchemaBytes, '.'), "\""));
  Database db;
  db.run("CREATE TABLE schemas AS SELECT ?1 AS s UNION ALL SELECT ?1 || ' '", {schema});
  db.run(concat("CREATE TABLE rules AS SELECT 'a > ' || value AS rule FROM cel_each('lists.range(",
                rules, ")')"));
  db.run(concat("CREATE VIEW constant AS SELECT cel_valid(rule, '", schema, "') AS ok FROM rules"));
  db.run(concat("CREATE TABLE guarded(rule CHECK (cel_valid(rule, '", schema, "')))"));
  const int before = largeAllocations();
  if (query.starts_with("INSERT")) {
    for (int i = 0; i < rules; ++i) EXPECT_EQ(db.run(query, {concat("a > ", i)}), "");
  } else if (query.find('?') == std::string_view::npos) {
    EXPECT_EQ(db.run(query), "1");
  } else {
    EXPECT_EQ(db.run(query, {schema}), "1");
  }
  return largeAllocations() - before;
}

TEST(Declarations, AreReadOnceForManyRules) {
  for (const std::string_view query : {
           "SELECT min(ok) FROM constant",
           "SELECT min(cel_valid(rule, ?)) FROM rules",
           "SELECT min(cel_check(rule, (SELECT s FROM schemas)) ->> 'ok') FROM rules",
           "SELECT min(cel_valid(rule, s)) FROM rules CROSS JOIN schemas",
           "INSERT INTO guarded VALUES (?)",
       }) {
    const int forOne = largeAllocationsFor(query, 1);
    EXPECT_GT(forOne, 0) << query;
    EXPECT_EQ(largeAllocationsFor(query, 1000), forOne) << query;
  }
}

// Multiplied out, each of these has at least 2^30 branches.
TEST(Declarations, AnswerForUnionsThatShareTheirBranches) {
  Database db;
  const std::string_view last = R"({"type":"object","properties":{"name":{"enum":["a"]}}})";
  for (
      const std::string_view pattern : {
          R"({"anyOf":[@,@]})",
          R"({"allOf":[@,@]})",
          R"({"allOf":[{"anyOf":[@,{"properties":{"p%":{}}}]},{"oneOf":[@,{"properties":{"q%":{}}}]}]})",
      }) {
    const std::string schema = chain(pattern, 30, last);
    EXPECT_EQ(db.run("SELECT cel_valid('x.name == \"a\"', ?1), cel_valid('x.name == \"b\"', ?1), "
                     "cel_check('x.nmae', ?1) ->> '$.errors[0].message'",
                     {schema}),
              "1|0|no field 'nmae' in x; did you mean 'name'?")
        << pattern;
  }
}

TEST(Declarations, TakeLoopsAndLongChainsAsDyn) {
  Database db;
  const std::string_view first = R"({"$ref":"#/$defs/0"})";
  for (const std::string& schema : {
           chain("@", 3, first),
           chain(R"({"anyOf":[@,{"allOf":[@,@]}]})", 30, first),
           chain("@", 20'000, R"({"type":"string"})"),
           chain(R"({"anyOf":[@,{"const":%}]})", 5000, R"({"type":"string"})"),
           chain(repeat(R"({"allOf":[)", 400) + "@" + repeat("]}", 400), 5, "false"),
       }) {
    EXPECT_EQ(db.run("SELECT cel_valid('x.a[0] + 1 > 2', ?)", {schema}), "1");
  }
}

TEST(Declarations, FollowLongPathsThroughCycles) {
  Database db;
  const std::string path = "x" + repeat(".a", 200);
  const std::string plain = chain(R"({"properties":{"a":@}})", 5000, R"({"$ref":"#/$defs/0"})");
  EXPECT_EQ(db.run("SELECT cel_valid(?2, ?1), cel_valid(?2 || '.b', ?1)", {plain, path}), "1|0");
  // Each step along this path leaves more branches open than the last.
  const std::string_view back = R"({"properties":{"a":{"$ref":"#/$defs/0"}}})";
  const std::string tangled = chain(concat(R"({"allOf":[{"anyOf":[@,)", back,
                                           R"(]},{"anyOf":[{"properties":{"a":@}},)", back, "]}]}"),
                                    25, back);
  EXPECT_EQ(db.run("SELECT cel_valid(?, ?)", {path, tangled}), "1");
}

// Each reference is resolved against a megabyte of URI.
std::string costlySchema() {
  return schemaWith(concat(R"("$id":")", std::string(1'000'000, 'a'), R"(","anyOf":[)",
                           repeat(R"({"$ref":"#"},)", 1000), "{}]"));
}

TEST(Declarations, RefuseWorkBeyondTheLimit) {
  Database db;
  EXPECT_NE(db.run("SELECT cel_valid('a', ?)", {costlySchema()}).find("max_steps"),
            std::string::npos);
}

// `stop(x)` interrupts the connection and gives x. A call around it that did not poll would run on
// until it exceeded max_steps.
TEST(Declarations, CanBeInterrupted) {
  Database db;
  const auto stop = [](sqlite3_context* call, int /*count*/, sqlite3_value** arguments) {
    sqlite3_interrupt(sqlite3_context_db_handle(call));
    sqlite3_result_value(call, arguments[0]);
  };
  sqlite3_create_function(db.get(), "stop", 1, SQLITE_UTF8, nullptr, stop, nullptr, nullptr);
  EXPECT_EQ(db.run("SELECT cel_valid('a', stop(?))", {costlySchema()}), "error: interrupted");
  db.run("SELECT cel_config('max_steps', 500000)");
  const std::string document = "[" + repeat(repeat("[", 10) + repeat("]", 10) + ",", 50'000) + "1]";
  EXPECT_NE(db.run("SELECT cel_shape(?)", {document}).find("max_steps"), std::string::npos);
  EXPECT_EQ(db.run("SELECT cel_shape(stop(?))", {document}), "error: interrupted");
}

}  // namespace
}  // namespace cel::testing

// NOLINTBEGIN(cppcoreguidelines-no-malloc)
void* operator new(size_t size) {
  if (size >= cel::testing::kLargeSchemaBytes) ++cel::testing::largeAllocations();
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, size_t /*size*/) noexcept {
  std::free(memory);
}
// NOLINTEND(cppcoreguidelines-no-malloc)
