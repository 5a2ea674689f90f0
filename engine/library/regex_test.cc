#include <re2/re2.h>

#include <string>

#include "engine/base/concat.h"
#include "engine/base/utf8.h"
#include "engine/library/pattern.h"
#include "engine/library/pattern_gauge.h"
#include "engine/testing/expect.h"
#include "engine/testing/random.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

TEST(Regex, Matches) {
  expectOutcomes({
      {R"(['ok\n'.matches('^ok$'), 'É'.matches('(?i)^é$'), '😀'.matches('^.$'), ''.matches('')])",
       "[false,true,true,true]"},
      {R"('a'.matches(r'(a)\1'))", R"(invalid: bad regex '(a)\1')"},
      {"['[', 'a'].exists(p, 'a'.matches(p))", "true"},
      {"lists.range(200).all(i, string(i % 90).matches('^' + string(i % 90) + '$'))", "true"},
      {R"('é'.matches(r'^\pL{1,100}$'))", "true"},
      {"['aéb'.findAll(''), 'baaac'.findAll('a*'), 'ab'.findAll('.', 0)]",
       R"([["","","",""],["","aaa",""],[]])"},
      {R"(['é'.findAll(r'\C'), 'éé'.findAll(r'\B').size()])", "[[],3]"},
      {"[regex.extract('a', '(x?)a'), regex.extractAll('a xa', '(x?)a'), regex_capture('b', "
       "'(a)|(b)')]",
       R"([null,["x"],["","b"]])"},
      {R"(['aéb'.matches(r'\B'), 'éé'.matches(r'\B')])", "[false,true]"},
      {R"x([regex_capture('ab', '(?<first>a)(?P<second>b)'), 'P'.matches(r'[(?<a]|\(?<b')])x",
       R"([["a","b"],false])"},
      {"regex.extract('ab', '(a)(b)')", "error: one capture group"},
  });
}

TEST(Regex, Replaces) {
  expectOutcomes({
      {R"([regex.replace('abab', 'a(b)', r'<\0\1\\$1>', 1), regex.replace('aé', '', '-'), regex.replace('aa', '^a', '')])",
       R"(["<abb\\$1>ab","-a-é-","a"])"},
      {R"(regex.replace('a', 'a', r'\1'))", "error: the pattern has no group 1"},
      {R"(regex.replace('a', 'a', r'\n'))", "error: bad replacement"},
      {R"(regex.replace('a', 'b', r'\n'))", R"("a")"},
  });
}

uint64_t stepsToFindAll(std::string_view source, std::string_view text) {
  Context context({.maxSteps = UINT64_MAX});
  const Pattern pattern(context, source);
  EXPECT_EQ(pattern.problem(), "");
  context.reset();
  for (Pattern::Search search(context, pattern, text, 0); search.next();) {
  }
  return context.stepsSpent();
}

// How much more four times the text costs: 4 if the charge is linear, and 16 if it is quadratic.
double growthOf(std::string_view source, std::string_view piece) {
  return static_cast<double>(stepsToFindAll(source, repeat(piece, 2000))) /
         static_cast<double>(stepsToFindAll(source, repeat(piece, 500)));
}

TEST(RegexCharges, AreLinearWhereTheSearchesAre) {
  for (const char* source :
       {R"(\w+)", R"(\s+)", R"(\b\w+\b)", R"(\S+\s*)", "<.*?>", "<[^>]*>", R"("[^"]*")",
        R"(\d+(?:\.\d+)?)", R"([\w.]+@\w+\.\w+)", R"((?i)\pL+\PL)", "tea|coffee|naïve", "", "x*",
        R"((?m)^.*$)", "<.*>", R"(\B)"}) {
    EXPECT_LT(growthOf(source, "<b>Tea</b> at 4.50, \"naïve\" a.b@c.de\n"), 4.2) << source;
  }
}

TEST(RegexCharges, AreQuadraticWhereTheSearchesAre) {
  for (const char* source : {"a.*z|a", "a(?:.*z)?", "a[^z]+z|a", R"(a\C*z|a)", R"(a(?:.*z)?\Q\E?)",
                             "(?U)a(?:.*z)??", "a(?:éa)*z|a", R"(\Qa\E.{2,}\bz|a)",
                             R"(a[]a-é]*\x{7a}|\141)", "é.*z|a", "(?i)A.*(?-i)A|a"}) {
    EXPECT_GT(growthOf(source, "aé"), 12) << source;
  }
}

TEST(RegexCharges, AreTheSameEveryTime) {
  const std::string text = repeat("some words, a few ", 67);
  const uint64_t first = stepsToFindAll(R"(\w+)", text);
  EXPECT_LT(first, 5000);
  for (int i = 0; i < 50; ++i) EXPECT_EQ(stepsToFindAll(R"(\w+)", text), first);
}

