// Pairs the brackets that the masks have found, and records the containers.
#pragma once

#include <array>
#include <cstdint>

#include "engine/base/buffer.h"
#include "engine/base/limits.h"
#include "engine/json/text_index.h"

namespace cel::json::scanning {

inline constexpr size_t kWidestStripe = 512;
// How many entries beyond its last offset a Layer may write.
inline constexpr size_t kListSlack = 16;

// The scanner lists the brackets' offsets, and has them matched many at a time: one long loop is
// predicted far better than a short one for each stripe.
class BracketMatcher {
 public:
  // NOLINTNEXTLINE(*-member-init): the arrays are written before they are read.
  BracketMatcher(Arena& arena, TextIndex& index)
      : index_(index), containers_(arena, kUsualBrackets) {}

  uint32_t* list() { return list_.data(); }
  // Whether the list may lack room for another stripe.
  bool isFull(const uint32_t* end) const { return end > list_.data() + kBatch; }

  // Takes the list up to `end`. False if a bracket is out of place, or nested too deeply.
  bool match(const uint32_t* end);

  // Whether all containers are closed.
  bool finish() {
    index_.containers = containers_.finish().data();
    return depth_ == 0;
  }

 private:
  static constexpr size_t kBatch = 512;
  static constexpr size_t kUsualBrackets = 32;

  TextIndex& index_;
  Buffer<TextIndex::Container> containers_;
  // An open container is twice its number, plus one for an object. The text's own value has no
  // start, so it is as if it were in an object.
  uint32_t innermost_ = 1;
  size_t depth_ = 0;
  std::array<uint32_t, kMaxValueDepth> outer_;
  std::array<uint32_t, kBatch + kWidestStripe + kListSlack> list_;
};

}  // namespace cel::json::scanning
