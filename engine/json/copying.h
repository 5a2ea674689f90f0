// Part of a document is mostly written just as it was read, so a ViewSource can copy it without
// making values of it. The output must still be exactly the writer's, which drops spaces, respells
// some numbers and escapes, and keeps only the first of a repeated key. These say when that
// happens.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "engine/base/bytes.h"

namespace cel::json {

// Whether the writer gives a number back with the same digits. It has no exponent and no leading
// zero, and `fraction` is empty if it has no point.
inline bool keepsItsDigits(bool isNegative, std::string_view whole, std::string_view fraction) {
  if (fraction.empty()) return whole.size() <= 18 && (!isNegative || whole[0] != '0');
  // No two decimals of up to 15 digits are the same double. Below 0.0001 it writes an exponent.
  const bool hasIdleZero = fraction.back() == '0' && fraction.size() > 1;
  return whole.size() + fraction.size() <= 15 && !hasIdleZero &&
         !(fraction.starts_with("0000") && whole[0] == '0');
}

// The keys of the objects that are being copied, as hashes. It may take keys to be the same when
// they are not, or give up, since the writer then goes the long way to the same text.
class KeyChecker {
 public:
  KeyChecker() {}  // NOLINT(*-member-init,*-use-equals-default): written before they are read.

  size_t openObject() const { return count_; }

  // False if there are too many.
  bool add(std::string_view key) {
    if (count_ == kMostKeys) return false;
    hashes_[count_++] = key.size() >= 8 ? hashBytes(key) : mixHash(key.size(), packShort(key));
    return true;
  }

  // Whether the keys since openObject() gave `first` are sure to differ.
  bool closeObject(size_t first) {
    const size_t end = count_;
    count_ = first;
    if (end - first > kMostComparedInPairs) return areDistinct(first, end);
    bool isRepeated = false;
    for (size_t later = first + 1; later < end; ++later) {
      for (size_t at = first; at < later; ++at) isRepeated |= hashes_[at] == hashes_[later];
    }
    return !isRepeated;
  }

 private:
  static constexpr size_t kMostKeys = 1024;
  static constexpr size_t kMostComparedInPairs = 8;

  bool areDistinct(size_t first, size_t end) const;

  size_t count_ = 0;
  std::array<uint64_t, kMostKeys> hashes_;
};

}  // namespace cel::json
