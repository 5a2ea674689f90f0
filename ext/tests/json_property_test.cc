// A document must give the values that SQLite itself finds in it, whatever form it is in.
#include "engine/testing/random.h"
#include "ext/testing/database.h"

namespace cel::testing {
namespace {

// Every node that json_tree() finds, other than those beneath a repeated key, against the value
// that CEL reaches by the same steps. Gives the number of nodes, and of those that differ.
constexpr std::string_view kCompareWithTree = R"(
  WITH RECURSIVE tree AS MATERIALIZED (SELECT id, parent, key, type, atom FROM json_tree(?1)),
  reached(id, type, atom, steps) AS (
    SELECT id, type, atom, '[]' FROM tree WHERE parent IS NULL
    UNION ALL
    SELECT tree.id, tree.type, tree.atom, json_insert(steps, '$[#]', tree.key)
    FROM reached JOIN tree ON tree.parent = reached.id
    WHERE NOT EXISTS (SELECT 1 FROM tree AS twin WHERE twin.parent = tree.parent AND twin.key = tree.key AND twin.id < tree.id))
  SELECT count(*) > 0, total(NOT cel_match('
      let v = steps.reduce(step, at, doc, at[step])
      kind == "array" || kind == "object" ? type(v) == (kind == "array" ? list : map) && size(v) == children
      : kind == "true" || kind == "false" ? v == (kind == "true")
      : v == atom && type(v) == type(atom)',
    'doc:json', ?1, 'steps:json', steps, 'kind', type, 'atom', atom,
    'children', (SELECT count(DISTINCT key) FROM tree WHERE parent = reached.id)))
  FROM reached)";

// The first version whose json_tree() and JSON5 are dependable enough to compare with.
constexpr int kModernHost = 3046000;

TEST(JsonForms, GiveTheValuesThatSqliteFinds) {
  Database db;
  Database utf16;
  utf16.run("PRAGMA encoding = 'UTF-16le'");
  const bool isModern = sqlite3_libversion_number() >= kModernHost;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    const std::string text = Random(seed).json(3, isModern && seed % 2 == 0);
    ASSERT_EQ(db.run(kCompareWithTree, {text}), "1|0.0") << text;

    const std::string expected = db.run("SELECT cel_json('x', 'x:json', ?)", {text});
    const auto through = [&](Database& host, const std::string& form) {
      return host.run("SELECT cel_json('x', 'x:json', " + form + ")", {text});
    };
    for (const char* form : {"json(?)", "CAST(? AS BLOB)", "char(65279) || ?", "? || '// JSON5'"}) {
      ASSERT_EQ(through(db, form), expected) << form << text;
      ASSERT_EQ(through(utf16, form), expected) << form << text;
    }
    if (isModern) {
      ASSERT_EQ(through(db, "jsonb(?)"), expected) << text;
    }
  }
}

TEST(JsonForms, AreRefusedExactlyWhenSqliteRefusesThem) {
  if (sqlite3_libversion_number() < kModernHost)
    GTEST_SKIP() << "this host's JSON5 is not the newest";
  Database db;
  for (uint64_t seed = 0; seed < 20'000; ++seed) {
    Random random(seed);
    std::string text = random.json(1, true);
    const size_t at = random.below(text.size());
    const size_t removed = random.below(2);
    // The spaces keep clear of keys such as `inf_x`, which are valid but which SQLite refuses.
    text.replace(at, removed,
                 random.pick({"", "\"", "'", "\\", ",", ":", "]", "}", "0", "-", "+", ".", "e", "x",
                              "/", "*", "inf ", "null "}));
    const std::string error = db.run("SELECT cel_error('x', 'x:json', ?)", {text});
    if (error.find("UTF-8") != std::string::npos) continue;  // SQLite does not check that.
    ASSERT_EQ(db.run("SELECT json_valid(?, 2)", {text}), error == "NULL" ? "1" : "0")
        << text << "\n"
        << error;
  }
}

}  // namespace
}  // namespace cel::testing
