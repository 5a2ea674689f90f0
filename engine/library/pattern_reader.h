// Splits a regular expression into pieces where RE2 would. Of a malformed one it gives some pieces
// or other, and always comes to an end.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace cel {

struct PatternPiece {
  enum class Kind : uint8_t {
    Literal,    // `a`, `\.`, or a character within `\Q...\E`. The text is the bare character.
    Set,        // Any other way to match one character: `.`, `[a-z]`, `\d`, `\pL`, `\x41`.
    Assertion,  // `^`, `$`, `\A`, `\z`, `\b` or `\B`.
    Open,       // `(`, `(?i:` or `(?P<name>`.
    Close,
    Flags,  // `(?i)`. A Repeat after it applies to the piece before it.
    Or,
    Repeat,  // `*`, `+`, `?` or `{2,5}`, with the `?` that makes it lazy.
  };

  static constexpr uint64_t kUnbounded = UINT64_MAX;

  Kind kind;
  std::string_view text;
  uint64_t least = 0;  // Of a Repeat.
  uint64_t most = 0;
};

class PatternReader {
 public:
  explicit PatternReader(std::string_view source) : rest_(source) {}

  std::optional<PatternPiece> next();

 private:
  bool accept(std::string_view symbol);
  std::string_view takeCharacter();
  void skipPast(char closer);
  std::optional<uint64_t> readNumber();

  // Each is called after the piece's first character.
  PatternPiece readPiece(std::string_view first);
  PatternPiece readEscape();
  PatternPiece readCount();
  PatternPiece::Kind readGroup();
  void skipClass();

  std::string_view rest_;
  bool isQuoting_ = false;
};

}  // namespace cel
