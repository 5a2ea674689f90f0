#include "engine/library/pattern_gauge.h"

#include <optional>

#include "engine/base/ascii.h"
#include "engine/library/pattern_reader.h"

namespace cel {

std::string gaugeFor(std::string_view pattern) {
  using PieceKind = PatternPiece::Kind;
  std::string gauge = R"(\C*?(?:)";
  PatternReader reader(pattern);
  PieceKind previous = PieceKind::Open;
  while (const std::optional<PatternPiece> piece = reader.next()) {
    const std::string_view text = piece->text;
    if (piece->kind == PieceKind::Literal || piece->kind == PieceKind::Set ||
        piece->kind == PieceKind::Assertion) {
      const bool needsEscape =
          piece->kind == PieceKind::Literal && text.size() == 1 && !isNamePart(text[0]);
      gauge.append(needsEscape ? "(?:\\" : "(?:").append(text).append(R"(|\z))");
    } else if (piece->kind == PieceKind::Open && !text.ends_with(':')) {
      gauge += "(?:";
    } else {
      // Whatever kept two repeats apart is gone, and side by side the second would mean "lazily".
      if (piece->kind == PieceKind::Repeat && previous == PieceKind::Repeat) gauge += R"(\Q\E)";
      gauge += text;
    }
    previous = piece->kind;
  }
  return gauge + ")";
}

}  // namespace cel
