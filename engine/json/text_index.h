// The fast path for JSON text: one pass validates all of it (scanner/), and records only where
// things are. Strings and numbers are converted when an expression reads them.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/value/value.h"

namespace cel {
class Context;
class TextBuilder;
}  // namespace cel

namespace cel::json {

// How many bytes may be read beyond indexed text.
inline constexpr size_t kTextPadding = 32;

// JSON5 has more.
constexpr bool isStrictSpace(char byte) {
  return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
}

struct TextIndex {
  // An array or object. They are numbered in the order in which they open.
  struct Container {
    uint32_t open;   // The offset of its opening bracket,
    uint32_t close;  // and of its closing one.
    uint32_t next;   // The number of the first container that is not within it.
  };

  const char* text = nullptr;  // A padded copy.
  size_t size = 0;
  // A bit for each byte of the text, set where a key or an array's element starts.
  const uint8_t* starts = nullptr;
  const Container* containers = nullptr;
  bool hasEscapedKeys = false;
};

// A view on the document's root.
Value viewTextIndex(Arena& arena, const TextIndex& index);

// ViewSource::copyAsJson() for the text of one container.
bool copyIndexedText(Context& context, std::string_view container, int depth, TextBuilder& out);

}  // namespace cel::json
