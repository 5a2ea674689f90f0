#include "engine/testing/expect.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

TEST(Lexer, Numbers) {
  expectOutcomes({
      {"[0x1F, 0XfU, 007, .5, 1e3, 2.5E-1, -9223372036854775808]",
       "[31,15,7,0.5,1000.0,0.25,-9223372036854775808]"},
      {"9223372036854775808", "invalid: out of range for an int"},
      {"18446744073709551616u", "invalid: out of range"},
      {"1e999", "invalid: too large"},
      {"1.", "invalid: expected a field or function name"},
  });
}

TEST(Lexer, Strings) {
  expectOutcomes({
      {R"(['\x41\101\u00e9\U0001F600\xe9', "\?\`\'", r'\n', '''a'b''', """"" """])",
       R"(["AAé😀é","?`'","\\n","a'b","\"\" "])"},
      {R"([size(b'\xe9\351é'), size(br'\x'), size(Rb"\\")])", "[4,2,2]"},
      {"'''a\r\nb'''", R"("a\nb")"},
      {"'a\nb'", "invalid: 1:1: this string has no closing '"},
      {R"('\ud800')", "invalid: not a Unicode character"},
      {R"(b'\u0041')", "invalid: unknown escape"},
      {R"('\x4')", "invalid: needs 2 hex digits"},
      {R"('\)", "invalid: unknown escape"},
      {"'a\xff'", "invalid: 1:3: the expression is not valid UTF-8"},
  });
}

TEST(Parser, PrecedenceAndAssociativity) {
  expectOutcomes({
      {"2 + 3 * 4 - 10 / 5 % 3", "12"},
      {"100 - 1 - 2 - 3 - 4 - 5 - 6 - 7 - 8 - 9", "55"},
      {"true || false && false", "true"},
      {"1 < 2 == true != false", "true"},
      {"1 + 1 in [2] && !false", "true"},
      {"false ? 1 : false ? 2 : 3", "3"},
      {"[- -1, -[1][0], !!true, 2 - -1]", "[1,-1,true,3]"},
      {"true ? true ? 1 : 2 : 3", "invalid: expected ':'"},
  });
}

TEST(Parser, Punctuation) {
  expectOutcomes({
      {"\xEF\xBB\xBF[1, // one\n 2,] // done", "[1,2]"},
      {R"([{"if": 1,}.if, {"a.b": 2}.`a.b`, .size("x"), [,], {,}])", "[1,2,1,[],{}]"},
      {"size(1,)", "invalid: expected a value"},
      {"[1 2]", "invalid: 1:4: expected ']', found '2'"},
      {"(1", "invalid: expected ')', found the end"},
      {"a.true", "invalid: expected a field"},
      {"while", "invalid: reserved word"},
      {"`a", "invalid: never closed"},
      {" // nothing", "invalid: the expression is empty"},
  });
}

TEST(Parser, Scripts) {
  expectOutcomes({
      {"let a = 1; let b = a + 1; b * 10", "20"},
      {"let a = 1\nlet a = a + 1", "2"},
      {"let a = 1\n  + 2\na;", "3"},
      {"let a = 'x'\n  .upper()\nlet b = a\n{b: 1}", R"({"X":1})"},
      {"let a = 1\nlet b = -a\n{'k': b}", R"({"k":-1})"},
      {"let bad = 1 / 0; 5", "5"},
      {"let a = 1 let b = 2", "invalid: expected ';' or a new line"},
      {"let if = 1", "invalid: reserved word"},
      {"1; let a = 2", "invalid: only a script"},
  });
}

TEST(Parser, Interpolation) {
  expectOutcomes({
      {R"(let m = {"k": 1.5}; "${m["k"]} \${x} $5 ${f'${[m]}'}")", R"("1.5 ${x} $5 [{k: 1.5}]")"},
      {R"(let a = 1; [r"${a}", string(b"${a}"), '''${ {"k": a}.k }'''])", R"(["${a}","${a}","1"])"},
      {R"(["${1}", f"${1}${2}", f"plain"])", R"(["${1}","12","plain"])"},
      {R"("\$")", "invalid: unknown escape"},
      {R"(f"${}")", "invalid: expected a value"},
      {R"(f"${1 2}")", "invalid: expected '}'"},
      {R"(f"a${1 / 0}")", "error: 1:8: division by zero"},
  });
}

TEST(Parser, NestingIsLimitedAndChainsAreNot) {
  const std::string tooDeep = "invalid: nests more than 250 deep";
  expectOutcomes({
      {repeat("int(", 250) + "1" + repeat(")", 250), "1"},
      {repeat("int(", 251) + "1" + repeat(")", 251), tooDeep},
      {"a" + repeat(".b", 5000), tooDeep},
      {"a" + repeat("[0]", 5000), tooDeep},
      {repeat("!-", 5000) + "a", tooDeep},
      {repeat("f'${", 5000), tooDeep},
      {repeat("!", 5001) + "true", "false"},
      {repeat("1 * 2 + ", 10000) + "0", "20000"},
      {"let a = 0;" + repeat("let a = a + 1;", 5000), "5000"},
  });
}

TEST(Macros, NeedTheRightShapeOfArgument) {
  expectOutcomes({
      {"has(1 + 1)", "invalid: expected a variable, a field or an index"},
      {"m.has('k')", "invalid: a field without quotes"},
      {"[1].all(1, true)", "invalid: expected a variable's name"},
      {"[1].all(x, x, true)", "invalid: 'x' is named twice"},
      {"cel.bind(a.b, 1, 2)", "invalid: expected a name"},
      {"proto.getExt(m, 'x')", "invalid: the full name of an extension"},
  });
}

}  // namespace
}  // namespace cel::testing
