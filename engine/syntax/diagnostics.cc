#include "engine/syntax/diagnostics.h"

#include <unicode/uchar.h>

#include <algorithm>

#include "engine/base/concat.h"
#include "engine/base/utf8.h"

namespace cel {
namespace {

constexpr size_t kMaxDiagnostics = 20;
constexpr size_t kPointsBeforeCaret = 50;
constexpr size_t kPointsInExcerpt = 76;

size_t lineStart(std::string_view source, size_t offset) {
  return source.substr(0, offset).rfind('\n') + 1;  // Zero if there is none.
}

// How many cells a terminal gives the character.
size_t displayWidth(char32_t character) {
  const auto point = static_cast<UChar32>(character);
  if ((U_GET_GC_MASK(point) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) != 0) return 0;
  const int32_t width = u_getIntPropertyValue(point, UCHAR_EAST_ASIAN_WIDTH);
  return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

// Appends `text` with control characters blanked, and returns its width.
size_t appendVisible(std::string_view text, std::string& out) {
  size_t width = 0;
  while (!text.empty()) {
    const std::string_view character = text.substr(0, utf8::sequenceLength(text[0]));
    const char32_t point = utf8::decode(character);
    const bool isControl = u_charType(static_cast<UChar32>(point)) == U_CONTROL_CHAR;
    out += isControl ? " " : character;
    width += displayWidth(point);
    text.remove_prefix(character.size());
  }
  return width;
}

}  // namespace

void Diagnostics::add(uint32_t offset, std::string message) {
  all_.push_back({offset, std::move(message)});
  if (all_.size() == kMaxDiagnostics) throwAll();
}

void Diagnostics::addAndThrow(uint32_t offset, std::string message) {
  add(offset, std::move(message));
  throwAll();
}

void Diagnostics::throwIfAny() {
  if (!all_.empty()) throwAll();
}

void Diagnostics::throwAll() {
  std::sort(all_.begin(), all_.end(), [](auto& a, auto& b) { return a.offset < b.offset; });
  throw CompileError(std::move(all_));
}

Position positionOf(std::string_view source, size_t offset) {
  const std::string_view before = source.substr(0, offset);
  return {static_cast<size_t>(std::count(before.begin(), before.end(), '\n')) + 1,
          utf8::countPoints(before.substr(lineStart(source, offset))) + 1};
}

std::string showAt(std::string_view source, size_t offset, std::string_view message) {
  const Position position = positionOf(source, offset);
  std::string_view before = source.substr(0, offset).substr(lineStart(source, offset));
  std::string_view after = source.substr(offset);
  after = after.substr(0, after.find_first_of("\r\n"));
  after = after.substr(0, utf8::firstInvalid(after));

  std::string text = concat(position.line, ":", position.column, ": ", message, "\n  ");
  size_t indent = 2;
  size_t shown = position.column - 1;
  if (shown + utf8::countPoints(after) > kPointsInExcerpt && shown > kPointsBeforeCaret) {
    before.remove_prefix(utf8::offsetOf(before, shown - kPointsBeforeCaret));
    shown = kPointsBeforeCaret;
    indent += appendVisible("...", text);
  }
  indent += appendVisible(before, text);
  const size_t cut = utf8::offsetOf(after, kPointsInExcerpt - shown);
  appendVisible(after.substr(0, cut), text);
  if (cut < after.size()) text += "...";
  return concat(text, "\n", std::string(indent, ' '), "^");
}

}  // namespace cel
