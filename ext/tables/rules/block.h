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

#include "ext/tables/rules/records.h"

namespace cel::sql::rules {

// How many bytes the two start with in common.
inline size_t sharedLength(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::mismatch(a.begin(), a.end(), b.begin(), b.end()).first -
                             a.begin());
}

// It stays packed in memory, at a quarter of the size: each key is how much to keep of the one
// before it, and what to add to that.
class Block {
 public:
  // `keys` are in order. The last block has an empty `high`.
  Block(std::string_view low, std::string_view high, std::span<const std::string_view> keys);
  // Gives nothing if the row is damaged.
  static std::optional<Block> read(std::string_view low, std::string_view record);

  std::string_view low() const { return {bytes_.data(), lowSize_}; }
  std::string_view record() const { return std::string_view(bytes_).substr(lowSize_); }
  std::string_view high() const { return {bytes_.data() + keysStart_ - highSize_, highSize_}; }
  bool isLast() const { return highSize_ == 0; }
  bool covers(std::string_view key) const { return low() <= key && (isLast() || key < high()); }

  // A count and a string for each key. Before the first comes low().
  RecordReader packedKeys() const {
    return RecordReader({bytes_.data() + keysStart_, bytes_.size() - keysStart_ - kWordBytes});
  }
  // The result is views of `storage`.
  std::vector<std::string_view> unpack(std::string& storage) const;

 private:
  Block() = default;
  void adopt(std::string_view low, std::string_view record);

  std::string bytes_;  // The low end and then the record.
  uint32_t lowSize_ = 0;
  uint32_t highSize_ = 0;
  uint32_t keysStart_ = 0;
};

}  // namespace cel::sql::rules
