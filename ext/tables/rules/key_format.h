// The index is one sorted set of byte strings, called keys. A key spells one way in which a rule
// can match: a series of terms, each a path and a test, and then the rule's id. With ° for a zero
// byte, rule 7, `kind == "pay" && to.mail.startsWith("ann@")`, has the key
//
//   A  .kind° =spay°  .to°.mail° ^ann@°  # 8000000000000007
//      └─ a term ──┘  └──── a term ───┘
//
// Keys that start alike sit together, so the set is a tree of tests, and search.h walks only the
// branches that an event passes. No term is picked as the selective one: a rule is found when all
// of them hold.
//
// This is a stored format, which docs/rules-format.md specifies. A change needs a new version.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "engine/value/value.h"

namespace cel::sql::rules {

// A key's first byte.
inline constexpr char kAllRules = 'A';
inline constexpr char kByPartition = 'P';  // A literal follows for each PARTITION KEY column.

enum class Tag : char {
  // The steps of a path.
  Field = '.',      // A literal follows: the name.
  Index = '[',      // A literal follows: the number, in decimal.
  Item = '*',       // Any element of a list, or key of a map.
  Timestamp = '@',  // What timestamp() makes of it.
  Folded = '~',     // What foldAsciiLetters() makes of it.
  // Tests of a string, each with a literal.
  Prefix = '^',
  Suffix = '$',  // The literal is reversed.
  Contains = '%',
  // Tests of a value's ordinal, each with a literal. The bounds are inclusive.
  Equal = '=',
  AtLeast = '>',
  AtMost = '<',
  Between = '-',  // Three literals: what the bounds start with, and the rest of each.
  // Tests with no literal.
  Present = '?',
  Never = '!',
  // The rule's id follows, and ends the key.
  Rule = '#',
};

// A literal is ended by a zero byte.
inline constexpr char kEndOfLiteral = '\0';
inline constexpr size_t kLongestLiteral = 200;
// The most steps and tests that one key holds, which bounds the search's recursion.
inline constexpr int kMostTags = 96;
inline constexpr size_t kRuleIdBytes = 8;

// The start of `text` that a literal can hold. Cutting keeps order, equality and prefixes, so it
// can only add candidates.
inline std::string_view cutToLiteral(std::string_view text) {
  text = text.substr(0, kLongestLiteral);
  return text.substr(0, text.find(kEndOfLiteral));
}
// The same for the text read backwards.
std::string reversedLiteral(std::string_view text);

// A literal that sorts as values do: a letter for the type, and then the content. Equal values have
// the same one, 1 and 1.0 among them, and values that are very close may. It is empty for a value
// that has none, such as a list or NaN.
std::string ordinalOf(Value value);

// In 16 lower-case digits.
void appendHex(std::string& out, uint64_t number);

void appendRuleId(std::string& key, int64_t id);
// Requires a key of at least kRuleIdBytes.
int64_t ruleIdOf(std::string_view key);

}  // namespace cel::sql::rules
