// A growable array in an arena.
#pragma once

#include <algorithm>
#include <span>

#include "engine/base/arena.h"

namespace cel {

template <typename Item>
class Buffer {
 public:
  explicit Buffer(Arena& arena, uint64_t capacity = 0) : arena_(&arena) {
    if (capacity == 0) return;
    data_ = arena.allocate<Item>(std::max(capacity, kLeastCapacity));
    capacity_ = std::max(capacity, kLeastCapacity);
  }

  void push(const Item& item) { *extend(1) = item; }
  void append(std::span<const Item> items) {
    std::copy(items.begin(), items.end(), extend(items.size()));
  }
  // Adds `count` items for the caller to fill.
  Item* extend(uint64_t count) {
    reserveMore(count);
    size_ += count;
    return data_ + size_ - count;
  }
  void reserveMore(uint64_t count) {
    if (count > capacity_ - size_) grow(count);
  }
  void truncate(size_t size) { size_ = size; }

  size_t size() const { return size_; }
  size_t capacity() const { return capacity_; }
  std::span<Item> items() const { return {data_, size_}; }

  // The items, with the spare room given back if it can be.
  std::span<Item> finish() {
    arena_->shorten(data_ + capacity_, (capacity_ - size_) * sizeof(Item));
    capacity_ = size_;
    return items();
  }

 private:
  static constexpr uint64_t kLeastCapacity = 4;

  void grow(uint64_t count) {
    // Slack after a large piece saves copying it when a small one follows.
    const uint64_t slack = size_ == 0 ? 0 : count / 8;
    const uint64_t more =
        std::min<uint64_t>(std::max<uint64_t>({count + slack, size_, kLeastCapacity}), UINT32_MAX);
    if (data_ == nullptr || !arena_->extend(data_ + capacity_, more * sizeof(Item))) {
      Item* moved = arena_->allocate<Item>(capacity_ + more);
      std::copy_n(data_, size_, moved);
      data_ = moved;
    }
    capacity_ += more;
  }

  Arena* arena_;
  Item* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace cel
