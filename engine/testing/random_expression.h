#pragma once

#include <string>

#include "engine/testing/random.h"

namespace cel::testing {

// A document with the variables of randomExpression(), but for `missing`.
inline constexpr std::string_view kRandomVariables =
    R"({"i": 2, "d": 1.5, "s": "ab", "b": true, "l": [1, "a", 2.5], "m": {"k": 1}, "n": null, "x": 4})";

// With `hidesTypes` every part is within dyn(), so that it always compiles.
std::string randomExpression(Random& random, int depth, bool hidesTypes);

}  // namespace cel::testing
