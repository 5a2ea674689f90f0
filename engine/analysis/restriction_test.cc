#include "engine/analysis/restriction.h"

#include <gtest/gtest.h>

#include <array>
#include <string>

#include "engine/base/concat.h"
#include "engine/eval/program.h"
#include "engine/library/catalog.h"
#include "engine/proto/make_schema.h"
#include "engine/testing/repeat.h"
#include "engine/value/preview.h"

namespace cel::testing {
namespace {

using Form = Restriction::Form;

std::string show(const Subject& subject, const Program& program) {
  std::string text(program.variables()[subject.slot].name);
  for (const PathStep& step : subject.path) {
    if (const auto* key = std::get_if<std::string>(&step)) text += "." + *key;
    if (const auto* index = std::get_if<uint64_t>(&step)) text += concat("[", *index, "]");
    if (std::holds_alternative<SomeItem>(step)) text += "[*]";
  }
  return subject.isParsedAsTimestamp ? "timestamp(" + text + ")" : text;
}

std::string show(Context& context, const Restriction& restriction, const Program& program) {
  constexpr std::array kForms{"all",    "any",    "is",       "not",    "range",
                              "prefix", "suffix", "contains", "matches"};
  std::string text = concat(kForms.at(static_cast<size_t>(restriction.form)), "(");
  if (!restriction.isGroup()) text += show(restriction.subject, program);
  for (const Restriction& part : restriction.parts) {
    text += (text.ends_with('(') ? "" : " ") + show(context, part, program);
  }
  for (const Value value : restriction.values) text += " " + preview(context, value);
  if (const auto& bound = restriction.lower) {
    text += (bound->isInclusive ? " >=" : " >") + preview(context, bound->value);
  }
  if (const auto& bound = restriction.upper) {
    text += (bound->isInclusive ? " <=" : " <") + preview(context, bound->value);
  }
  return text + ")";
}

std::string restrict(std::string_view source, const Limits& limits = {},
                     Folder::CallTest mayEvaluate = nullptr) {
  const std::unique_ptr<Schema> schema = makeSchema();
  const Program program(source, {standardRegistry(), *schema}, {},
                        mayEvaluate == nullptr ? PlanMode::Optimized : PlanMode::Plain, true);
  Context context(limits);
  CheckedTree tree = program.checked();
  if (mayEvaluate != nullptr) {
    Folder folder(context, program.checked(), Folder::Aim::Running, {}, {1'000'000, 1'000'000});
    folder.evaluateOnly(mayEvaluate);
    tree = folder.fold();
  }
  return show(context, restrictionOf(context, tree, mayEvaluate), program);
}

TEST(Restriction, ReadsComparisons) {
  EXPECT_EQ(restrict("a == 1 + 1"), "is(a 2)");
  EXPECT_EQ(restrict("!(a.b[0]['c'] == 1)"), "not(a.b[0].c 1)");
  EXPECT_EQ(restrict("5 > a && !(a < 1)"), "range(a >=1 <5)");
  EXPECT_EQ(restrict("!(5 >= a)"), "range(a >5)");
  EXPECT_EQ(restrict("a == 1 || a in [2, 3] || a in {4: 0}"), "is(a 1 2 3 4)");
  EXPECT_EQ(restrict("a == 1 || b in [] || b in {} || b in dyn(null)"), "is(a 1)");
  EXPECT_EQ(restrict("a && !b.c"), "all(is(a true) is(b.c false))");
  EXPECT_EQ(restrict("timestamp(a) <= timestamp(0)"),
            R"(range(timestamp(a) <=timestamp("1970-01-01T00:00:00Z")))");
}

TEST(Restriction, SeesThroughComparisonsWithBoolsAndFallbacks) {
  EXPECT_EQ(restrict("(a > 1) == true && (b == 1 || b == 2) != false && (c < 1) == false"),
            "all(range(a >1) is(b 1 2) range(c >=1))");
  EXPECT_EQ(restrict("a.?b[?'c'].orValue('') == 'x' && a.?on.orValue(false)"),
            R"(all(is(a.b.c "x") is(a.on true)))");
  EXPECT_EQ(restrict("a.?b.orValue(1.0) == 1 && a.?b.orValue(1) != 2 && a.?on.orValue(true)"),
            "all()");
}

TEST(Restriction, ReadsTestsOfText) {
  EXPECT_EQ(restrict("a.startsWith('x') && ends_with(a, 'y') && a.contains('z') && a.matches('.')"),
            R"(all(prefix(a "x") suffix(a "y") contains(a "z") matches(a ".")))");
  EXPECT_EQ(restrict("!a.startsWith('x') && 'x'.startsWith(a)"), "all()");
}

TEST(Restriction, LeavesOutWhatItCannotTell) {
  EXPECT_EQ(restrict("a == 1 && size(b) > 1"), "is(a 1)");
  EXPECT_EQ(restrict("a == 1 || size(b) > 1"), "all()");
  EXPECT_EQ(restrict("!(a < 0.0 / 0.0) && !(a in [1]) && a.?b.value() == 1 && a == b"), "all()");
}

TEST(Restriction, KnowsWhatNeverMatches) {
  EXPECT_EQ(restrict("a == 1 && false"), "any()");
  EXPECT_EQ(restrict("a == 1 / 0 || b == 2"), "is(b 2)");
  EXPECT_EQ(restrict("a == 1 || true"), "all()");
}

TEST(Restriction, FollowsBindingsAndBranches) {
  EXPECT_EQ(restrict("let c = a.b; let big = c.n > 5; big || c.s == 'x'"),
            R"(any(range(a.b.n >5) is(a.b.s "x")))");
  EXPECT_EQ(restrict("cel.bind(p, cel.bind(q, a, q == 1), cel.bind(r, b, p && r == 2))"),
            "all(is(a 1) is(b 2))");
  EXPECT_EQ(restrict("a ? b == 1 : b == 2"), "any(all(is(a true) is(b 1)) is(b 2))");
}

TEST(Restriction, ReadsLoops) {
  EXPECT_EQ(restrict("'x' in a"), R"(is(a[*] "x"))");
  EXPECT_EQ(restrict("a.exists(i, i.n > 1 && i.n < 5 && b == 0)"),
            "all(range(a[*].n >1 <5) is(b 0))");
  // Two loops may each be satisfied by another item.
  EXPECT_EQ(restrict("a.exists(i, i > 5) && !a.all(i, i >= 1)"),
            "all(range(a[*] >5) range(a[*] <1))");
  EXPECT_EQ(restrict("a.all(i, i == 1) && !a.exists(i, i == 2) && a.exists(k, v, v == 3)"),
            "all()");
  EXPECT_EQ(restrict("[{'id': 1}, {'id': 2}, {}].exists(t, t.id == a)"), "is(a 1 2)");
  EXPECT_EQ(restrict("{'p': 1, 'q': 2}.all(k, v, a[k] == v)"), "all(is(a.p 1) is(a.q 2))");
  EXPECT_EQ(restrict("cel.bind(n, 1, n == b) && a.exists(x, [7].exists(t, x == t))"),
            "all(is(b 1) is(a[*] 7))");
}

TEST(Restriction, TakesATypesNameForAKeyOnlyWhereThatIsSound) {
  EXPECT_EQ(restrict("type == 'push' || type in ['pull']"), R"(is(type "push" "pull"))");
  EXPECT_EQ(restrict("type != 'push'"), "all()");
}

TEST(Restriction, ReliesOnNoRefusedCall) {
  const Folder::CallTest allButLower = [](const Expr& call) { return call.name != "lower"; };
  EXPECT_EQ(restrict("a == 'X'.lower() && b == 1 + 1", {}, allButLower), "is(b 2)");
  EXPECT_EQ(restrict("['X'].exists(t, t.lower() == 'x' || a == 1)", {}, allButLower), "all()");
}

TEST(Restriction, IsCharged) {
  const std::string copies =
      "let s = '" + repeat("x", 4000) + "'; a in [" + repeat("s, ", 999) + "s]";
  EXPECT_THROW(restrict(copies, {.maxMemoryBytes = 1'000'000}), Failure);
  std::string doubling = "let p0 = a == 1 && b == 1;";
  for (int i = 1; i < 6; ++i) {
    doubling += concat("let p", i, " = ", repeat(concat("p", i - 1, " && "), 30), "true;");
  }
  EXPECT_THROW(restrict(doubling, {.maxSteps = 10'000}), Failure);
}

}  // namespace
}  // namespace cel::testing
