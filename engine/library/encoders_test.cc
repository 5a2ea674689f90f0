#include "engine/testing/expect.h"

namespace cel::testing {
namespace {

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
