#include "engine/json/json5.h"

#include <optional>

#include "engine/base/concat.h"
#include "engine/base/cursor.h"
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
  Translator(Arena& arena, std::string_view text) : in_(text), out_(arena, text.size() + 16) {}

  std::string_view run() {
    readValue(0);
    skipSpace();
    // C programs often store a string's terminator with it.
    if (in_.rest().find_first_not_of('\0') != std::string_view::npos) reject("the end");
    return out_.toText();
  }

 private:
  bool accept(char symbol) {
    skipSpace();
    return in_.skip(symbol);
  }

  [[noreturn]] void reject(std::string_view expected) const {
    const std::string found = in_.atEnd() ? "the end" : concat("'", printable(in_.rest(), 12), "'");
    throwBadData(concat("malformed JSON at character ", utf8::countPoints(in_.since(0)) + 1,
                        ": expected ", expected, ", found ", found));
  }

  void skipSpace() {
    for (;;) {
      in_.skipSpaces();
      if (in_.peek() == '/' && (in_.peek(1) == '/' || in_.peek(1) == '*')) {
        skipComment();
      } else if (!isAscii(in_.peek()) && isUnicodeSpace(utf8::decode(in_.rest()))) {
        in_.advance(utf8::sequenceLength(in_.peek()));
      } else {
        return;
      }
    }
  }

  void skipComment() {
    if (in_.peek(1) == '*') {
      const size_t end = in_.text().find("*/", in_.position() + 2);
      if (end == std::string_view::npos) reject("a comment that ends");
      in_.moveTo(end + 2);
      return;
    }
    while (in_.peek() != '\0' && in_.peek() != '\n' && in_.peek() != '\r' && !in_.isAt("\u2028") &&
           !in_.isAt("\u2029")) {
      in_.advance();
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
    if (in_.peek() == '{' || in_.peek() == '[') return readContainer(depth);
    if (in_.peek() == '"' || in_.peek() == '\'') return readString();
    if (isLetter(in_.peek())) return readWord();
    readNumber();
  }

  void readContainer(int depth) {
    checkValueDepth(depth);
    const bool isObject = in_.peek() == '{';
    in_.advance();
    const char closer = isObject ? '}' : ']';
    const size_t header = out_.size();
    out_.extend(kLongHeaderBytes);
    while (!accept(closer)) {
      if (isObject) readKey();
      readValue(depth + 1);
      if (!accept(',') && in_.peek() != closer) reject(isObject ? "',' or '}'" : "',' or ']'");
    }
    writeLongHeader(&out_.items()[header], isObject ? JsonbType::Object : JsonbType::Array,
                    out_.size() - header - kLongHeaderBytes);
  }

  [[gnu::noinline]] void readKey() {
    if (in_.peek() == '"' || in_.peek() == '\'') {
      readString();
    } else {
      readBareKey();
    }
    if (!accept(':')) reject("':'");
  }

  void readBareKey() {
    const size_t start = in_.position();
    JsonbType type = JsonbType::Text;
    for (;;) {
      if (isNamePart(in_.peek()) || in_.peek() == '$' ||
          (!isAscii(in_.peek()) && !isUnicodeSpace(utf8::decode(in_.rest())))) {
        in_.advance(utf8::sequenceLength(in_.peek()));
      } else if (in_.peek() == '\\' && in_.peek(1) == 'u' && escapeLength(in_.rest()) != 0) {
        in_.advance(escapeLength(in_.rest()));
        type = JsonbType::TextJ;
      } else {
        break;
      }
    }
    const std::string_view key = in_.since(start);
    if (key.empty() || isDigit(key[0]) || isInfinity(key) || typeOfWord(key)) {
      in_.moveTo(start);
      reject("a key");
    }
    write(type, key);
  }

  [[gnu::noinline]] void readString() {
    const char quote = in_.peek();
    in_.advance();
    const size_t start = in_.position();
    JsonbType type = JsonbType::TextRaw;
    while (in_.peek() != quote) {
      if (in_.peek() == '\0') reject("the string's closing quote");
      if (in_.peek() != '\\') {
        in_.advance();
        continue;
      }
      if (escapeLength(in_.rest()) == 0) reject("a valid escape");
      in_.advance(escapeLength(in_.rest()));
      type = JsonbType::Text5;
    }
    write(type, in_.since(start));
    in_.advance();
  }

  [[gnu::noinline]] void readWord(bool hasSign = false, bool isNegative = false) {
    const size_t start = in_.position();
    in_.takeWhile(isNamePart);
    const std::string_view word = in_.since(start);
    if (isInfinity(word)) return write(JsonbType::Float, isNegative ? "-9e999" : "9e999");
    if (const auto type = typeOfWord(word); type && !hasSign) return write(*type);
    in_.moveTo(start);
    reject("a value");
  }

  [[gnu::noinline]] void readNumber() {
    const bool isNegative = in_.peek() == '-';
    const bool hasSign = isNegative || in_.peek() == '+';
    if (hasSign) in_.advance();
    if (isLetter(in_.peek())) return readWord(hasSign, isNegative);
    const size_t start = isNegative ? in_.position() - 1 : in_.position();
    if (in_.peek() == '0' && toLower(in_.peek(1)) == 'x' && isHexDigit(in_.peek(2))) {
      in_.advance(2);
      in_.takeWhile(isHexDigit);
      return write(JsonbType::Int5, in_.since(start));
    }
    if (in_.peek() == '0' && isDigit(in_.peek(1))) reject("a number without a leading zero");
    if (!isDigit(in_.peek()) && !(in_.peek() == '.' && isDigit(in_.peek(1)))) reject("a value");
    in_.takeWhile(isDigit);
    const size_t integerEnd = in_.position();
    if (in_.peek() == '.') {
      in_.advance();
      in_.takeWhile(isDigit);
    }
    if (toLower(in_.peek()) == 'e') {
      in_.advance(in_.peek(1) == '+' || in_.peek(1) == '-' ? 2 : 1);
      if (in_.takeWhile(isDigit).empty()) reject("an exponent");
    }
    write(in_.position() == integerEnd ? JsonbType::Int : JsonbType::Float5, in_.since(start));
  }

  Cursor in_;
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
