#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Urls, Reading) {
  expectOutcomes({
      {"['*', '//a/b', 'mailto:a@b', 'x:', 'file:///a', 'http://a:/', 'http://bücher.example', "
       "'http://[fe80::1%25en0]:1', 'mongodb://a:1,b:2/c', 'http://a@b@c', '/?%zz']"
       ".filter(u, !isURL(u))",
       "[]"},
      {R"(['', 'a/b', ':a', '1a://b', 'http://a b', 'http://a:x', 'http://a:1:2', 'http://[::1',
           'http://[::1]x', 'http://[1.2.3.4]', 'http://a[::1]', 'http://%41', 'http://a/%4',
           'http://a b@c', '/a\n', 'http://a#b'].filter(u, isURL(u)))",
       "[]"},
      {"url('http://a:x')", R"(error: not an absolute URL or path: invalid port ":x" after host)"},
      {"url('/?a#%')", "error: invalid URL escape"},
  });
}

TEST(Urls, Parts) {
  expectOutcomes({
      {"['HTTP://u:p@A.b:80/x%2fy?q#f', '//h:1/é', '///a', 'mailto:a@b', 'x://[::1%25e]/a%2F b', "
       "'x://h:'].map(t, url(t)).map(u, [u.getScheme(), u.getHost(), u.getHostname(), u.getPort(), "
       "u.getEscapedPath()].join('|'))",
       R"(["http|A.b:80|A.b|80|/x%2fy","|h:1|h|1|/%C3%A9","||||///a","mailto||||","x|[::1%e]|::1%e||/a/%20b","x|h:|h||"])"},
      {"url('/?b=1&a=%C3%A9+%2B&&b&c;d=1&e=%z&=x&f=%E9=#g=1').getQuery()",
       R"({"b":["1",""],"a":["é +"],"":["x"],"f":["�="]})"},
  });
}

TEST(Urls, TextReadsBackAsTheSame) {
  expectOutcomes({
      {"['A://%61:b:c@é/ ?x y#z z', 'x://', 'x:/a', '/a?', '/a#', '//', '*'].map(u, url(u))",
       R"(["a://a:b%3Ac@%C3%A9/%20?x y#z%20z","x:","x:/a","/a?","/a","//","*"])"},
      {"['A://%61:b:c@é/ ?x y#z z', 'x://[::1%25e]', '//?a'].all(u, url(f'${url(u)}') == url(u))",
       "true"},
      {"[url('X:/a b') == url('x:/a%20b'), url('/a') == url('/A')]", "[true,false]"},
  });
}

}  // namespace
}  // namespace cel::testing
