#include "engine/testing/expect.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

TEST(Unicode, CaseAndForms) {
  expectOutcomes({
      {"['I'.lower(), 'I'.lower('tr_TR'), 'ŉß'.upper(), 'ijssel'.title('nl'), \"it's ok\".title(), "
       "''.title()]",
       R"(["i","ı","ʼNSS","IJssel","It's Ok",""])"},
      {"size('" + repeat("ΐ", 100) + "'.upper())", "300"},
      {R"(['é'.normalize('NFD').size(), 'e\u0301'.normalize().size(), '㎒'.normalize('NFKD')])",
       R"([2,1,"MHz"])"},
      {"['Ångström Øre'.unaccent(), 'हिंदी が 한'.unaccent()]", R"(["Angstrom Ore","हिंदी が 한"])"},
      {"['👩‍👩‍👧🇩🇪x'.graphemes().size(), ''.words(), "
       "'今日は晴れ'.words('ja').size() "
       "> "
       "1]",
       "[3,[],true]"},
      {"[unicode.compare('a', 'B'), unicode.compare('a2', 'a10', 'en-u-kn'), unicode.compare('', "
       "'')]",
       "[-1,-1,0]"},
      {R"(['≠'.unaccent(), unicode.compare('\u1ec7', '\u00ea\u0323')])", R"(["≠",0])"},
      {"'a'.upper('xx')", "error: unknown locale 'xx'"},
      {"'a'.words('not a locale')", "error: unknown locale 'not a locale'"},
      {"'a'.normalize('nfz')", R"(error: unknown normalization form "nfz")"},
  });
}

}  // namespace
}  // namespace cel::testing
