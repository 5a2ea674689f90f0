#include "engine/json/json5.h"

#include <optional>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"
#include "engine/json/jsonb.h"
#include "engine/json/scalars.h"
#include "engine/value/builders.h"

namespace cel::json {
namespace {

constexpr size_t kLongHeaderBytes = 5;

bool isAscii(char byte) { return static_cast<uint8_t>(byte) < 0x80; }

bool isUnicodeSpace(char32_t point) {
  return point == 0xA0 || point == 0x1680 || (point >= 0x2000 && point <= 0x200A) ||
         point == 0x2028 || point == 0x2029 || point == 0x202F || point == 0x205F ||
         point == 0x3000 || point == 0xFEFF;
}

bool isInfinity(std::string_view word) {
  return equalIgnoringCase(word, "inf") || equalIgnoringCase(word, "infinity");
}

// SQLite reads the spellings of NaN as null.
std::optional<JsonbType> typeOfWord(std::string_view word) {
  if (word == "true") return JsonbType::True;
  if (word == "false") return JsonbType::False;
  if (word == "null" || equalIgnoringCase(word, "nan") || equalIgnoringCase(word, "qnan") ||
      equalIgnoringCase(word, "snan")) {
    return JsonbType::Null;
  }
  return std::nullopt;
}

class Translator {
 public:
  Translator(Arena& arena, std::string_view text) : text_(text), out_(arena, text.size() + 16) {}

  std::string_view run() {
    readValue(0);
    skipSpace();
    // C programs often store a string's terminator with it.
    if (text_.find_first_not_of('\0', at_) != std::string_view::npos) reject("the end");
    return out_.toText();
  }

