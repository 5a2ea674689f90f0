// What the parser and the printer must agree on.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace cel {

// From the loosest to the tightest. Binary operators group from the left.
enum Precedence : int { kConditional, kOr, kAnd, kRelation, kSum, kProduct, kUnary, kPrimary };

inline constexpr Precedence kNotBinary = kConditional;

// `symbol` is any punctuation, or `in`.
constexpr Precedence precedenceOf(std::string_view symbol) {
  switch (symbol[0]) {
    case '|': return kOr;
    case '&': return kAnd;
    case 'i': return symbol == "in" ? kRelation : kNotBinary;
    case '<':
    case '>': return symbol == "<>" ? kNotBinary : kRelation;
    case '=':
    case '!': return symbol.size() == 2 ? kRelation : kNotBinary;
    case '+':
    case '-': return symbol.size() == 1 ? kSum : kNotBinary;
    case '*':
    case '/':
    case '%': return kProduct;
    default: return kNotBinary;
  }
}

// A word that is never a name, unless it is in backticks.
constexpr bool isKeyword(std::string_view word) {
  return word == "true" || word == "false" || word == "null" || word == "in";
}

// A word that may name a field, but not a variable.
inline bool isReserved(std::string_view word) {
  constexpr std::array<std::string_view, 17> kWords{
      "as",  "break", "const",   "continue",  "else",   "for", "function", "if",   "import",
      "let", "loop",  "package", "namespace", "return", "var", "void",     "while"};
  return std::find(kWords.begin(), kWords.end(), word) != kWords.end();
}

}  // namespace cel
