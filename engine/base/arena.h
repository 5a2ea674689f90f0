// A bump allocator with a byte budget. Allocating moves a cursor forward through a chunk of memory,
// and freeing moves it back. Nothing is destroyed, so only trivially destructible objects go in it.
//
// An object lives until the first of these:
//   - The arena is reset or destroyed. A host resets it between rows.
//   - release(mark) is called with a mark from before the object, and no keep() came in between.
//   - shorten() gives its bytes back.
//
// Marks let a loop run in constant memory. Take `names.all(n, (n + "!") in doc.seen)`:
//
//   mark = arena.mark();   | names |                       Before the first name.
//   n + "!"                | names | "ann!" |
//   arena.release(mark);   | names |                       Only a bool came out, so this is safe.
//   n + "!"                | names | "bob!" |
//   doc.seen               | names | "bob!" | seen |       It is decoded, and cached for next time.
//   arena.keep();                                          Whoever caches it must say so,
//   arena.release(mark);   | names | "bob!" | seen |       and then the old mark frees nothing.
//
// So there are two duties. Whoever calls release() holds no pointer to anything made since the
// mark. Whoever stores a pointer where it outlives its caller, as a cache does, calls keep().
// Starting a new chunk also counts as keep(), so a mark never has to reach back into an earlier
// one.
//
// Under AddressSanitizer every byte that is not part of a living object is poisoned, so a breach of
// either duty is reported where the stale pointer is used, unless the bytes were handed out again.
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

#if defined(__SANITIZE_ADDRESS__)
#define CEL_POISONS_ARENAS
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CEL_POISONS_ARENAS
#endif
#endif

#if defined(CEL_POISONS_ARENAS)
#include <sanitizer/asan_interface.h>
#endif

namespace cel {

class Arena {
 public:
  // A position to return to. See release().
  struct Mark {
    char* cursor;
    uint64_t epoch;
  };

  static constexpr uint64_t kNoLimit = std::numeric_limits<uint64_t>::max();

  // Takes no memory until it is used, and then learns from each reset() how much to start with.
  explicit Arena(uint64_t limit = kNoLimit) : limit_(limit) {}
  // Takes a first chunk of just that size now, and returns to it at each reset(). Where chunks end
  // decides what can be extended or released, so only such an arena counts the same bytes for the
  // same work whatever it did before.
  Arena(uint64_t limit, size_t firstCapacity);
  ~Arena();
  // Objects stay where they are.
  Arena(Arena&& other) noexcept : Arena() { swap(other); }
  Arena& operator=(Arena&& other) noexcept {
    Arena(std::move(other)).swap(*this);
    return *this;
  }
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
    unpoison(start, cursor_);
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
    unpoison(cursor_, cursor_ + bytes);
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
    if (end == cursor_) rewindTo(cursor_ - bytes);
  }

  // Counts memory held elsewhere against the budget.
  void charge(uint64_t bytes);

  Mark mark() const { return {cursor_, epoch_}; }
  void release(Mark mark) {
    if (mark.epoch == epoch_) rewindTo(mark.cursor);
  }
  // Whether release() would free any of `text`.
  bool wouldRelease(Mark mark, std::string_view text) const {
    const auto start = reinterpret_cast<uintptr_t>(mark.cursor);
    return mark.epoch == epoch_ &&
           reinterpret_cast<uintptr_t>(text.data()) + text.size() - 1 - start <
               reinterpret_cast<uintptr_t>(cursor_) - start;
  }
  // Voids all earlier marks.
  void keep() { ++epoch_; }

  // Forgets every object. One modest chunk stays, so that steady work never allocates.
  void reset() {
    if (needsTrim_) trim();
    rewindTo(start_);
  }
  bool mayShrink() const { return needsTrim_; }

  uint64_t used() const { return spent_ + static_cast<uint64_t>(cursor_ - start_); }
  uint64_t limit() const { return limit_; }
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

#if defined(CEL_POISONS_ARENAS)
  static void poison(const char* begin, const char* end) {
    if (begin < end) __asan_poison_memory_region(begin, static_cast<size_t>(end - begin));
  }
  static void unpoison(const char* begin, const char* end) {
    __asan_unpoison_memory_region(begin, static_cast<size_t>(end - begin));
  }
#else
  static void poison(const char* /*begin*/, const char* /*end*/) {}
  static void unpoison(const char* /*begin*/, const char* /*end*/) {}
#endif

  void rewindTo(char* position) {
    poison(position, cursor_);
    cursor_ = position;
  }
  size_t room() const { return static_cast<size_t>(end_ - cursor_); }
  void requireBudget(uint64_t bytes) const;
  char* allocateInNewChunk(uint64_t bytes);
  void addChunk(size_t capacity);
  void enterChunk();
  void swap(Arena& other) noexcept;
  void placeEnd();
  void trim();
  void freeLatestChunk();

  char* cursor_ = nullptr;
  char* end_ = nullptr;  // The end of the chunk or of the budget, whichever is first.
  char* start_ = nullptr;
  uint64_t epoch_ = 0;
  uint64_t spent_ = 0;  // Bytes in earlier chunks, and those charged.
  bool needsTrim_ = false;
  bool keepsFirstChunk_ = false;
  uint64_t limit_;
  Chunk* chunk_ = nullptr;
  size_t nextCapacity_ = 2048;
};

}  // namespace cel
