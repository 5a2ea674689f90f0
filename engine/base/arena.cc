#include "engine/base/arena.h"

#include "engine/base/failure.h"

namespace cel {
namespace {

constexpr size_t kMaxKeptCapacity = size_t{1} << 20U;

}  // namespace

Arena::Arena(uint64_t limit, size_t firstCapacity) : keepsFirstChunk_(true), limit_(limit) {
  addChunk(firstCapacity);
}

Arena::~Arena() {
  while (chunk_ != nullptr) freeLatestChunk();
}

void Arena::swap(Arena& other) noexcept {
  std::swap(cursor_, other.cursor_);
  std::swap(end_, other.end_);
  std::swap(start_, other.start_);
  std::swap(epoch_, other.epoch_);
  std::swap(spent_, other.spent_);
  std::swap(needsTrim_, other.needsTrim_);
  std::swap(keepsFirstChunk_, other.keepsFirstChunk_);
  std::swap(limit_, other.limit_);
  std::swap(chunk_, other.chunk_);
  std::swap(nextCapacity_, other.nextCapacity_);
}

void Arena::charge(uint64_t bytes) {
  requireBudget(bytes);
  spent_ += bytes;
  needsTrim_ = true;
  placeEnd();
}

void Arena::setLimit(uint64_t limit) {
  limit_ = std::max(limit, used());
  placeEnd();
}

size_t Arena::reservedBytes() const {
  size_t bytes = 0;
  for (const Chunk* chunk = chunk_; chunk != nullptr; chunk = chunk->previous) {
    bytes += sizeof(Chunk) + chunk->capacity;
  }
  return bytes;
}

void Arena::requireBudget(uint64_t bytes) const {
  if (bytes > limit_ - used()) throwLimit("the memory needed", "max_memory_bytes", limit_);
}

char* Arena::allocateInNewChunk(uint64_t bytes) {
  requireBudget(bytes);
  if (bytes > kMaxAllocation) {
    throw Failure(Failure::Cause::Limit, "a value is larger than 2 GiB, a fixed limit");
  }
  // Room to spare after a large value lets repeated appending to it take linear time.
  const uint64_t roomy = std::min({bytes + bytes / 2, limit_ - used(), kMaxAllocation});
  addChunk(std::max(static_cast<size_t>(roomy), nextCapacity_));
  needsTrim_ = true;
  cursor_ = start_ + bytes;
  unpoison(start_, cursor_);
  return start_;
}

void Arena::addChunk(size_t capacity) {
  void* memory = ::operator new(sizeof(Chunk) + capacity);
  spent_ = used();
  chunk_ = new (memory) Chunk{chunk_, capacity};
  enterChunk();
}

// Starts at the beginning of `chunk_`, in which nothing lives.
void Arena::enterChunk() {
  start_ = cursor_ = reinterpret_cast<char*>(chunk_ + 1);
  poison(start_, start_ + chunk_->capacity);
  nextCapacity_ = std::min(chunk_->capacity, kMaxKeptCapacity / 2) * 2;
  placeEnd();
  keep();
}

void Arena::placeEnd() {
  if (chunk_ != nullptr) end_ = start_ + std::min<uint64_t>(chunk_->capacity, limit_ - spent_);
}

void Arena::trim() {
  spent_ = 0;
  needsTrim_ = false;
  if (keepsFirstChunk_) {
    while (chunk_->previous != nullptr) freeLatestChunk();
    return enterChunk();
  }
  if (chunk_ != nullptr && (chunk_->previous != nullptr || chunk_->capacity > kMaxKeptCapacity)) {
    // The next chunk is larger, and may hold a whole evaluation.
    while (chunk_ != nullptr) freeLatestChunk();
    start_ = cursor_ = end_ = nullptr;
  }
  placeEnd();
}

void Arena::freeLatestChunk() { ::operator delete(std::exchange(chunk_, chunk_->previous)); }

}  // namespace cel
