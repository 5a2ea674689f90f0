#include "engine/testing/expect.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

TEST(Strings, IndexesCountCodePoints) {
  expectOutcomes({
      {"let s = 'a😀é😀'; [size(s), s.indexOf('😀', 2), s.lastIndexOf('😀', 2), s.substring(1, 3), "
       "s.charAt(4)]",
       R"([4,3,1,"😀é",""])"},
      {"['ab'.indexOf('', 2), 'ab'.lastIndexOf(''), ''.indexOf('a'), 'ab'.lastIndexOf('abc')]",
       "[2,2,-1,-1]"},
      {"'é'.charAt(2)", "error: index 2 is out of range for a string of size 1"},
      {"'ab'.indexOf('a', 3)", "error: index 3"},
      {"'ab'.substring(-1)", "error: index -1"},
      {"let s = '" + repeat("aé😀", 200) +
           "'; [s.charAt(599), s.charAt(1), s.substring(300, 302), s.charAt(600)]",
       R"(["😀","é","aé",""])"},
      {"'" + repeat("é", 50) + "x'.lastIndexOf('" + repeat("é", 20) + "')", "30"},
  });
}

TEST(Strings, SplitReplaceAndTrim) {
  expectOutcomes({
      {"['a,b,'.split(','), ''.split(','), 'aéb'.split(''), 'aéb'.split('', 2), ''.split('')]",
       R"([["a","b",""],[""],["a","é","b"],["a","éb"],[]])"},
      {"['aé'.replace('', '-'), 'aé'.replace('', '-', 2), ''.replace('', '-'), 'aaa'.replace('aa', "
       "'b')]",
       R"(["-a-é-","-a-é","-","ba"])"},
      {R"('\u3000\u0085x\u200b\t'.trim() == 'x\u200b')", "true"},
      {"['a', 1].join()", "error: join() needs strings, not int"},
  });
}

TEST(Strings, TakeWholeDoublesAsIndexes) {
  expectOutcomes({
      {"'abcd'.substring(1.0, math.floor(size('abcde') / 2.0))", R"("b")"},
      {"'abcd'.substring(1.5)", "invalid: no overload"},
      {"'abcd'.substring(3 / 2.0)", "error: no overload"},
  });
}

}  // namespace
}  // namespace cel::testing
