#include "engine/testing/random.h"

namespace cel::testing {

std::string Random::jsonString(bool isJson5) {
  const std::string quote = isJson5 && oneIn(2) ? "'" : "\"";
  std::string text = quote;
  for (size_t left = below(5); left > 0; --left) {
    if (isJson5 && oneIn(4)) {
      // SQLite reads a line continuation that ends a string as a NUL, so a letter follows it.
      text += pick({"\\'", "\\x41", "\\\nc", "\t"});
    } else if (oneIn(10)) {
      text += std::string(below(150), 'x');  // To cross the scanner's blocks.
    } else {
      text += pick({"a", "b", " ", "é", "😀", "\\\\", "\\\"", "\\n", "\\/", "\\u0061",
                    "\\ud83d\\ude00", "{", "]", ",", ":", "1"});
    }
  }
  return text + quote;
}

std::string Random::jsonScalar(bool isJson5) {
  switch (below(isJson5 ? 6 : 5)) {
    case 0: return pick({"true", "false", "null"});
    case 1: return std::to_string(static_cast<int64_t>(bits()) >> below(64));
    case 2:
      return pick({"0", "-0", "0.5", "-0.0", "10.25", "1e3", "-2.5E-1", "1e+02", "0e0",
                   "1234567.890625", "1e25"});
    case 5: return pick({"0x1F", "-0xa", "+7", ".5", "-.25", "3.", "2.e1", "NaN"});
    default: return jsonString(isJson5);
  }
}

std::string Random::jsonSpace(bool isJson5) {
  if (!oneIn(4)) return "";
  if (isJson5 && oneIn(2)) return pick({"/* , */", "// ]\n", "\v", "\u00A0"});
  return oneIn(10) ? std::string(below(100), ' ') : pick({" ", "\n  ", "\t", "\r\n"});
}

std::string Random::json(int depth, bool isJson5) {
  const bool isObject = oneIn(2);
  std::string text = isObject ? "{" : "[";
  for (size_t left = below(7); left > 0; --left) {
    text += jsonSpace(isJson5);
    if (isObject) {
      text += isJson5 && oneIn(2) ? pick({"a", "$b", "_é1"}) : jsonString(isJson5);
      text += jsonSpace(isJson5) + ":";
      text += jsonSpace(isJson5);
    }
    text += depth > 0 && oneIn(3) ? json(depth - 1, isJson5) : jsonScalar(isJson5);
    text += jsonSpace(isJson5);
    if (left > 1 || (isJson5 && oneIn(4))) text += ',';
  }
  return text + (isObject ? "}" : "]");
}

}  // namespace cel::testing
