#include "ext/tables/rules/key_format.h"

#include <array>
#include <bit>
#include <cmath>

#include "engine/base/ascii.h"
#include "ext/tables/rules/records.h"

namespace cel::sql::rules {
namespace {

// Flipping this bit makes signed numbers sort as unsigned ones do.
constexpr uint64_t kSignBit = uint64_t{1} << 63U;

std::string tagged(char type, uint64_t number) {
  std::string ordinal;
  ordinal.reserve(17);
  ordinal += type;
  appendHex(ordinal, number);
  return ordinal;
}

std::string tagged(char type, std::string_view text) {
  return std::string(1, type).append(cutToLiteral(text));
}

std::string ordinalOfNumber(double number) {
  if (std::isnan(number)) return {};
  const auto bits = std::bit_cast<uint64_t>(number == 0 ? 0.0 : number);
  return tagged('n', (bits & kSignBit) == 0 ? bits | kSignBit : ~bits);
}

}  // namespace

std::string reversedLiteral(std::string_view text) {
  if (text.size() > kLongestLiteral) text.remove_prefix(text.size() - kLongestLiteral);
  text.remove_prefix(text.rfind(kEndOfLiteral) + 1);  // One more than npos is zero.
  return {text.rbegin(), text.rend()};
}

std::string ordinalOf(Value value) {
  switch (value.kind()) {
    case Kind::Null: return "z";
    case Kind::Bool: return value.asBool() ? "b1" : "b0";
    case Kind::Int:
    case Kind::Uint:
    case Kind::Double: return ordinalOfNumber(value.toDouble());
    case Kind::String: return tagged('s', value.asText());
    case Kind::Bytes: return tagged('x', value.asText());
    case Kind::Timestamp:
      return tagged('t', static_cast<uint64_t>(value.asTimestamp().seconds) ^ kSignBit);
    case Kind::Duration: return tagged('d', static_cast<uint64_t>(value.asNanos()) ^ kSignBit);
    default: return {};
  }
}

void appendHex(std::string& out, uint64_t number) {
  std::array<char, 16> digits{};
  for (size_t at = digits.size(); at-- > 0; number >>= 4U) {
    digits[at] = hexDigit(static_cast<unsigned>(number & 0xFU));
  }
  out.append(digits.data(), digits.size());
}

void appendRuleId(std::string& key, int64_t id) {
  key += static_cast<char>(Tag::Rule);
  appendWord(key, static_cast<uint64_t>(id) ^ kSignBit);
}

int64_t ruleIdOf(std::string_view key) { return static_cast<int64_t>(lastWordOf(key) ^ kSignBit); }

}  // namespace cel::sql::rules
