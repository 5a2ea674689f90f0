#include "engine/json/document.h"

#include <unicode/utf16.h>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/utf8.h"
#include "engine/json/json5.h"
#include "engine/json/jsonb.h"
#include "engine/json/scanner/scanner.h"
#include "engine/value/builders.h"

namespace cel::json {
namespace {

// Sets `copy` to a copy of the text in the arena, if that comes at no cost.
[[gnu::always_inline]] inline Value readAndCopy(Arena& arena, std::string_view text,
                                                std::string_view& copy) {
  const bool hasMark = text.starts_with(utf8::kByteOrderMark);
  if (hasMark) text.remove_prefix(utf8::kByteOrderMark.size());
  const Arena::Mark mark = arena.mark();
  TextIndex index;
  if (buildTextIndex(currentScanner(), arena, text, index)) {
    if (!hasMark) copy = {index.text, index.size};
    return viewTextIndex(arena, index);
  }
  arena.release(mark);
  return readJsonb(arena, translateToJsonb(arena, text));
}

// JSON starts with an ASCII character, so without a mark, a zero byte beside it shows UTF-16. That
// is what a cast to BLOB gives in a UTF-16 database.
bool isUtf16(std::string_view blob, bool& isBigEndian) {
  if (blob.size() < 2) return false;
  isBigEndian = blob.starts_with("\xFE\xFF") || blob[0] == '\0';
  return isBigEndian || blob.starts_with("\xFF\xFE") || blob[1] == '\0';
}

std::string_view decodeUtf16(Arena& arena, std::string_view blob, bool isBigEndian) {
  const auto unitAt = [&](size_t at) -> char32_t {
    if (at + 1 >= blob.size()) throwBadData("invalid UTF-16 in JSON: it ends within a character");
    const auto first = static_cast<uint8_t>(blob[at]);
    const auto second = static_cast<uint8_t>(blob[at + 1]);
    return isBigEndian ? first * 256U + second : second * 256U + first;
  };
  TextBuilder text(arena, blob.size() / 2);
  for (size_t at = 0; at < blob.size(); at += 2) {
    char32_t point = unitAt(at);
    if (U16_IS_LEAD(point) && U16_IS_TRAIL(unitAt(at + 2))) {
      at += 2;
      point = static_cast<char32_t>(U16_GET_SUPPLEMENTARY(point, unitAt(at)));
    }
    if (utf8::isSurrogate(point)) throwBadData(concat("invalid UTF-16 in JSON at byte ", at + 1));
    text += utf8::Encoded(point).text();
  }
  return text.toText();
}

}  // namespace

Value readText(Arena& arena, std::string_view text) {
  std::string_view copy;
  return readAndCopy(arena, text, copy);
}

void Document::prepareFor(std::string_view bytes) {
  // No form takes this many times its own size.
  constexpr size_t kMostGrowth = 64;
  if (bytes.size() > kLargestKept / kMostGrowth && mayBeLarge_ != nullptr) *mayBeLarge_ = true;
  forget();
}

Value Document::readBlob(std::string_view blob) {
  if (const bool isLong = startsLongJsonb(blob); isLong || looksLikeJsonb(blob)) {
    forget();
    return isLong ? readLongJsonb(arena_, blob) : readJsonb(arena_, blob);
  }
  bool isBigEndian = false;
  if (!isUtf16(blob, isBigEndian)) return readText(blob);
  prepareFor(blob);
  return json::readText(arena_, decodeUtf16(arena_, blob, isBigEndian));
}

Value Document::readNewText(std::string_view text) {
  prepareFor(text);
  std::string_view copy;
  root_ = readAndCopy(arena_, text, copy);
  text_ = copy.empty() ? arena_.copy(text) : copy;
  return root_;
}

}  // namespace cel::json
