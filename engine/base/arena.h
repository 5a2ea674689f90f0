// A bump allocator with a byte budget. Nothing in it is destroyed, so it holds only trivially
// destructible objects.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <new>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace cel {

class Arena {
 public:
  // A position to return to. See release().
  struct Mark {
    char* cursor;
    uint64_t epoch;
  };

  explicit Arena(uint64_t limit = std::numeric_limits<uint64_t>::max()) : limit_(limit) {}
  ~Arena();
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  // Uninitialised room for `count` objects. Throws, before allocating, if that is over budget.
  template <typename Item>
  Item* allocate(uint64_t count) {
    static_assert(std::is_trivially_destructible_v<Item> && alignof(Item) <= alignof(Chunk));
    const uint64_t bytes = std::min(count, kMaxAllocation + 1) * sizeof(Item);
    const size_t padding = -reinterpret_cast<uintptr_t>(cursor_) & (alignof(Item) - 1);
    if (bytes + padding > room()) return reinterpret_cast<Item*>(allocateInNewChunk(bytes));
    char* start = cursor_ + padding;
    cursor_ = start + bytes;
    return reinterpret_cast<Item*>(start);
  }

  template <typename Item, typename... Arguments>
  Item* make(Arguments&&... arguments) {
    return new (allocate<Item>(1)) Item{std::forward<Arguments>(arguments)...};
  }

  template <typename Item>
  std::span<Item> copy(std::span<const Item> items) {
    Item* start = allocate<Item>(items.size());
    std::copy(items.begin(), items.end(), start);
    return {start, items.size()};
  }
  std::string_view copy(std::string_view text) {
    return {copy(std::span<const char>(text)).data(), text.size()};
  }

  // Lengthens the allocation that stops at `end`, if it is the latest and there is room.
  bool extend(const void* end, uint64_t bytes) {
    if (end != cursor_ || bytes > room() || cursor_ == nullptr) return false;
    cursor_ += bytes;
    return true;
  }
  // Whether the range is the end of what has been allocated.
  bool holdsLatest(const void* begin, const void* end) const {
    return end == cursor_ &&
           reinterpret_cast<uintptr_t>(start_) <= reinterpret_cast<uintptr_t>(begin);
  }
  // Gives back the last `bytes` of the allocation that stops at `end`, if it is the latest.
  void shorten(const void* end, size_t bytes) {
    if (end == cursor_) cursor_ -= bytes;
  }

  // Counts memory held elsewhere against the budget.
  void charge(uint64_t bytes);

  // A loop frees each iteration's garbage with mark() and release(). Whoever stores a pointer that
  // outlives the current iteration, as a cache does, calls keep(), which voids all earlier marks.
  Mark mark() const { return {cursor_, epoch_}; }
  void release(Mark mark) {
    if (mark.epoch == epoch_) cursor_ = mark.cursor;
  }
  // Whether release() would free any of `text`.
  bool wouldRelease(Mark mark, std::string_view text) const {
    const auto start = reinterpret_cast<uintptr_t>(mark.cursor);
    return mark.epoch == epoch_ &&
           reinterpret_cast<uintptr_t>(text.data()) + text.size() - 1 - start <
               reinterpret_cast<uintptr_t>(cursor_) - start;
  }
  void keep() { ++epoch_; }

  // Forgets every object. One modest chunk stays, so that steady work never allocates.
  void reset() {
    if (needsTrim_) trim();
    cursor_ = start_;
  }
  bool mayShrink() const { return needsTrim_; }

  uint64_t used() const { return spent_ + static_cast<uint64_t>(cursor_ - start_); }
  void setLimit(uint64_t limit);

  // What the arena holds of the heap.
  size_t reservedBytes() const;

 private:
  struct alignas(std::max_align_t) Chunk {
    Chunk* previous;
    size_t capacity;
  };

  // A Value has 32 bits for a size, and SQLite has 31.
  static constexpr uint64_t kMaxAllocation = std::numeric_limits<int32_t>::max();

  size_t room() const { return static_cast<size_t>(end_ - cursor_); }
  void requireBudget(uint64_t bytes) const;
  char* allocateInNewChunk(uint64_t bytes);
  void placeEnd();
  void trim();
  void freeChunks();

  char* cursor_ = nullptr;
  char* end_ = nullptr;  // The end of the chunk or of the budget, whichever is first.
  char* start_ = nullptr;
  uint64_t epoch_ = 0;
  uint64_t spent_ = 0;  // Bytes in earlier chunks, and those charged.
  bool needsTrim_ = false;
  uint64_t limit_;
  Chunk* chunk_ = nullptr;
  size_t nextCapacity_ = 2048;
};

}  // namespace cel
