// Compiles and runs any source. Optimising must not change the outcome, which must be valid UTF-8.
#include <cstdlib>

#include "engine/base/utf8.h"
#include "engine/testing/evaluate.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view source(reinterpret_cast<const char*>(data), size);
  cel::testing::Options options;
  options.document = R"({"i": 7, "d": -2.5, "u": 18446744073709551615, "s": "a\u00e9\nb", "b": true,
      "n": null, "t": "2024-03-02T10:00:00Z", "l": [1, 2.0, "x", [3]], "m": {"k": {"j": 1}, "é": []}})";
  options.limits.maxSteps = 200'000;
  options.limits.maxMemoryBytes = 4'000'000;
  const std::string optimized = cel::testing::evaluate(source, options);
  options.mode = size % 2 == 0 ? cel::PlanMode::Plain : cel::PlanMode::Traced;
  const std::string plain = cel::testing::evaluate(source, options);

  // Folding finds more constant patterns to reject, and spends the budgets differently.
  const bool isComparable = !optimized.starts_with("failure") && !plain.starts_with("failure") &&
                            optimized.find("bad regex") == std::string::npos;
  if (!cel::utf8::isValid(optimized) || (isComparable && optimized != plain)) std::abort();
  return 0;
}
