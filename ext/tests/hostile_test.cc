// Costly expressions are refused, and ordinary large work is done, within 1 GiB and a 512 KiB
// stack.
#include <pthread.h>
#include <sys/resource.h>

#include <functional>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/base/utf8.h"
#include "engine/testing/repeat.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

#if defined(CEL_SANITIZED)
// A sanitizer needs far more of both, and runs too slowly for the full budgets.
constexpr size_t kStackBytes = size_t{8} << 20U;
constexpr rlim_t kAddressSpace = RLIM_INFINITY;
constexpr const char* kSettings =
    "SELECT cel_config('max_steps', 1500000), cel_config('max_memory_bytes', 16000000)";
#else
constexpr size_t kStackBytes = size_t{512} << 10U;
constexpr rlim_t kAddressSpace = rlim_t{1} << 30U;
constexpr const char* kSettings = "";
#endif

std::string runConfined(std::string_view sql, std::string_view text,
                        const char* settings = kSettings) {
  const rlimit cap{kAddressSpace, RLIM_INFINITY};
  EXPECT_EQ(setrlimit(RLIMIT_AS, &cap), 0);
  std::string outcome;
  std::function<void()> work = [&] {
    Database db;
    db.run(settings);
    outcome = db.run(sql, {text}).substr(0, 300);
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread = 0;
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  EXPECT_EQ(pthread_create(&thread, &attributes, start, &work), 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  return outcome;
}

void expectRefused(std::initializer_list<std::string> sources, std::string_view limit = "max_") {
  for (const std::string& source : sources) {
    const std::string outcome = runConfined("SELECT length(cel_try(?))", source);
    EXPECT_NE(outcome.find(limit), std::string::npos)
        << source.substr(source.size() - std::min<size_t>(source.size(), 90)) << "\n"
        << outcome;
  }
}

// A script in which `name` starts as `start` and is doubled `times` times.
std::string doubled(const std::string& name, const std::string& start, size_t times) {
  return "let " + name + " = " + start + ";" +
         repeat("let " + name + " = " + name + " + " + name + ";", times);
}

// `t` and `u` are equal trees of 2^60 leaves, in a few hundred bytes.
std::string sharedTrees() {
  return "let t = 1; let u = 1;" + repeat("let t = [t, t]; let u = [u, u];", 60);
}

TEST(Refuses, Growth) {
  expectRefused({doubled("s", "'ab'", 60), doubled("l", "[1]", 60),
                 "lists.range(9223372036854775807)", doubled("s", "'a'", 16) + "s.replace('a', s)",
                 doubled("s", "'a'", 16) + "s.split('').join(s)",
                 doubled("s", "'a'", 16) + "regex.replace(s, '', s)",
                 "'%.2000000000f'.format([1.0])",
                 "lists.range(100).reduce(i, s, '\\\\', json.encode(s))",
                 "lists.range(100).reduce(i, s, 'a', '%x'.format([s]))",
                 "lists.range(999).reduce(i, s, 'abc', base64.encode(bytes(s)))"});
}

TEST(Refuses, SharedSubtrees) {
  const std::string trees = sharedTrees();
  expectRefused({trees + "t", trees + "t == u", trees + "t in [u]", trees + "t.flatten(99)",
                 trees + "'${t}'", trees + "sets.contains(lists.range(9) + [dyn(t)], [u])"});
  EXPECT_EQ(runConfined("SELECT length(cel_explain(?)) < 40000", trees + "size(t)"), "1");
}

TEST(Refuses, RepeatedWork) {
  const std::string loop = doubled("s", "'a'", 20) + "let l = lists.range(100000); l.all(i, ";
  expectRefused({"let l = lists.range(1000); l.all(a, l.all(b, l.all(c, true)))",
                 loop + "l.all(j, missing || true))", loop + "!(-1 in l))",
                 loop + "size(l.sort()) > 0)", loop + "!s.contains('ab'))",
                 loop + "s.lastIndexOf('ab') < 0)", loop + "s == s)", loop + "size(s.title()) > 0)",
                 loop + "json.decode('[') == 1 || true)",
                 loop + "l.all(j, timestamp(j).getHours('No/Zone' + string(j)) > 0 || true))",
                 loop + "l.all(j, 'a'.matches(r'(?i)\\pL{20}' + string(j)) || true))"});
}

TEST(Refuses, HeavyPatternsAndMarks) {
  expectRefused({doubled("s", "'ab'", 20) + "s.matches('(a|b)*a[ab]{1000}c')",
                 doubled("s", "'a'", 19) + "s.findAll('a.*z|a')",
                 doubled("p", "r'\\pL'", 16) + "'a'.matches(p)",
                 repeat("x.matches(r'\\pL{300}') || ", 3000) + "true",
                 doubled("s", "'\\u0301\\u0316'", 17) + "s.normalize()",
                 "'a'.matches('" + repeat("a{0,1000}", 100) + "')",
                 doubled("p", "'a{1000}'", 16) + "'a'.matches(p)",
                 doubled("p", "'[:x'", 18) + "'a'.matches('[' + p + ']')",
                 doubled("s", "'a'", 18) + "s.find('" + repeat("a", 3000) + "b')",
                 doubled("s", "'a'", 14) + "regex_capture(s, '(?:" + repeat("()", 3000) + "a)*')",
                 doubled("s", "'\\ufdfa'", 22) + "unicode.compare('a' + s, 'A' + s)"});
}

TEST(Refuses, AClassOfThousandsOnALongText) {
  std::string members;
  for (char32_t i = 0; i < 26'000; ++i) members += utf8::Encoded(0x800 + 2 * i).text();
  const std::string start = "let c = '" + members + "';" + doubled("s", "c", 7);
  expectRefused({start + "s.matches('[' + c + ']+!')", start + "s.find('[' + c + ']{8}!')"});
}

TEST(Refuses, CostlyRows) {
  const std::string outcome = runConfined("SELECT count(*) FROM cel_each(?)",
                                          "let o = lists.range(100000).reduce(i, o, dyn(1), "
                                          "optional.of(o)); lists.range(100000).map(i, o)");
  EXPECT_NE(outcome.find("max_"), std::string::npos) << outcome;
}

// Each is cheap to write, and huge once its names are replaced by what they stand for.
std::vector<std::string> explosiveConditions() {
  return {
      sharedTrees() + "a == t",
      "let s = '" + repeat("x", 40'000) + "'; a in [" + repeat("s, ", 15'000) + "s]",
      "let l = lists.range(5000).map(i, timestamp(i)); " + repeat("at in l || ", 5000) + "false",
      "let c = a == 1;" + repeat("let c = (c || a == 2) && (c || a == 3);", 60) + "c",
      "let l = lists.range(100); l.exists(i, l.exists(j, l.exists(k, l.exists(m, a == i+j+k+m))))",
      repeat("(a == 1 || a == 2) && ", 3000) + "true",
      doubled("s", "me", 60) + "a == s",
  };
}

// To do the work and to refuse it are both right. To run out of memory or stack is not.
void expectBounded(const std::string& sql) {
  for (const std::string& source : explosiveConditions()) {
    const std::string outcome = runConfined(sql, source);
    EXPECT_TRUE(outcome == "done" || outcome.find("max_") != std::string::npos)
        << source.substr(source.size() - 60) << "\n"
        << outcome;
  }
}

TEST(Bounds, PartialEvaluation) {
  expectBounded("SELECT 'done' WHERE length(cel_partial(?, 'me:string', 'ann')) > 0");
}

TEST(Bounds, AFilterWithValues) {
  expectBounded(R"(CREATE TABLE t(a, at TIMESTAMP); CREATE INDEX i ON t(a); CREATE INDEX j ON t(at);
      INSERT INTO t VALUES (1, 0); CREATE VIRTUAL TABLE f USING cel_filter(t);
      SELECT iif(count(*) < 2, 'done', 'too many') FROM f(?, 'me:string', 'ann'))");
}

TEST(Bounds, IndexingARule) {
  expectBounded(R"(CREATE VIRTUAL TABLE r USING cel_rules(); INSERT INTO r(expr) VALUES (?);
      SELECT iif(count(*) < 2, 'done', 'too many') FROM r('{"a": 1, "at": 2, "me": "ann"}'))");
}

TEST(Bounds, TheShapeOfDeepAndWideDocuments) {
  const std::string deep = repeat(R"({"k": [)", 499) + repeat("]}", 499);
  EXPECT_EQ(runConfined("SELECT cel_valid('k[0].k', cel_shape(?))", deep), "1");
  EXPECT_EQ(runConfined("SELECT length(cel_shape(json_object('k' || value, json(?)))) < 5000000 "
                        "FROM cel_each('lists.range(50000)')",
                        R"({"a": [1]})"),
            "1");
}

TEST(Refuses, DefinedFunctionsThatRecurOrRepeat) {
  const std::string define =
      "CREATE TABLE d AS SELECT 1; INSERT INTO d SELECT cel_define('run(string, string, string) -> "
      "dyn', 'cel_eval');";
  const auto outcomeOf = [&](const std::string& source) {
    return runConfined(define + "SELECT cel_try(?1, 'self', ?1)", source);
  };
  for (const size_t depth : {0, 240}) {
    const std::string outcome =
        outcomeOf(repeat("[1].all(x, ", depth) + "run(self, 'self', self)" + repeat(")", depth));
    EXPECT_NE(outcome.find("too deep"), std::string::npos) << outcome;
  }
  const std::string outcome = outcomeOf(
      "lists.range(100000).all(i, run('size(lists.range(size(s) * 100000))', 's', 'a') > 0)");
  EXPECT_NE(outcome.find("max_steps"), std::string::npos) << outcome;
}

TEST(Refuses, DeepValues) {
  const std::string deep = "let v = lists.range(5000).reduce(i, v, 0, {'k': [v]});";
  expectRefused({deep + "v", deep + "v == v", deep + "'${v}'",
                 deep + "sets.contains(lists.range(9) + [v], [])",
                 "lists.range(5000).reduce(i, v, 0, [v]).flatten(9999)",
                 "let v = lists.range(5000).reduce(i, v, 0, optional.of(v)); [v]",
                 doubled("s", "'['", 16) + "json.decode(s)"},
                "1000 deep");
}

TEST(Allows, TheDeepestValueWithinTheDeepestExpression) {
  const std::string deep = "let v = lists.range(1000).reduce(i, v, 0, {'k': v});";
  const std::string work = "(v == json.decode(json.encode(v) + '//') && size('${v}') > 0)";
  for (const auto& [open, close] :
       {std::pair{"[1].all(x, ", ")"}, {"(false || ", ")"}, {"(", " == true == true == true)"}}) {
    const std::string source = concat(deep, repeat(open, 243), work, repeat(close, 243));
    EXPECT_EQ(runConfined("SELECT cel_eval(?1), substr(cel_explain(?1), 1, 4)", source), "1|true")
        << open;
  }
}

TEST(Allows, OrdinaryRegexWork) {
  EXPECT_EQ(
      runConfined(
          R"(SELECT cel_eval('size(regex.replace(s, r"\s+", "")) + size(s.findAll(r"\b\w+\b"))', 's', ?))",
          repeat("a few short words\n", 200'000), ""),
      "3600000");
  EXPECT_EQ(runConfined(R"(SELECT cel_eval('size(s.findAll(r"\w+"))', 's', ?))",
                        repeat("a b ", 300), "SELECT cel_config('max_steps', 10000)"),
            "600");
}

TEST(Allows, OrdinaryLargeWork) {
  EXPECT_EQ(runConfined("SELECT cel_eval(?, 'l:json', cel_eval('lists.range(1000000)'))",
                        "l.all(x, x >= 0) && l.map(x, x * 2).filter(x, x % 4 == 0).sum() > 0 && "
                        "size(l.distinct()) == 1000000",
                        ""),
            "1");
  EXPECT_EQ(
      runConfined(R"(SELECT cel_eval(?, '{"s": "' || printf('%.50000000c', 'a') || '", "n": 1}'))",
                  "n == 1 && size(s) == 50000000 && !s.contains('b') && !s.matches('b+c')", ""),
      "1");
  EXPECT_EQ(
      runConfined(R"(SELECT length(cel_json(?, '{"l": [' || replace(printf('%.1000000c', '@'), '@',
                              '{"id": 12345, "name": "some name", "tags": ["a"]},') || '{"id": 0}]}')))",
                  "l.exists(x, x.id == 0) ? l : []", ""),
      "45000010");
}

}  // namespace
}  // namespace cel::testing
