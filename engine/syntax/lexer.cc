#include "engine/syntax/lexer.h"

#include <array>
#include <cmath>

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/syntax/advice.h"
#include "engine/value/numbers.h"

namespace cel {
namespace {

bool isQuote(char c) { return c == '"' || c == '\''; }

bool isStringPrefix(std::string_view word) {
  constexpr std::array<std::string_view, 5> kPrefixes{"r", "b", "br", "rb", "f"};
  return std::any_of(kPrefixes.begin(), kPrefixes.end(),
                     [&](std::string_view prefix) { return equalIgnoringCase(word, prefix); });
}

}  // namespace

Lexer::Lexer(std::string_view source, Arena& arena, Diagnostics& diagnostics)
    : source_(source), arena_(arena), diagnostics_(diagnostics) {
  if (isAt(utf8::kByteOrderMark)) at_ = utf8::kByteOrderMark.size();
}

Token Lexer::next() {
  Token token;
  token.startsLine = skipSpace();
  token.begin = at_;
  if (at_ == source_.size()) {
    token.kind = TokenKind::End;
  } else if (isNameStart(peek())) {
    readName(token);
  } else if (isDigit(peek()) || (peek() == '.' && isDigit(peek(1)))) {
    readNumber(token);
  } else if (isQuote(peek())) {
    readString(token, "");
  } else if (peek() == '`') {
    readQuotedName(token);
  } else {
    readSymbol(token);
  }
  token.end = at_;
  return token;
}

Token Lexer::resumeString(StringStyle style) {
  Token token;
  token.begin = at_;
  style_ = style;
  readStringContent(token);
  token.end = at_;
  return token;
}

void Lexer::skipWhile(bool (*test)(char)) {
  while (test(peek())) ++at_;
}

// Returns whether it passed a line end.
bool Lexer::skipSpace() {
  bool sawLineEnd = false;
  for (;;) {
    if (isSpace(peek())) {
      sawLineEnd = sawLineEnd || peek() == '\n';
      ++at_;
    } else if (peek() == '/' && peek(1) == '/') {
      at_ = static_cast<uint32_t>(std::min(source_.find('\n', at_), source_.size()));
    } else {
      return sawLineEnd;
    }
  }
}

void Lexer::readName(Token& token) {
  skipWhile(isNamePart);
  token.text = since(token.begin);
  if (isQuote(peek()) && isStringPrefix(token.text)) return readString(token, token.text);
  token.kind = TokenKind::Literal;
  if (token.text == "true" || token.text == "false") {
    token.value = Value::boolean(token.text == "true");
  } else if (token.text != "null") {
    token.kind = token.text == "in" ? TokenKind::Symbol : TokenKind::Name;
  }
}

void Lexer::readQuotedName(Token& token) {
  const size_t close = source_.find_first_of("`\n", at_ + 1);
  if (close == std::string_view::npos || source_[close] != '`') {
    diagnostics_.addAndThrow(at_, "this backtick is never closed");
  }
  if (close == at_ + 1) diagnostics_.addAndThrow(at_, "there is no name between these backticks");
  token.kind = TokenKind::QuotedName;
  token.text = source_.substr(at_ + 1, close - at_ - 1);
  at_ = static_cast<uint32_t>(close + 1);
}

void Lexer::readNumber(Token& token) {
  const bool isHex = peek() == '0' && toLower(peek(1)) == 'x' && isHexDigit(peek(2));
  if (isHex) at_ += 2;
  const uint32_t firstDigit = at_;
  skipWhile(isHex ? isHexDigit : isDigit);
  const uint32_t integerEnd = at_;
  if (!isHex && peek() == '.' && isDigit(peek(1))) {
    ++at_;
    skipWhile(isDigit);
  }
  const uint32_t signWidth = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if (!isHex && toLower(peek()) == 'e' && isDigit(peek(1 + signWidth))) {
    at_ += 1 + signWidth;
    skipWhile(isDigit);
  }

  token.kind = TokenKind::Literal;
  if (at_ != integerEnd) {
    token.value = Value::real(parseDouble(since(firstDigit)).value_or(HUGE_VAL));
    if (std::isinf(token.value.asDouble())) {
      diagnostics_.add(token.begin, "this number is too large for a double");
    }
    return;
  }
  const std::optional<uint64_t> magnitude = parseUint(since(firstDigit), isHex ? 16 : 10);
  if (!magnitude) {
    diagnostics_.add(token.begin, "this integer is out of range; add '.0' to make it a double");
  }
  token.value = Value::uinteger(magnitude.value_or(0));
  if (toLower(peek()) == 'u') {
    ++at_;
  } else {
    token.kind = TokenKind::Integer;
  }
}

void Lexer::readSymbol(Token& token) {
  // `<>` and `->` are not CEL, but the parser has advice about them.
  constexpr std::array<std::string_view, 8> kPairs{"&&", "||", "==", "!=", "<=", ">=", "<>", "->"};
  constexpr std::string_view kSingles = "()[]{}.,:?!+-*/%<>=;";
  if (std::find(kPairs.begin(), kPairs.end(), source_.substr(at_, 2)) != kPairs.end()) {
    at_ += 2;
  } else if (kSingles.find(peek()) != std::string_view::npos) {
    ++at_;
  } else {
    diagnostics_.addAndThrow(at_, describeStrayCharacter(source_.substr(at_)));
  }
  token.kind = TokenKind::Symbol;
  token.text = since(token.begin);
}

void Lexer::readString(Token& token, std::string_view prefix) {
  const bool isTriple = peek(1) == peek() && peek(2) == peek();
  style_.quote = source_.substr(at_, isTriple ? 3 : 1);
  style_.isRaw = prefix.find_first_of("rR") != std::string_view::npos;
  style_.isBytes = prefix.find_first_of("bB") != std::string_view::npos;
  style_.interpolates = prefix.empty() ? isScript_ : toLower(prefix[0]) == 'f';
  at_ += static_cast<uint32_t>(style_.quote.size());
  token.text = {};
  readStringContent(token);
}

void Lexer::readStringContent(Token& token) {
  TextBuilder content(arena_);
  const auto finish = [&](TokenKind kind, size_t delimiterWidth) {
    at_ += static_cast<uint32_t>(delimiterWidth);
    token.kind = kind;
    token.value = style_.isBytes ? Value::bytes(content.toText()) : content.toString();
  };
  for (;;) {
    const char next = peek();
    if (at_ == source_.size() || (style_.quote.size() == 1 && (next == '\n' || next == '\r'))) {
      diagnostics_.addAndThrow(token.begin, concat("this string has no closing ", style_.quote));
    }
    if (next == style_.quote[0] && isAt(style_.quote)) {
      return finish(TokenKind::Literal, style_.quote.size());
    }
    if (next == '$' && style_.interpolates && peek(1) == '{') {
      return finish(TokenKind::StringPart, 2);
    }
    if (next == '\\' && !style_.isRaw) {
      readEscape(content);
    } else if (next == '\r') {  // Every sort of line end reads as \n, as in cel-go.
      content += '\n';
      at_ += peek(1) == '\n' ? 2 : 1;
    } else {
      content += source_[at_++];
    }
  }
}

void Lexer::readEscape(TextBuilder& out) {
  constexpr std::string_view kLetters = "abfnrtv\\?\"'`";
  constexpr std::string_view kMeanings = "\a\b\f\n\r\t\v\\?\"'`";
  const uint32_t start = at_++;
  const char letter = peek();
  if (const size_t known = kLetters.find(letter); known != std::string_view::npos) {
    out += kMeanings[known];
    ++at_;
    return;
  }
  if (letter == '$' && style_.interpolates) {
    out += source_[at_++];
    return;
  }
  char32_t point = 0;
  if (letter >= '0' && letter <= '3') {
    point = readEscapeDigits(start, 3, 8);
  } else if (toLower(letter) == 'x') {
    ++at_;
    point = readEscapeDigits(start, 2, 16);
  } else if (toLower(letter) == 'u' && !style_.isBytes) {
    ++at_;
    point = readEscapeDigits(start, letter == 'u' ? 4 : 8, 16);
  } else {
    const std::string_view shown = source_.substr(start, 1 + utf8::sequenceLength(letter));
    diagnostics_.addAndThrow(
        start, concat("unknown escape ", inQuotes(shown),
                      "; double the backslash, or use a raw string such as r\"\\d+\""));
  }
  if (point > 0x10FFFF || utf8::isSurrogate(point)) {
    diagnostics_.addAndThrow(start, concat(inQuotes(since(start)), " is not a Unicode character"));
  }
  if (style_.isBytes) {
    out += static_cast<char>(point);
  } else {
    out += utf8::Encoded(point).text();
  }
}

char32_t Lexer::readEscapeDigits(uint32_t start, int count, unsigned base) {
  char32_t point = 0;
  for (int i = 0; i < count; ++i, ++at_) {
    if (!isHexDigit(peek()) || hexValue(peek()) >= base) {
      diagnostics_.addAndThrow(
          start, concat("this escape needs ", count, base == 8 ? " octal" : " hex", " digits"));
    }
    point = point * base + hexValue(peek());
  }
  return point;
}

}  // namespace cel
