#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

TEST(Maps, Merge) {
  expectOutcomes({
      {"{'a': {'x': 1}, 'b': 1}.merge({'c': 3, 'a': {'y': 2}, 'b': null})",
       R"({"a":{"y":2},"b":null,"c":3})"},
      {"[{}.merge({}), {'a': 1}.merge({'b': 'x'}), {1: 'a'}.merge({1u: 'b', true: 'c'})]",
       R"([{},{"a":1,"b":"x"},{"1":"b","true":"c"}])"},
      {R"(json.decode('{"a": 1}').merge(json.decode('{"a": [2]}')))", R"({"a":[2]})"},
      {"{'a': 1}.merge({'b': 2}).b + 'x'", "invalid: no overload for int + string"},
      {"{'a': 1}.merge(dyn([]))", "error: no overload"},
  });
}

}  // namespace
}  // namespace cel::testing
