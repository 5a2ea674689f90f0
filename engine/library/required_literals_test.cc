#include "engine/library/required_literals.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "engine/base/utf8.h"
#include "engine/library/pattern.h"
#include "engine/testing/random.h"

namespace cel {
namespace {

using Form = Requirement::Form;
using testing::Random;

std::string show(const Requirement& requirement) {
  if (requirement.form == Form::Literal) {
    return (requirement.isAtStart ? "^" : "") + requirement.text + (requirement.isAtEnd ? "$" : "");
  }
  std::string parts;
  for (const Requirement& part : requirement.parts) {
    parts += (parts.empty() ? "" : requirement.form == Form::All ? " & " : " | ") + show(part);
  }
  return "(" + parts + ")";
}

std::string needs(std::string_view pattern) { return show(requiredLiterals(pattern).requirement); }

bool passes(const Requirement& requirement, std::string_view text) {
  const auto isPassed = [&](const Requirement& part) { return passes(part, text); };
  const std::vector<Requirement>& parts = requirement.parts;
  if (requirement.form == Form::All) return std::all_of(parts.begin(), parts.end(), isPassed);
  if (requirement.form == Form::Any) return std::any_of(parts.begin(), parts.end(), isPassed);
  if (requirement.isAtStart && requirement.isAtEnd) return text == requirement.text;
  if (requirement.isAtStart) return text.starts_with(requirement.text);
  if (requirement.isAtEnd) return text.ends_with(requirement.text);
  return text.find(requirement.text) != std::string_view::npos;
}

TEST(RequiredLiterals, AreWhatEveryMatchHolds) {
  EXPECT_EQ(needs(R"(^order-\d+\.(csv|tsv)$)"), "(^order- & (.csv$ | .tsv$))");
  EXPECT_EQ(needs("colou?r"), "(colour | color)");
  EXPECT_EQ(needs("ab*c(de)+f{2,}g{0,3}"), "(a & c & de & f)");
  EXPECT_EQ(needs(R"(\A[ab]\Q.*\E\z)"), "(^a.*$ | ^b.*$)");
  EXPECT_EQ(needs(R"((?im)^\bError\n)"), "error\n");
  EXPECT_EQ(needs("(?i)Café au"), "(caf &  au)");
  EXPECT_EQ(needs("a|b*"), "()");
  EXPECT_EQ(needs(R"(ab\101)"), "()");
  EXPECT_EQ(needs(std::string(100'000, '(')), "()");
}

TEST(RequiredLiterals, FoldEveryCharacterThatRe2TakesForALetter) {
  Context context;
  const Pattern letter(context, "(?i)[a-z]");
  for (char32_t point = 0; point < 0x20000; ++point) {
    const utf8::Encoded encoded(point);
    const std::string folded = foldAsciiLetters(encoded.text());
    ASSERT_EQ(letter.matches(context, encoded.text()), folded[0] >= 'a' && folded[0] <= 'z')
        << static_cast<uint32_t>(point);
  }
}

TEST(RequiredLiterals, KeepOutNoTextThatRe2Matches) {
  Random random(1);
  int narrowed = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string source;
    for (size_t count = 1 + random.below(7); count > 0; --count) {
      source +=
          random.oneIn(2)
              ? random.pick({"a", "b", "ab", "K", "s", "é", "1", "-", ","})
              : random.pick({"(",     ")",      "(a|b)",   "(?:",   "(?i)", "(?i:",      "(?-i)",
                             "(?m)",  "(?P<n>", "|",       "*",     "+",    "?",         "{2}",
                             "{0,1}", "{1,}",   "{",       "}",     "{01}", "{,1}",      "^",
                             "$",     "\\A",    "\\z",     "\\b",   "\\B",  ".",         "[",
                             "]",     "[ab]",   "[^a]",    "[a-c]", "[]a]", "[:alpha:]", "\\d",
                             "\\pL",  "\\x61",  "\\x{61}", "\\141", "\\Q",  "\\E",       "\\n",
                             "\\]",   "\\{",    "()"});
    }
    Context context;
    const Pattern pattern(context, source);
    if (!pattern.problem().empty()) continue;
    const RequiredLiterals literals = requiredLiterals(source);
    const bool narrows = !passes(literals.requirement, "\t");
    for (int attempt = 0; attempt < 40; ++attempt) {
      std::string text;
      for (size_t count = random.below(6); count > 0; --count) {
        text += random.pick({"a", "a", "b", "ab", "A", "k", "K", "\u212A", "ſ", "s", "é", "É", "1",
                             "\n", "{", "]", "-"});
      }
      if (!pattern.matches(context, text)) continue;
      narrowed += static_cast<int>(narrows);
      ASSERT_TRUE(
          passes(literals.requirement, literals.ignoresCase ? foldAsciiLetters(text) : text))
          << source << " matches " << text << " but needs " << show(literals.requirement);
    }
  }
  EXPECT_GT(narrowed, 10'000);
}

}  // namespace
}  // namespace cel
