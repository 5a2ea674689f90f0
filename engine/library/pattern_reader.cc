#include "engine/library/pattern_reader.h"

#include <algorithm>

#include "engine/base/ascii.h"
#include "engine/base/utf8.h"

namespace cel {

using PieceKind = PatternPiece::Kind;

std::optional<PatternPiece> PatternReader::next() {
  while (accept(isQuoting_ ? "\\E" : "\\Q")) isQuoting_ = !isQuoting_;
  if (rest_.empty()) return std::nullopt;
  if (isQuoting_) return PatternPiece{PieceKind::Literal, takeCharacter()};
  const std::string_view before = rest_;
  PatternPiece piece = readPiece(takeCharacter());
  if (piece.kind == PieceKind::Repeat) accept("?");
  if (piece.kind != PieceKind::Literal) piece.text = before.substr(0, before.size() - rest_.size());
  return piece;
}

bool PatternReader::accept(std::string_view symbol) {
  if (!rest_.starts_with(symbol)) return false;
  rest_.remove_prefix(symbol.size());
  return true;
}

std::string_view PatternReader::takeCharacter() {
  const std::string_view character =
      rest_.substr(0, rest_.empty() ? 0 : utf8::sequenceLength(rest_[0]));
  rest_.remove_prefix(character.size());
  return character;
}

void PatternReader::skipPast(char closer) {
  rest_.remove_prefix(std::min(rest_.find(closer), rest_.size()));
  takeCharacter();
}

std::optional<uint64_t> PatternReader::readNumber() {
  constexpr size_t kMostDigits = 9;
  const std::string_view head = rest_.substr(0, kMostDigits + 1);
  const std::string_view digits = head.substr(0, head.find_first_not_of("0123456789"));
  if (digits.empty() || digits.size() > kMostDigits || (digits.size() > 1 && digits[0] == '0')) {
    return std::nullopt;
  }
  rest_.remove_prefix(digits.size());
  uint64_t number = 0;
  for (const char digit : digits) number = number * 10 + hexValue(digit);
  return number;
}

PatternPiece PatternReader::readPiece(std::string_view first) {
  switch (first[0]) {
    case '\\': return readEscape();
    case '{': return readCount();
    case '[': skipClass(); return {PieceKind::Set, {}};
    case '.': return {PieceKind::Set, {}};
    case '^':
    case '$': return {PieceKind::Assertion, {}};
    case '(': return {readGroup(), {}};
    case ')': return {PieceKind::Close, {}};
    case '|': return {PieceKind::Or, {}};
    case '*': return {PieceKind::Repeat, {}, 0, PatternPiece::kUnbounded};
    case '+': return {PieceKind::Repeat, {}, 1, PatternPiece::kUnbounded};
    case '?': return {PieceKind::Repeat, {}, 0, 1};
    default: return {PieceKind::Literal, first};
  }
}

PatternPiece PatternReader::readEscape() {
  const std::string_view escaped = takeCharacter();
  if (escaped.empty()) return {PieceKind::Literal, "\\"};
  const char letter = escaped[0];
  if (!isLetter(letter) && !isDigit(letter)) return {PieceKind::Literal, escaped};
  if (letter == 'A' || letter == 'z' || toLower(letter) == 'b') return {PieceKind::Assertion, {}};
  if (letter == 'x' || toLower(letter) == 'p') {
    if (takeCharacter() == "{") {
      skipPast('}');
    } else if (letter == 'x') {
      takeCharacter();
    }
  } else if (isDigit(letter)) {
    const std::string_view octal = rest_.substr(0, 2);
    rest_.remove_prefix(std::min(octal.find_first_not_of("01234567"), octal.size()));
  }
  return {PieceKind::Set, {}};
}

PatternPiece PatternReader::readCount() {
  const std::string_view before = rest_;
  const std::optional<uint64_t> least = readNumber();
  std::optional<uint64_t> most = least;
  if (accept(",")) most = rest_.starts_with('}') ? PatternPiece::kUnbounded : readNumber();
  if (least && most && accept("}")) return {PieceKind::Repeat, {}, *least, *most};
  rest_ = before;
  return {PieceKind::Literal, "{"};
}

PieceKind PatternReader::readGroup() {
  if (accept("?P<") || accept("?<")) {
    skipPast('>');
  } else if (accept("?")) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of("imsU-"), rest_.size()));
    if (takeCharacter() == ")") return PieceKind::Flags;
  }
  return PieceKind::Open;
}

void PatternReader::skipClass() {
  constexpr size_t kLongestName = std::string_view("[:^xdigit:]").size();
  // Returns whether it was one character, from which a range can start.
  const auto skipMember = [&] {
    if (takeCharacter() != "\\") return true;
    const bool isSeveral = rest_.substr(0, 1).find_first_of("dDsSwWpP") == 0;
    readEscape();
    return !isSeveral;
  };
  accept("^");
  do {  // The first member may be a `]`.
    const size_t nameEnd = rest_.substr(0, kLongestName).find(":]", 2);
    if (rest_.starts_with("[:") && nameEnd != std::string_view::npos) {
      rest_.remove_prefix(nameEnd + 2);
    } else if (skipMember() && !rest_.starts_with("-]") && accept("-")) {
      skipMember();
    }
  } while (!rest_.empty() && !accept("]"));
}

}  // namespace cel