TEST(RegexCharges, CountALongClassOnlyBeyondAscii) {
  std::string members;
  for (char32_t i = 0; i < 3000; ++i) members += utf8::Encoded(0x4E00 + 2 * i).text();
  const std::string source = concat("[", members, "]!");
  EXPECT_GT(stepsToFindAll(source, members), 10 * members.size());
  EXPECT_LT(stepsToFindAll(source, std::string(members.size(), 'a')), members.size());
  EXPECT_LT(stepsToFindAll(R"(\pL!)", members), members.size());
}

std::string randomPattern(Random& random, int depth) {
  if (depth == 0) {
    return random.pick({"a",         "b",
                        "é",         ".",
                        " ",         "[ab]",
                        "[^a]",      "[]a]",
                        "[a-]",      "[[:alpha:]]",
                        "[+-[:a]",   R"([\w-[:digit:]])",
                        R"(\w)",     R"(\p{Greek})",
                        R"(\x61)",   R"(\x{e9})",
                        R"(\142)",   R"(\{)",
                        "{",         "a{01}",
                        "a{,2}",     "}",
                        R"(\Qa{\E)", R"(\Q\E)",
                        "^",         "$",
                        R"(\b)",     R"(\n)",
                        "(?i)",      "(?m)",
                        "(?U)"});
  }
  return Random::fill(random.pick({"@@", "@@", "@@@", "@|@", "(@)", "(?s:@)", "(?P<n>@)", "@*",
                                   "@+", "@?", "@*?", "@{2}", "@{1,}", "@{0,2}?"}),
                      [&] { return randomPattern(random, depth - 1); });
}

// If the gauge finds that a search stopped before a cut, nothing after the cut can matter.
TEST(RegexGauge, StopsShortOnlyIfTheRestOfTheTextCannotMatter) {
  const auto randomText = [](Random& random) {
    return Random::fill("@@@@@@", [&] {
      return random.pick({"a", "a", "b", "A", "é", " ", "\n", "{", "]"});
    });
  };
  const auto endOfMatch = [](const RE2& regex, const std::string& text, RE2::Anchor anchor) {
    re2::StringPiece match;
    if (!regex.Match(text, 0, text.size(), anchor, &match, 1)) return std::string::npos;
    return static_cast<size_t>(match.data() - text.data()) + match.size();
  };
  Random random(1);
  int stoppedShort = 0;
  for (int round = 0; round < 3000; ++round) {
    const std::string source = randomPattern(random, 1 + round % 3);
    const RE2 pattern(source, RE2::Quiet);
    if (!pattern.ok()) continue;
    const RE2 gauge(gaugeFor(source), RE2::Quiet);
    ASSERT_TRUE(gauge.ok()) << source;
    const std::string head = randomText(random);
    const size_t end = endOfMatch(gauge, head, RE2::ANCHOR_START);
    ASSERT_LE(end, head.size()) << source;
    if (end == head.size()) continue;
    ++stoppedShort;
    for (int tail = 0; tail < 5; ++tail) {
      const std::string text = head + randomText(random);
      ASSERT_EQ(endOfMatch(pattern, text, RE2::UNANCHORED), end) << source << " on " << text;
    }
  }
  EXPECT_GT(stoppedShort, 500);
}

TEST(RegexPrefix, NeverChangesAResult) {
  Random random(2);
  int matched = 0;
  for (int round = 0; round < 2000; ++round) {
    const std::string source =
        concat(random.pick({"^", "^a", "^aé", "^a(?i)"}), randomPattern(random, round % 3),
               random.pick({"", "", "|b", "*"}));
    Context context;
    const Pattern pattern(context, source, Pattern::Use::Test);
    if (!pattern.problem().empty()) continue;
    const RE2 plain(source);
    for (const char* text : {"", "a", "b", "aA", "ab", "aé", "aéa", "a{", "ba"}) {
      ASSERT_EQ(pattern.matches(context, text), RE2::PartialMatch(text, plain))
          << source << " on " << text;
      matched += pattern.matches(context, text) ? 1 : 0;
    }
  }
  EXPECT_GT(matched, 2000);
}

TEST(RegexMemory, FollowsThePatternAndItsUse) {
  Context context;
  const auto bytesOf = [&](std::string_view source, Pattern::Use use) {
    return Pattern(context, source, use).bytes();
  };
  EXPECT_LT(bytesOf("^order-1234$", Pattern::Use::Test), 7000);
  EXPECT_LT(bytesOf("^ann.*com$", Pattern::Use::Test), 14'000);
  EXPECT_GT(bytesOf("a.{9}b", Pattern::Use::Test), 30'000);
  EXPECT_GT(bytesOf("a.*b", Pattern::Use::FindFirst), 2 * bytesOf("a.*b", Pattern::Use::Test));
  EXPECT_GT(bytesOf("a.*b", Pattern::Use::FindAll), bytesOf("a.*b", Pattern::Use::FindFirst));
}

}  // namespace
}  // namespace cel::testing
