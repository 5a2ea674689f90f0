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
      {"substr('abc', 2, 1)", "error: the start index 2 is after the end 1"},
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
      {"[trim_prefix('ab', 'b'), trim_suffix('ab', 'abc'), trim('  ')]", R"(["ab","ab",""])"},
      {"['a', 1].join()", "error: join() needs strings, not int"},
  });
}

TEST(Format, Verbs) {
  expectOutcomes({
      {"'%d %d %x %X %o %b %b 5%%'.format([-1, 2.5, -255, 'é', 8u, 5, true])",
       R"("-1 2.5 -ff C3A9 10 101 1 5%")"},
      {"'%f %.0f %.1e %f'.format([1, 2.5, 12345.0, -1.0 / 0.0])",
       R"("1.000000 2 1.2e+04 -Infinity")"},
      {"'%s %s %s'.format([1e23, 1e-7, {'b': [null, b'x'], 10: 1.0, 9: duration('1s')}])",
       R"("100000000000000000000000 0.0000001 {10: 1, 9: 1s, b: [null, x]}")"},
      {"'%q'.format([1])", "error: unknown format verb '%q'"},
      {"'100%'.format([])", "error: ends before its verb"},
      {"'%.f'.format([1])", "error: bad precision"},
      {"'%s %s'.format([1])", "error: index 1 out of range"},
      {"'%x'.format([1.5])", "error: the format verb %x does not take double"},
      {"format('{}{}', 1)", "error: more placeholders than values"},
      {"format('{ {} }', '{}')", R"("{ {} }")"},
  });
}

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

TEST(Encoders, Base64AndJson) {
  expectOutcomes({
      {"[b'', b'a', b'ab', b'abc'].map(b, base64.decode(base64.encode(b)) == b ? base64.encode(b) "
       ": '')",
       R"(["","YQ==","YWI=","YWJj"])"},
      {"base64.decode('YQ')", "error: lacks its '=' padding; base64.decodeUrl"},
      {"[base64.decodeUrl('-_8') == base64.decodeUrl('-_8='), size(base64.decode('YW\\nJj'))]",
       "[true,3]"},
      {"base64.decode('-_8=')", "error: not valid base64"},
      {"base64.decodeUrl('YWJjZ')", "error: not valid base64"},
      {"base64.decode('YQ==YQ==')", "error: not valid base64"},
      {"json.decode('[1')", "error: malformed JSON at character 3"},
      {"json.decode('{') == 1 || json.decode('2') == 2", "true"},
  });
}

}  // namespace
}  // namespace cel::testing
