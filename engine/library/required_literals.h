// What a text must hold for a regular expression to match it.
//
//   ^order-\d+\.(csv|tsv)$     starts with "order-", and ends with ".csv" or with ".tsv"
//
// The answer may let through texts that do not match, but never keeps out one that does. It is
// read from the pattern's source, so it is the same with every version of RE2 and of Unicode.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cel {

struct Requirement {
  enum class Form : uint8_t {
    All,      // Of `parts`. With none, every text passes.
    Any,      // Of `parts`, of which there are some.
    Literal,  // The text contains `text`.
  };

  Form form = Form::All;
  std::vector<Requirement> parts = {};
  std::string text = {};
  bool isAtStart = false;
  bool isAtEnd = false;
};

struct RequiredLiterals {
  Requirement requirement;
  bool ignoresCase = false;  // The requirement is then on what foldAsciiLetters() makes of a text.
};

// For a pattern that RE2 refuses, the answer means nothing.
RequiredLiterals requiredLiterals(std::string_view pattern);

// Each character that `(?i)` takes for an ASCII letter becomes that letter, in lower case. Besides
// the capitals, those are the Kelvin sign and the long s.
std::string foldAsciiLetters(std::string_view text);

}  // namespace cel
