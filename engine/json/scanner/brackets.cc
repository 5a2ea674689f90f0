#include "engine/json/scanner/brackets.h"

namespace cel::json::scanning {

bool BracketMatcher::match(const uint32_t* end) {
  // Locals, since a store to a container might otherwise change any of them.
  const char* const text = index_.text;
  const uint8_t* const starts = index_.starts;
  auto count = static_cast<uint32_t>(containers_.size());
  TextIndex::Container* const containers =
      containers_.extend(static_cast<size_t>(end - list_.data())) - count;
  uint32_t innermost = innermost_;
  size_t depth = depth_;

  for (const uint32_t* at = list_.data(); at != end; ++at) {
    const uint32_t offset = *at;
    const auto bracket = static_cast<uint8_t>(text[offset]);
    const uint32_t isBrace = bracket >> 5U & 1U;
    if ((bracket & 2U) != 0) {  // It opens.
      // In an array it must start an item, and in an object it must follow a key.
      const uint32_t startsItem = uint32_t{starts[offset / 8]} >> offset % 8;
      if (depth == kMaxValueDepth || ((startsItem ^ innermost) & 1U) == 0) return false;
      containers[count].open = offset;
      outer_[depth++] = innermost;
      innermost = 2 * count++ + isBrace;
    } else {
      if (depth == 0 || (innermost & 1U) != isBrace) return false;
      containers[innermost / 2].close = offset;
      containers[innermost / 2].next = count;
      innermost = outer_[--depth];
    }
  }
  containers_.truncate(count);
  innermost_ = innermost;
  depth_ = depth;
  return true;
}

}  // namespace cel::json::scanning
