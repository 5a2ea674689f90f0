// All the keys from `low` up to but not including `high`: one row of the index's shadow table.
//
// A block names both of its ends and has a checksum. So whoever looks for a key gets either proof
// that it is there, proof that it is not, or proof of damage. A lost row cannot pass for a gap.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace cel::sql::rules {

// How many bytes the two start with in common.
inline size_t sharedLength(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first -
                             a.begin());
}

class Block {
 public:
  // `keys` are in order. The last block has an empty `high`.
  Block(std::string_view low, std::string_view high, std::span<const std::string_view> keys);

  // Gives nothing if the row is damaged.
  static std::optional<Block> decode(std::string_view low, std::string_view record);
  std::string encode() const;

  std::string_view low() const { return piece(0); }
  std::string_view high() const { return piece(1); }
  bool isLast() const { return high().empty(); }
  bool covers(std::string_view key) const { return low() <= key && (isLast() || key < high()); }

  size_t size() const { return starts_.size() - kBounds - 1; }
  std::string_view key(size_t index) const { return piece(kBounds + index); }
  std::vector<std::string_view> keys() const;
  // The index of the first key that is not below `target`, or the size.
  size_t lowerBound(std::string_view target) const;

  // Of the heap.
  size_t bytes() const {
    return sizeof *this + text_.capacity() + starts_.capacity() * sizeof(uint32_t);
  }

 private:
  static constexpr size_t kBounds = 2;

  Block() = default;
  std::string_view piece(size_t index) const {
    return {text_.data() + starts_[index], starts_[index + 1] - starts_[index]};
  }
  void endPiece() { starts_.push_back(static_cast<uint32_t>(text_.size())); }

  std::string text_;  // The two bounds and then the keys, end to end.
  std::vector<uint32_t> starts_{0};
};

}  // namespace cel::sql::rules
