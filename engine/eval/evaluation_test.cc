#include "engine/testing/expect.h"
#include "engine/testing/repeat.h"

namespace cel::testing {
namespace {

constexpr std::string_view kDocument =
    R"({"n": null, "i": 3, "s": "text", "yes": true, "l": [1, 2, 3], "m": {"b": 1, "a": 2}, "none": []})";

TEST(Logic, AbsorbsErrorsOnEitherSide) {
  expectOutcomes(
      {{"[x || true, true || x, x && false, false && x, i || yes]", "[true,true,false,false,true]"},
       {"false || x || y", "error: 1:10: no such variable 'x'"},
       {"yes && i", "error: 1:8: '&&' needs a bool, not int"},
       {"!x", "error: no such variable"},
       {"n ? 1 : 2", "error: '?' needs a bool, not null"},
       {"yes ? 1 : x", "1"}},
      {.document = kDocument});
}

TEST(Access, FieldsAndIndexes) {
  expectOutcomes({{"[m.a, m['b'], l[0], l[2u], l[1.0]]", "[2,1,1,3,2]"},
                  {"l[3]", "error: index 3 is out of range for a list of size 3"},
                  {"l[-1]", "error: index -1 is out of range"},
                  {"l[0.5]", "error: not a whole number"},
                  {"l[s]", "error: no overload for list[string]"},
                  {"m[1]", "error: no such key 1"},
                  {"n.a", "error: cannot select 'a' from null"},
                  {"{1: 1, 1u: 2}", "error: repeated map key 1u"},
                  {"{n: 1}", "error: a map key must be"}},
                 {.document = kDocument});
}

TEST(Access, PresenceAndOptionals) {
  expectOutcomes(
      {{"[has(n), has(x), has(m.a), has(m.x), has(m['a']), has(l[5]), m.has(a)]",
        "[true,false,true,false,true,false,true]"},
       {"[has(n.a), has(s.a), n.?a, n[?0], m.?x.y.z, has(m.?x.y)]",
        "[false,false,null,null,null,false]"},
       {"has(m.x.y)", "error: no such key 'x'"},
       {"m.?a.b", "error: cannot select 'b' from int"},
       {"[?m.?a, ?m.?x, ?l[?9]]", "[2]"},
       {"{?'p': m.?a, ?'q': m.?x}", R"({"p":2})"},
       {"[m.?a.orValue(x), m.?a.or(x), m.?x.or(m.?b)]", "[2,2,1]"},
       {"m.?x.value()", "error: has no value"},
       {"[m.?x.optMap(v, 1 / 0), none.first(), l.last()]", "[null,null,3]"},
       {"m.?a.optFlatMap(v, v)", "error: expected an optional, not int"},
       {"[0, 0.0, '', none, {}, n, false, 1].map(v, optional.ofNonZeroValue(v)).unwrapOpt()",
        "[1]"}},
      {.document = kDocument});
}

TEST(Loops, Quantifiers) {
  expectOutcomes(
      {{"[none.all(x, false), none.exists(x, true), l.exists_one(x, x > 2)]", "[true,false,true]"},
       {"[[0, 1].exists(x, 1 / x == 1), [0, 1].all(x, 1 / x == 5)]", "[true,false]"},
       {"[0, 1].exists(x, 1 / x == 5)", "error: division by zero"},
       {"[1, 0].exists_one(x, 1 / x == 1)", "error: division by zero"},
       {R"({"a": 1, "b": 2}.all(k, v, k != "a" || v > 1))", "false"},
       {"l.exists(x, x)", "error: the condition needs a bool, not int"},
       {"n.all(x, true)", "error: all() needs a list or a map, not null"}},
      {.document = kDocument});
}

TEST(Loops, Builders) {
  expectOutcomes({{"[m.filter(k, k > 'a'), m.filter(k, v, v > 1), l.filter(j, v, j > 0)]",
                   R"([["b"],{"a":2},[2,3]])"},
                  {"l.map(x, l.map(x, x * 2)[0] + x)", "[3,4,5]"},
                  {"l.transformMapEntry(j, v, {v % 2: j})", "error: repeated map key 1"},
                  {"[l.fold(x, a, a * 10 + x), m.fold(k, v, a, a - v), m.reduce(k, a, '', a + k)]",
                   R"([123,-1,"ba"])"},
                  {"none.fold(x, a, a)", "error: use reduce("},
                  {"['bb', 'a', 'cc', 'd'].sortBy(x, size(x))", R"(["a","d","bb","cc"])"}},
                 {.document = kDocument});
}

TEST(Loops, ThreeArgumentMapDependsOnItsReceiver) {
  expectOutcomes({{"m.map(k, v, k + string(v))", R"({"b":"b1","a":"a2"})"},
                  {"m.map(k, yes, yes)", R"({"b":1,"a":2})"},
                  {"m.map(k, yes, k)", R"(["b","a"])"},
                  {"m.map(k, yes, l.all(yes, yes > 0))", "[true,true]"},
                  {"l.map(x, yes, yes ? x : 0)", "[1,2,3]"},
                  {"[true, false].map(x, x, x)", "[true]"},
                  {"l.map(x, v, v)", "error: use transformList or transformMap"}},
                 {.document = kDocument});
}

TEST(Loops, TakeLinearWork) {
  std::string document = R"({"l": [)" + repeat("[1],", 99'999) + R"([1]], "s": ")" +
                         repeat("é", 100'000) + R"(", "m": {)";
  for (int i = 0; i < 100'000; ++i) document += "\"k" + std::to_string(i) + "\": 1,";
  for (const char* ending : {R"("z": 1}})", "}}"}) {  // The trailing comma makes it JSON5.
    const std::string whole = document + ending;
    expectOutcomes(
        {{"lists.range(100000).all(i, l[i][0] == 1 && size(l) > i)", "true"},
         {"m.all(k, m[k] == 1 && m.k99999 == 1 && size(m) > 0)", "true"},
         {"lists.range(size(s)).all(i, s.charAt(i) == 'é' && i < size(s))", "true"},
         {"size(m.transformMap(k, v, v).transformMapEntry(k, v, {k + k: v})) >= 100000", "true"},
         {"size(l.reduce(x, all, [], all + [x]))", "100000"},
         {"size(l.reduce(x, text, '', text + 'ab'))", "200000"},
         {"cel.bind(r, lists.range(100000), sets.equivalent(r, r.reverse().distinct().sort()))",
          "true"}},
        {.document = whole, .limits = {.maxSteps = 10'000'000}});
  }
}

TEST(Loops, WhatOutlivesAnIterationIsKept) {
  expectOutcomes(
      {{R"(l.all(x, size(string(x) + "pad") > 0 && e == "a\nb" && o.e == e))", "true"},
       {"l.exists(x, m[string(x) + 'key'] == 1)", "error: no such key '1key'"},
       {"['é', 'ab', 'é'].map(c, lists.range(200).map(i, c).join()).filter(t, size(t + '.') == "
        "401).size()",
        "1"},
       {"cel.bind(a, string(i) + 'x', [a + 'y', a + 'z', a])", R"(["3xy","3xz","3x"])"}},
      {.document = R"({"i": 3, "l": [1, 2, 3], "e": "a\nb", "o": {"e": "a\nb"}, "m": {}})"});
}

}  // namespace
}  // namespace cel::testing
