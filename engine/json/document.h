// The one way in for JSON of every form.
#pragma once

#include <string_view>

#include "engine/base/arena.h"
#include "engine/base/bytes.h"
#include "engine/value/containers.h"
#include "engine/value/value.h"

namespace cel::json {

// Reads JSON or JSON5 text. All of it is checked. The result lives in `arena`. Throws a Failure.
Value readText(Arena& arena, std::string_view text);

// Holds the last document read, so that reading the same text again costs only a comparison.
// A result is valid until the next call.
class Document {
 public:
  Document() = default;
  // It sets the flag whenever releaseIfLarge() may have something to do.
  explicit Document(bool& mayBeLarge) : mayBeLarge_(&mayBeLarge) {}

  [[gnu::always_inline]] Value readText(std::string_view text) {
    if (text.empty() || !sameBytes(text, text_)) return readNewText(text);
    if (root_.isView()) root_.viewSource().recentFields().startEvaluation();
    return root_;
  }
  // JSONB, which is read in place, or text in UTF-8 or UTF-16.
  Value readBlob(std::string_view blob);

  // Gives back the memory of a document too large to be worth keeping.
  void releaseIfLarge() {
    if (arena_.used() > kLargestKept) forget();
  }

 private:
  static constexpr size_t kLargestKept = size_t{4} << 20U;

  Value readNewText(std::string_view text);
  void forget() {
    text_ = {};
    arena_.reset();
  }
  void prepareFor(std::string_view bytes);

  Arena arena_;
  std::string_view text_;  // A copy in the arena. Empty if there is none.
  Value root_;
  bool* mayBeLarge_ = nullptr;
};

}  // namespace cel::json
