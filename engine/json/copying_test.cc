// The readers under test also compare a copied document with one written value by value.
#include <string>

#include "engine/base/concat.h"
#include "engine/testing/expect.h"
#include "engine/testing/random.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

void expectWritten(const std::string& text, std::string_view expected) {
  EXPECT_EQ(readWithEveryScanner(text), expected) << text;
  EXPECT_EQ(readWithGeneralReader(text), expected) << text;
}

std::string members(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += concat("\"key", i, "\":", i, ",");
  return text;
}

TEST(Copying, DropsSpacesOutsideStrings) {
  expectWritten(" {\r\n\t\"a b\" : [ 1 , { } , [ ] ] }\n", R"({"a b":[1,{},[]]})");
}

TEST(Copying, RespellsNumbers) {
  expectWritten("[-0,-0.0,0.0,1.50,1.00,1e2,1E-2,0.0001,0.00001,10.00001,1e999]",
                R"([0,-0.0,0.0,1.5,1.0,100.0,0.01,0.0001,1e-05,10.00001,"Infinity"])");
  expectWritten("[18446744073709551615,18446744073709551616,0.10000000000000001]",
                "[18446744073709551615,1.8446744073709552e+19,0.1]");
}

TEST(Copying, KeepsTheDigitsOfANumberOnlyIfTheWriterWould) {
  Random random(3);
  const auto digits = [&](size_t count) {
    std::string text;
    while (text.size() < count) text += random.pick({"0", "0", "1", "5", "9"});
    return text;
  };
  for (int i = 0; i < 4000; ++i) {
    std::string text = random.oneIn(3) ? "[-" : "[";
    text += random.oneIn(3) ? "0" : "9" + digits(random.below(21));
    if (!random.oneIn(4)) text += "." + digits(1 + random.below(18));
    text += "]";
    const std::string written = readWithEveryScanner(text);
    ASSERT_TRUE(written.starts_with('[')) << text << written;
    ASSERT_EQ(readWithGeneralReader(text), written) << text;
  }
}

TEST(Copying, RespellsEscapes) {
  expectWritten(R"({"\u0061":["\"\\\b\f\n\r\t","\n\/","\u00e9\u001F\u000a\ud83d\ude00\ud800"]})",
                R"({"a":["\"\\\b\f\n\r\t","\n/","é\u001f\n😀)"
                "\uFFFD\"]}");
}

TEST(Copying, KeepsTheFirstOfARepeatedKey) {
  expectWritten(R"({"a":1,"b":{"a":2},"a":3})", R"({"a":1,"b":{"a":2}})");
  expectWritten(R"({"a":1,"\u0061":2,"":3,"":4})", R"({"a":1,"":3})");
  for (const int count : {7, 8, 9, 100, 1023, 1024, 3000}) {
    const std::string start = "[[[{" + members(count);
    expectWritten(start + R"("key3":0,"z":0}]]])", start + R"("z":0}]]])");
    expectWritten(start + R"("z":0}]]])", start + R"("z":0}]]])");
  }
}

TEST(Copying, CountsTheDepthOfWhatEnclosesTheDocument) {
  const std::string deep = repeat("[", kMaxValueDepth - 1) + repeat("]", kMaxValueDepth - 1);
  const std::string document = R"({"a":)" + deep + "}";
  EXPECT_EQ(evaluate("[a]", {.document = document}), "[" + deep + "]");
  EXPECT_TRUE(evaluate("[[a]]", {.document = document}).starts_with("failure"));
}

TEST(Copying, IsPaidForInSteps) {
  const std::string document = R"({"a":[)" + repeat("1,", 5000) + "1]}";
  EXPECT_NE(evaluate("a", {.document = document, .limits = {.maxSteps = 4000}}).find("max_steps"),
            std::string::npos);
}

}  // namespace
}  // namespace cel::testing
