#include <array>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/testing/expect.h"
#include "engine/testing/random.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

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

TEST(Scanners, IncludeThoseThatEveryProcessorOfThisKindHas) {
  EXPECT_EQ(json::scannerNamed("portable").name, "portable");
#if defined(__x86_64__)
  EXPECT_EQ(json::scannerNamed("sse").name, "sse");
#elif defined(__aarch64__)
  EXPECT_EQ(json::scannerNamed("").name, "neon");
#endif
  EXPECT_EQ(&json::scannerNamed(""), &json::availableScanners().front());
  EXPECT_THROW(json::scannerNamed("mmx"), Failure);
}

// Each of these runs once for every scanner that the processor has.
class Scanner : public ::testing::TestWithParam<size_t> {
 protected:
  static std::string scan(std::string_view text) {
    return readWithScanner(json::availableScanners()[GetParam()], text);
  }
  // Whether the scanner takes the text, which it must then read as the general reader does.
  static bool accepts(const std::string& text) {
    const std::string scanned = scan(text);
    if (scanned == "declined") return false;
    EXPECT_NE(scanned, "inconsistent") << text;
    EXPECT_EQ(scanned, readWithGeneralReader(text)) << text;
    return true;
  }
};

INSTANTIATE_TEST_SUITE_P(Each, Scanner,
                         ::testing::Range(size_t{0}, json::availableScanners().size()),
                         [](const ::testing::TestParamInfo<size_t>& which) {
                           return std::string(json::availableScanners()[which.param].name);
                         });

TEST_P(Scanner, ReadsAllStrictJson) {
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    const std::string text = Random(seed).json(3, false);
    ASSERT_TRUE(accepts(text)) << text;
  }
}

TEST_P(Scanner, AcceptsNoDamageThatTheGeneralReaderRefuses) {
  int declined = 0;
  for (uint64_t seed = 0; seed < 10'000; ++seed) {
    Random random(seed);
    std::string text = random.json(2, false);
    const size_t at = random.below(text.size());
    const size_t removed = random.below(3);
    text.replace(at, removed,
                 random.pick({"", "\"", "\\", ",", ":", "[", "]", "{", "}", "0", "-", ".", "e", "+",
                              " ", "t", "\n", "\xC3"}));
    if (!accepts(text)) ++declined;
  }
  EXPECT_GT(declined, 3000);
}

// Every sequence of `length` pieces.
template <typename Visit>
void forEachSequence(const std::vector<std::string_view>& pieces, std::string_view separator,
                     int length, const Visit& visit, const std::string& start = "") {
  if (length == 0) return visit(start);
  for (const std::string_view piece : pieces) {
    forEachSequence(pieces, separator, length - 1, visit,
                    concat(start, piece, length > 1 ? separator : ""));
  }
}

TEST_P(Scanner, AcceptsNoShortSequenceOfTokensThatTheGeneralReaderRefuses) {
  int accepted = 0;
  for (int length = 1; length <= 5; ++length) {
    forEachSequence({"[", "]", "{", "}", ",", ":", " 1", R"("a")"}, "", length,
                    [&](const std::string& text) { accepted += accepts(text) ? 1 : 0; });
  }
  EXPECT_EQ(accepted, 14);
}

TEST_P(Scanner, WantsKeysInObjectsAndNowhereElse) {
  const std::vector<std::string_view> items{
      "1", R"("a")", "[]", R"("k":1)", R"("k":{})", "1:1", "[]:1", R"("k":"k":1)", R"("k":)"};
  int arrays = 0;
  int objects = 0;
  forEachSequence(items, ",", 4, [&](const std::string& text) {
    arrays += accepts("[" + text + "]") ? 1 : 0;
    objects += accepts("{" + text + "}") ? 1 : 0;
  });
  EXPECT_EQ(arrays, 3 * 3 * 3 * 3);
  EXPECT_EQ(objects, 2 * 2 * 2 * 2);
}

TEST_P(Scanner, AcceptsExactlyTheNumbersOfJson) {
  int accepted = 0;
  forEachSequence({"0", "7", "-", "+", ".", "e"}, "", 5,
                  [&](const std::string& text) { accepted += accepts("[" + text + "]") ? 1 : 0; });
  EXPECT_EQ(accepted, 152);
}

