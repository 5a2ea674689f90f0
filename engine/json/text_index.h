// The fast path for JSON text: one vector pass validates all of it, and records only where things
// are. Strings and numbers are converted when an expression reads them.
#pragma once

#include <cstdint>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/value/value.h"

namespace cel::json {

// Readable bytes that must follow the text. All are spaces.
inline constexpr size_t kTextPadding = 64;

struct TextIndex {
  // An array or object. They are numbered in the order in which they open.
  struct Container {
    uint32_t open;   // The offset of its opening bracket,
    uint32_t close;  // and of its closing one.
    uint32_t next;   // The number of the first container that is not within it.
  };

  const char* text = nullptr;
  size_t size = 0;
  // A bit for each byte of the text, set where a key or an array's element starts.
  const uint8_t* starts = nullptr;
  const Container* containers = nullptr;
  bool hasEscapedKeys = false;
};

// Returns false, for the general reader to take over, unless the text is an array or object in
// strict JSON and the processor has AVX2.
bool buildTextIndex(Arena& arena, std::string_view paddedText, TextIndex& index);

// A view on the document's root.
Value viewTextIndex(Arena& arena, const TextIndex& index);

}  // namespace cel::json