 private:
  char peek(size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  std::string_view rest() const { return text_.substr(at_); }
  std::string_view since(size_t start) const { return text_.substr(start, at_ - start); }

  size_t skipWhile(bool (*test)(char)) {
    const size_t start = at_;
    while (test(peek())) ++at_;
    return at_ - start;
  }

  bool accept(char symbol) {
    skipSpace();
    if (peek() != symbol) return false;
    ++at_;
    return true;
  }

  [[noreturn]] void reject(std::string_view expected) const {
    const std::string found =
        at_ == text_.size() ? "the end" : concat("'", printable(rest(), 12), "'");
    throwBadData(concat("malformed JSON at character ", utf8::countPoints(text_.substr(0, at_)) + 1,
                        ": expected ", expected, ", found ", found));
  }

  void skipSpace() {
    for (;;) {
      skipWhile(isSpace);
      if (peek() == '/' && (peek(1) == '/' || peek(1) == '*')) {
        skipComment();
      } else if (!isAscii(peek()) && isUnicodeSpace(utf8::decode(rest()))) {
        at_ += utf8::sequenceLength(peek());
      } else {
        return;
      }
    }
  }

  void skipComment() {
    if (peek(1) == '*') {
      const size_t end = text_.find("*/", at_ + 2);
      if (end == std::string_view::npos) reject("a comment that ends");
      at_ = end + 2;
      return;
    }
    while (peek() != '\0' && peek() != '\n' && peek() != '\r' && !rest().starts_with("\u2028") &&
           !rest().starts_with("\u2029")) {
      ++at_;
    }
  }

  static void writeLongHeader(char* header, JsonbType type, size_t size) {
    header[0] = static_cast<char>(0xE0U | static_cast<uint8_t>(type));
    for (size_t i = 1; i < kLongHeaderBytes; ++i)
      header[i] = static_cast<char>(size >> (32 - 8 * i));
  }

  void write(JsonbType type, std::string_view payload = {}) {
    if (payload.size() < 12) {
      out_ += static_cast<char>(payload.size() << 4U | static_cast<uint8_t>(type));
    } else {
      writeLongHeader(out_.extend(kLongHeaderBytes), type, payload.size());
    }
    out_ += payload;
  }

  void readValue(int depth) {
    skipSpace();
    if (peek() == '{' || peek() == '[') return readContainer(depth);
    if (peek() == '"' || peek() == '\'') return readString();
    if (isLetter(peek())) return readWord();
    readNumber();
  }

  void readContainer(int depth) {
    checkValueDepth(depth);
    const bool isObject = text_[at_++] == '{';
    const char closer = isObject ? '}' : ']';
    const size_t header = out_.size();
    out_.extend(kLongHeaderBytes);
    while (!accept(closer)) {
      if (isObject) readKey();
      readValue(depth + 1);
      if (!accept(',') && peek() != closer) reject(isObject ? "',' or '}'" : "',' or ']'");
    }
    writeLongHeader(&out_.items()[header], isObject ? JsonbType::Object : JsonbType::Array,
                    out_.size() - header - kLongHeaderBytes);
  }

  [[gnu::noinline]] void readKey() {
    if (peek() == '"' || peek() == '\'') {
      readString();
    } else {
      readBareKey();
    }
    if (!accept(':')) reject("':'");
  }

  void readBareKey() {
    const size_t start = at_;
    JsonbType type = JsonbType::Text;
    for (;;) {
      if (isNamePart(peek()) || peek() == '$' ||
          (!isAscii(peek()) && !isUnicodeSpace(utf8::decode(rest())))) {
        at_ += utf8::sequenceLength(peek());
      } else if (peek() == '\\' && peek(1) == 'u' && escapeLength(rest()) != 0) {
        at_ += escapeLength(rest());
        type = JsonbType::TextJ;
      } else {
        break;
      }
    }
    const std::string_view key = since(start);
    if (key.empty() || isDigit(key[0]) || isInfinity(key) || typeOfWord(key)) {
      at_ = start;
      reject("a key");
    }
    write(type, key);
  }

  [[gnu::noinline]] void readString() {
    const char quote = text_[at_++];
    const size_t start = at_;
    JsonbType type = JsonbType::TextRaw;
    while (peek() != quote) {
      if (peek() == '\0') reject("the string's closing quote");
      if (peek() != '\\') {
        ++at_;
        continue;
      }
      if (escapeLength(rest()) == 0) reject("a valid escape");
      at_ += escapeLength(rest());
      type = JsonbType::Text5;
    }
    write(type, since(start));
    ++at_;
  }

  [[gnu::noinline]] void readWord(bool hasSign = false, bool isNegative = false) {
    const size_t start = at_;
    skipWhile(isNamePart);
    const std::string_view word = since(start);
    if (isInfinity(word)) return write(JsonbType::Float, isNegative ? "-9e999" : "9e999");
    if (const auto type = typeOfWord(word); type && !hasSign) return write(*type);
    at_ = start;
    reject("a value");
  }

  [[gnu::noinline]] void readNumber() {
    const bool isNegative = peek() == '-';
    const bool hasSign = isNegative || peek() == '+';
    if (hasSign) ++at_;
    if (isLetter(peek())) return readWord(hasSign, isNegative);
    const size_t start = isNegative ? at_ - 1 : at_;
    if (peek() == '0' && toLower(peek(1)) == 'x' && isHexDigit(peek(2))) {
      at_ += 2;
      skipWhile(isHexDigit);
      return write(JsonbType::Int5, since(start));
    }
    if (peek() == '0' && isDigit(peek(1))) reject("a number without a leading zero");
    if (!isDigit(peek()) && !(peek() == '.' && isDigit(peek(1)))) reject("a value");
    skipWhile(isDigit);
    const size_t integerEnd = at_;
    if (peek() == '.') {
      ++at_;
      skipWhile(isDigit);
    }
    if (toLower(peek()) == 'e') {
      at_ += peek(1) == '+' || peek(1) == '-' ? 2 : 1;
      if (skipWhile(isDigit) == 0) reject("an exponent");
    }
    write(at_ == integerEnd ? JsonbType::Int : JsonbType::Float5, since(start));
  }

  std::string_view text_;
  size_t at_ = 0;
  TextBuilder out_;
};

}  // namespace

std::string_view translateToJsonb(Arena& arena, std::string_view text) {
  if (!utf8::isValid(text)) {
    throwBadData(concat("invalid UTF-8 in JSON at byte ", utf8::firstInvalid(text) + 1));
  }
  return Translator(arena, text).run();
}

}  // namespace cel::json