TEST_P(Scanner, AcceptsNoByteAfterATokenThatTheGeneralReaderRefuses) {
  int accepted = 0;
  for (const char* before :
       {"",      "[",      "[t",      "[tr",    "[tru",       "[true", "[f",  "[fa", "[fal",
        "[fals", "[false", "[n",      "[nu",    "[nul",       "[null", "[0",  "[-",  "[1.5",
        "[1e",   "[1e5",   R"(["a")", R"(["\)", R"(["\u000)", "[[]",   "[1,", "[]"}) {
    for (const char* after :
         {"", "]", "e]", "l]", "ue]", "se]", "ll]", "lse]", "1]", "\"]", "[]"}) {
      for (int byte = 0; byte < 256; ++byte) {
        accepted += accepts(before + std::string(1, static_cast<char>(byte)) + after) ? 1 : 0;
      }
    }
  }
  EXPECT_GT(accepted, 100);
}

TEST_P(Scanner, AcceptsExactlyUtf8) {
  for (int first = 0x80; first < 0x100; ++first) {
    for (const int second : {0x41, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC2}) {
      for (const char* rest : {"", "\x80", "\xBF\x80", "\x80\x80\x80", "a\x80"}) {
        const std::string bytes =
            std::string{static_cast<char>(first), static_cast<char>(second)} + rest;
        ASSERT_EQ(accepts("[\"" + bytes + "\"]"), utf8::firstInvalid(bytes) == bytes.size())
            << first << " " << second;
      }
    }
  }
}

TEST_P(Scanner, ChecksTokensThatCrossALaneOrAStripe) {
  for (const size_t boundary : {64, 128, 256, 512}) {
    for (size_t indent = boundary - 18; indent < boundary + 2; ++indent) {
      const auto inArray = [&](std::string_view item) {
        return concat("[", std::string(indent, ' '), item, "]");
      };
      for (const char* good : {"-0.50e-07", "false", "true,null", "0,0", R"("\\\"\\")",
                               R"("\u00e9é😀")", R"({"a\n":{}})", R"({"a":1,"b":2})", "[[],{}]"}) {
        EXPECT_TRUE(accepts(inArray(good))) << good << indent;
      }
      for (const char* bad : {"-01",
                              "00",
                              "1.2.3",
                              "1-2",
                              "--1",
                              "-",
                              "1e",
                              "1e+",
                              "1e1e1",
                              "1e1.5",
                              "e1",
                              "truee",
                              "nul",
                              "f",
                              "1 2",
                              ",1",
                              "1,,2",
                              R"("a":1)",
                              R"({"a"})",
                              R"({"a":1:2})",
                              R"({1:2})",
                              R"({"a":1,2,"b":3})",
                              R"("\u12")",
                              R"("\q")",
                              R"("\")",
                              "[}",
                              "],[",
                              "\"\xC3\"",
                              "\"\xF0\x9F\x98\"",
                              "\"\xED\xA0\x80\"",
                              "\"\xE0\x80\x80\""}) {
        EXPECT_EQ(scan(inArray(bad)), "declined") << bad << indent;
      }
    }
  }
}

TEST_P(Scanner, CarriesAcrossStripesThatHaveNoToken) {
  for (size_t length = 1020; length < 1030; ++length) {
    const std::string gap(length, ' ');
    const std::string digits(length, '1');
    EXPECT_TRUE(accepts(concat(gap, "{", gap, R"("a")", gap, ":", gap, "1", gap, "}", gap)));
    EXPECT_TRUE(accepts(concat(R"({"\n)", gap, R"(":1,"b":2})")));
    EXPECT_TRUE(accepts(concat("[1.", digits, "e-", digits, "]")));
    EXPECT_EQ(accepts(concat("[\"", std::string(length, '\\'), "\"]")), length % 2 == 0);
    EXPECT_FALSE(accepts(concat("[1.", digits, ".1]")));
    EXPECT_FALSE(accepts(concat("[1e", digits, ".1]")));
    EXPECT_FALSE(accepts(concat("[1,", gap, "]")));
    EXPECT_FALSE(accepts(concat(R"({"a":1,"b")", gap, R"(,"c":2})")));
    EXPECT_FALSE(accepts(concat("[]", gap, ",1")));
  }
}

TEST_P(Scanner, PairsMoreBracketsThanItListsAtOnce) {
  EXPECT_TRUE(accepts("[" + repeat("[{}],", 2000) + "[]]"));
  EXPECT_FALSE(accepts("[" + repeat("[{}],", 2000) + "[}]"));
  EXPECT_TRUE(accepts(repeat("[", kMaxValueDepth) + repeat("]", kMaxValueDepth)));
  EXPECT_FALSE(accepts(repeat("[", kMaxValueDepth + 1) + repeat("]", kMaxValueDepth + 1)));
}

}  // namespace
}  // namespace cel::testing
