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
    : cursor_(source), arena_(arena), diagnostics_(diagnostics) {
  cursor_.skip(utf8::kByteOrderMark);
}

Token Lexer::next() {
  Token token;
  token.startsLine = skipSpace();
  token.begin = at();
  if (cursor_.atEnd()) {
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
  token.end = at();
  return token;
}

Token Lexer::resumeString(StringStyle style) {
  Token token;
  token.begin = at();
  style_ = style;
  readStringContent(token);
  token.end = at();
  return token;
}

// Returns whether it passed a line end.
bool Lexer::skipSpace() {
  bool sawLineEnd = false;
  for (;;) {
    if (isSpace(peek())) {
      sawLineEnd = sawLineEnd || peek() == '\n';
      cursor_.advance();
    } else if (peek() == '/' && peek(1) == '/') {
      cursor_.takeUntil("\n");
    } else {
      return sawLineEnd;
    }
  }
}

void Lexer::readName(Token& token) {
  cursor_.takeWhile(isNamePart);
  token.text = cursor_.since(token.begin);
  if (isQuote(peek()) && isStringPrefix(token.text)) return readString(token, token.text);
  token.kind = TokenKind::Literal;
  if (token.text == "true" || token.text == "false") {
    token.value = Value::boolean(token.text == "true");
  } else if (token.text != "null") {
    token.kind = token.text == "in" ? TokenKind::Symbol : TokenKind::Name;
  }
}

void Lexer::readQuotedName(Token& token) {
  cursor_.advance();
  token.kind = TokenKind::QuotedName;
  token.text = cursor_.takeUntil("`\n");
  if (!cursor_.skip('`')) diagnostics_.addAndThrow(token.begin, "this backtick is never closed");
  if (token.text.empty()) {
    diagnostics_.addAndThrow(token.begin, "there is no name between these backticks");
  }
}

void Lexer::readNumber(Token& token) {
  const bool isHex = peek() == '0' && toLower(peek(1)) == 'x' && isHexDigit(peek(2));
  if (isHex) cursor_.advance(2);
  const uint32_t firstDigit = at();
  cursor_.takeWhile(isHex ? isHexDigit : isDigit);
  const uint32_t integerEnd = at();
  if (!isHex && peek() == '.' && isDigit(peek(1))) {
    cursor_.advance();
    cursor_.takeWhile(isDigit);
  }
  const uint32_t signWidth = peek(1) == '+' || peek(1) == '-' ? 1 : 0;
  if (!isHex && toLower(peek()) == 'e' && isDigit(peek(1 + signWidth))) {
    cursor_.advance(1 + signWidth);
    cursor_.takeWhile(isDigit);
  }

  token.kind = TokenKind::Literal;
  if (at() != integerEnd) {
    token.value = Value::real(parseDouble(cursor_.since(firstDigit)).value_or(HUGE_VAL));
    if (std::isinf(token.value.asDouble())) {
      diagnostics_.add(token.begin, "this number is too large for a double");
    }
    return;
  }
  const std::optional<uint64_t> magnitude = parseUint(cursor_.since(firstDigit), isHex ? 16 : 10);
  if (!magnitude) {
    diagnostics_.add(token.begin, "this integer is out of range; add '.0' to make it a double");
  }
  token.value = Value::uinteger(magnitude.value_or(0));
  if (toLower(peek()) == 'u') {
    cursor_.advance();
  } else {
    token.kind = TokenKind::Integer;
  }
}

void Lexer::readSymbol(Token& token) {
  // `<>` and `->` are not CEL, but the parser has advice about them.
  constexpr std::array<std::string_view, 8> kPairs{"&&", "||", "==", "!=", "<=", ">=", "<>", "->"};
  constexpr std::string_view kSingles = "()[]{}.,:?!+-*/%<>=;";
  if (std::find(kPairs.begin(), kPairs.end(), cursor_.rest().substr(0, 2)) != kPairs.end()) {
    cursor_.advance(2);
  } else if (kSingles.find(peek()) != std::string_view::npos) {
    cursor_.advance();
  } else {
    diagnostics_.addAndThrow(at(), describeStrayCharacter(cursor_.rest()));
  }
  token.kind = TokenKind::Symbol;
  token.text = cursor_.since(token.begin);
}

void Lexer::readString(Token& token, std::string_view prefix) {
  const bool isTriple = peek(1) == peek() && peek(2) == peek();
  style_.quote = cursor_.rest().substr(0, isTriple ? 3 : 1);
  style_.isRaw = prefix.find_first_of("rR") != std::string_view::npos;
  style_.isBytes = prefix.find_first_of("bB") != std::string_view::npos;
  style_.interpolates = prefix.empty() ? isScript_ : toLower(prefix[0]) == 'f';
  cursor_.advance(style_.quote.size());
  token.text = {};
  readStringContent(token);
}

void Lexer::readStringContent(Token& token) {
  TextBuilder content(arena_);
  const auto finish = [&](TokenKind kind, size_t delimiterWidth) {
    cursor_.advance(delimiterWidth);
    token.kind = kind;
    token.value = style_.isBytes ? Value::bytes(content.toText()) : content.toString();
  };
  for (;;) {
    const char next = peek();
    if (cursor_.atEnd() || (style_.quote.size() == 1 && (next == '\n' || next == '\r'))) {
      diagnostics_.addAndThrow(token.begin, concat("this string has no closing ", style_.quote));
    }
    if (next == style_.quote[0] && cursor_.isAt(style_.quote)) {
      return finish(TokenKind::Literal, style_.quote.size());
    }
    if (next == '$' && style_.interpolates && peek(1) == '{') {
      return finish(TokenKind::StringPart, 2);
    }
    if (next == '\\' && !style_.isRaw) {
      readEscape(content);
    } else if (next == '\r') {  // Every sort of line end reads as \n, as in cel-go.
      content += '\n';
      cursor_.advance(peek(1) == '\n' ? 2 : 1);
    } else {
      content += take();
    }
  }
}

void Lexer::readEscape(TextBuilder& out) {
  constexpr std::string_view kLetters = "abfnrtv\\?\"'`";
  constexpr std::string_view kMeanings = "\a\b\f\n\r\t\v\\?\"'`";
  const uint32_t start = at();
  cursor_.advance();
  const char letter = peek();
  if (const size_t known = kLetters.find(letter); known != std::string_view::npos) {
    out += kMeanings[known];
    cursor_.advance();
    return;
  }
  if (letter == '$' && style_.interpolates) {
    out += take();
    return;
  }
  char32_t point = 0;
  if (letter >= '0' && letter <= '3') {
    point = readEscapeDigits(start, 3, 8);
  } else if (toLower(letter) == 'x') {
    cursor_.advance();
    point = readEscapeDigits(start, 2, 16);
  } else if (toLower(letter) == 'u' && !style_.isBytes) {
    cursor_.advance();
    point = readEscapeDigits(start, letter == 'u' ? 4 : 8, 16);
  } else {
    const std::string_view shown = cursor_.text().substr(start, 1 + utf8::sequenceLength(letter));
    diagnostics_.addAndThrow(
        start, concat("unknown escape ", inQuotes(shown),
                      "; double the backslash, or use a raw string such as r\"\\d+\""));
  }
  if (point > 0x10FFFF || utf8::isSurrogate(point)) {
    diagnostics_.addAndThrow(start,
                             concat(inQuotes(cursor_.since(start)), " is not a Unicode character"));
  }
  if (style_.isBytes) {
    out += static_cast<char>(point);
  } else {
    out += utf8::Encoded(point).text();
  }
}

char32_t Lexer::readEscapeDigits(uint32_t start, int count, unsigned base) {
  char32_t point = 0;
  for (int i = 0; i < count; ++i, cursor_.advance()) {
    if (!isHexDigit(peek()) || hexValue(peek()) >= base) {
      diagnostics_.addAndThrow(
          start, concat("this escape needs ", count, base == 8 ? " octal" : " hex", " digits"));
    }
    point = point * base + hexValue(peek());
  }
  return point;
}

}  // namespace cel
