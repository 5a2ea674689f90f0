#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

// Each list of texts is filtered down to those on which the function is wrong.

TEST(Validators, Names) {
  expectOutcomes({
      {"['a@b', 'a.+{x}..@b-c.1'].filter(t, !t.isEmail())", "[]"},
      {R"(['', '@b', 'a@', 'a@b.', 'a@-b', 'a@b@c', 'é@b', '"a"@b', 'a@b\n', 'a@[::1]'].filter(t, t.isEmail()))",
       "[]"},
      {"['a', 'A.b.', '1.a', '1a'].filter(t, !t.isHostname())", "[]"},
      {"['', '.', 'a..b', 'a.1', '1', 'a_b', 'a-', 'é'].filter(t, t.isHostname())", "[]"},
      {"[63, 64].map(n, lists.range(n).map(i, 'a').join().isHostname())", "[true,false]"},
      {"[127, 128].map(n, lists.range(n).map(i, 'a').join('.').isHostname())", "[true,false]"},
  });
}

TEST(Validators, Addresses) {
  expectOutcomes({
      {"['1.2.3.4', '::', '::ffff:1.2.3.4', 'fe80::1%a b'].filter(t, !t.isIp())", "[]"},
      {"['', '1.2.3.04', '1.2.3.4%a', '::1%', '[::1]', '::1/8', '1::2::3'].filter(t, t.isIp())",
       "[]"},
      {"[0, 4, 6, 5].map(v, '::ffff:102:304'.isIp(v))", "[true,false,true,false]"},
      {"['0.0.0.0/0', '1.2.3.4/32', '::1/128'].filter(t, !t.isIpPrefix(true))", "[]"},
      {"['1.2.3.4', '1.2.3.4/', '1.2.3.4/33', '::/129', '::/01', '::%a/8'].filter(t, "
       "t.isIpPrefix())",
       "[]"},
      {"let p = '10.128.0.0/8'; [p.isIpPrefix(), p.isIpPrefix(true), p.isIpPrefix(6), "
       "p.isIpPrefix(4, false)]",
       "[true,false,false,true]"},
      {"['a:0', '1.2.3.4:65535', '[::1%]]:1'].filter(t, !t.isHostAndPort(true))", "[]"},
      {"['', 'a:', 'a:65536', 'a:01', 'a:+1', ':1', '::1', '[1.2.3.4]', '[::1]1', '[']"
       ".filter(t, t.isHostAndPort(false))",
       "[]"},
      {"['a'.isHostAndPort(false), 'a'.isHostAndPort(true)]", "[true,false]"},
  });
}

TEST(Validators, Uris) {
  expectOutcomes({
      {"['a:', 'a+1://u:p@h:/%20?/?#/?', 'a://[::1%25e]:1', 'a://[v1.x:y]', 'a:b:c', 'a://%C3%A9']"
       ".filter(t, !t.isUri())",
       "[]"},
      {"['', '/a', '1:a', 'a: ', 'a:%2', 'a://h:x', 'a://a@b@c', 'a://[::1%e]', 'a://[::1', "
       "'a://%C3', 'a:#a#b', 'a:[', 'a:é'].filter(t, t.isUri())",
       "[]"},
      {"['', '#', '//h', './a:b', '?a:b', 'a:b'].filter(t, !t.isUriRef())", "[]"},
      {"[':', '1:a', 'a b', '//h:x'].filter(t, t.isUriRef())", "[]"},
  });
}

TEST(Validators, Values) {
  expectOutcomes({
      {"[(7).isNan(), (7u).isInf(), (-1.0 / 0.0).isInf(), (-1.0 / 0.0).isInf(-2), "
       "(-1.0 / 0.0).isInf(1)]",
       "[false,false,true,true,false]"},
      {"[[].unique(), [1, 1.0].unique(), [b'a', 'a'].unique(), [0.0 / 0.0, 0.0 / 0.0].unique()]",
       "[true,false,true,true]"},
      {"getField({'a': 1}, 'b')", "error: no such key"},
      {"getField([1], 'b')", "error: needs a message or a map, not list"},
      {R"([b'\xc3\xa9'.contains(b'\xa9'), b''.startsWith(b''), b'a'.endsWith(b'ba')])",
       "[true,true,false]"},
      {"b'a'.contains('a')", "invalid: no overload"},
  });
}

}  // namespace
}  // namespace cel::testing
