// Splits source into tokens, one at a time, and decodes literals.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/cursor.h"
#include "engine/syntax/diagnostics.h"
#include "engine/value/builders.h"
#include "engine/value/value.h"

namespace cel {

enum class TokenKind : uint8_t {
  End,
  Name,
  QuotedName,
  Symbol,      // Punctuation or an operator, `in` included.
  Literal,     // Any but an int.
  Integer,     // Its magnitude, as a uint: whether it fits depends on a sign before it.
  StringPart,  // A string up to a `${`.
};

struct StringStyle {
  std::string_view quote;
  bool isRaw = false;
  bool isBytes = false;
  bool interpolates = false;
};

struct Token {
  TokenKind kind = TokenKind::End;
  bool startsLine = false;
  uint32_t begin = 0;
  uint32_t end = 0;
  std::string_view text;  // Of a name, without backticks, or of a symbol.
  Value value;

  bool is(std::string_view symbol) const { return kind == TokenKind::Symbol && text == symbol; }
};

class Lexer {
 public:
  // `source` must be valid UTF-8, and outlive the tokens.
  Lexer(std::string_view source, Arena& arena, Diagnostics& diagnostics);

  Token next();

  // In a script every ordinary string interpolates.
  void enterScript() { isScript_ = true; }

  // After a StringPart, the style to resume with once its `${...}` has been read.
  StringStyle stringStyle() const { return style_; }
  Token resumeString(StringStyle style);

 private:
  char peek(size_t ahead = 0) const { return cursor_.peek(ahead); }
  uint32_t at() const { return static_cast<uint32_t>(cursor_.position()); }
  char take() {
    const char next = peek();
    cursor_.advance();
    return next;
  }
  bool skipSpace();

  void readName(Token& token);
  void readQuotedName(Token& token);
  void readNumber(Token& token);
  void readSymbol(Token& token);
  void readString(Token& token, std::string_view prefix);
  void readStringContent(Token& token);
  void readEscape(TextBuilder& out);
  char32_t readEscapeDigits(uint32_t start, int count, unsigned base);

  Cursor cursor_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  bool isScript_ = false;
  StringStyle style_;
};

}  // namespace cel
