#include <array>

#include "engine/testing/expect.h"
#include "engine/testing/random.h"

namespace cel::testing {
namespace {

bool hasScanner() { return readWithScanner("[]") != "declined"; }

TEST(Json, SurvivesARoundTrip) {
  for (uint64_t seed = 0; seed < 3000; ++seed) {
    const std::string text = Random(seed).json(3, seed % 2 == 0);
    const std::string written = readWithGeneralReader(text);
    ASSERT_TRUE(written.starts_with('[') || written.starts_with('{')) << text << written;
    ASSERT_EQ(readWithGeneralReader(written), written) << text;
  }
}

TEST(Json, DoublesSurviveARoundTripExactly) {
  Random random(1);
  for (int i = 0; i < 5000; ++i) {
    const std::string digits = std::to_string(random.bits() >> random.below(60));
    const std::string text = digits + "." + std::to_string(random.below(100'000)) +
                             (i % 4 == 0 ? "e-" + std::to_string(i % 300) : "");
    const std::string document = R"({"x": )" + text + "}";
    ASSERT_EQ(
        evaluate("x == " + text + " && json.decode(json.encode(x)) == x", {.document = document}),
        "true")
        << text;
  }
}

TEST(Scanner, ReadsAllStrictJsonAsTheGeneralReaderDoes) {
  if (!hasScanner()) GTEST_SKIP() << "this processor has no AVX2";
  for (uint64_t seed = 0; seed < 5000; ++seed) {
    const std::string text = Random(seed).json(3, false);
    ASSERT_EQ(readWithScanner(text), readWithGeneralReader(text)) << text;
  }
}

TEST(Scanner, AcceptsNoDamageThatTheGeneralReaderRefuses) {
  int refused = 0;
  for (uint64_t seed = 0; seed < 30'000; ++seed) {
    Random random(seed);
    std::string text = random.json(2, false);
    const size_t at = random.below(text.size());
    const size_t removed = random.below(3);
    text.replace(at, removed,
                 random.pick({"", "\"", "\\", ",", ":", "[", "]", "{", "}", "0", "-", ".", "e", "+",
                              " ", "t", "\n", "\xC3"}));
    const std::string scanned = readWithScanner(text);
    const std::string general = readWithGeneralReader(text);
    ASSERT_TRUE(scanned == "declined" || scanned == general) << text;
    if (general.starts_with("failure")) ++refused;
  }
  EXPECT_GT(refused, 10'000);
}

TEST(Scanner, AcceptsNoShortSequenceOfTokensThatTheGeneralReaderRefuses) {
  if (!hasScanner()) GTEST_SKIP() << "this processor has no AVX2";
  const std::array<std::string_view, 8> tokens = {"[", "]", "{", "}", ",", ":", " 1", R"("a")"};
  int accepted = 0;
  // Each octal digit after the leading one picks a token.
  for (size_t code = 1; code < 02'000'000; ++code) {
    std::string text;
    for (size_t rest = code; rest >= tokens.size(); rest /= tokens.size())
      text += tokens[rest % tokens.size()];
    const std::string scanned = readWithScanner(text);
    if (scanned == "declined") continue;
    ASSERT_EQ(scanned, readWithGeneralReader(text)) << text;
    ++accepted;
  }
  EXPECT_GT(accepted, 30);
}

TEST(Scanner, AcceptsNoByteAfterATokenThatTheGeneralReaderRefuses) {
  if (!hasScanner()) GTEST_SKIP() << "this processor has no AVX2";
  for (const char* before : {"", "[", "[true", "[false", "[null", "[0", "[-", "[1.5", "[1e", "[1e5",
                             R"(["a")", R"(["\)", "[[]", "[1,"}) {
    for (const char* after : {"", "]", "junk]", "1]", "\"]", "[]"}) {
      for (int byte = 0; byte < 256; ++byte) {
        const std::string text = before + std::string(1, static_cast<char>(byte)) + after;
        const std::string scanned = readWithScanner(text);
        ASSERT_TRUE(scanned == "declined" || scanned == readWithGeneralReader(text))
            << before << " then byte " << byte << " then " << after;
      }
    }
  }
}

TEST(Scanner, ChecksTokensThatCrossABlock) {
  if (!hasScanner()) GTEST_SKIP() << "this processor has no AVX2";
  for (size_t indent = 45; indent < 70; ++indent) {
    const auto inArray = [&](std::string_view item) {
      return "[" + std::string(indent, ' ') + std::string(item) + "]";
    };
    for (const char* good :
         {"-0.50e-07", "false", "0,0", R"("\\\"\\")", R"("\u00e9é")", R"({"a\n":{}})", "[[],{}]"}) {
      EXPECT_EQ(readWithScanner(inArray(good)), readWithGeneralReader(inArray(good)))
          << good << indent;
    }
    for (const char* bad :
         {"-01",      "00",        "1.2.3",  "1-2",      "--1",      "-",
          "1e",       "1e1e1",     "1e1.5",  "e1",       "truee",    "nul",
          "1 2",      ",1",        "1,,2",   R"("a":1)", R"({"a"})", R"({"a":1:2})",
          R"({1:2})", R"("\u12")", R"("\")", "[}",       "],[",      "\"\xC3\""}) {
      EXPECT_EQ(readWithScanner(inArray(bad)), "declined") << bad << indent;
      EXPECT_TRUE(readWithGeneralReader(inArray(bad)).starts_with("failure")) << bad;
    }
  }
}

}  // namespace
}  // namespace cel::testing
