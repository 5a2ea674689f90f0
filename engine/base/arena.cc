#include "engine/base/arena.h"

#include "engine/base/failure.h"

namespace cel {
namespace {

constexpr size_t kMaxKeptCapacity = size_t{1} << 20U;

}  // namespace

Arena::~Arena() { freeChunks(); }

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
  const size_t capacity = std::max(static_cast<size_t>(roomy), nextCapacity_);
  void* memory = ::operator new(sizeof(Chunk) + capacity);
  spent_ = used();
  needsTrim_ = true;
  chunk_ = new (memory) Chunk{chunk_, capacity};
  nextCapacity_ = std::min(capacity * 2, kMaxKeptCapacity);
  start_ = reinterpret_cast<char*>(chunk_ + 1);
  cursor_ = start_ + bytes;
  placeEnd();
  keep();
  return start_;
}

void Arena::placeEnd() {
  if (chunk_ != nullptr) end_ = start_ + std::min<uint64_t>(chunk_->capacity, limit_ - spent_);
}

void Arena::trim() {
  spent_ = 0;
  needsTrim_ = false;
  if (chunk_ != nullptr && (chunk_->previous != nullptr || chunk_->capacity > kMaxKeptCapacity)) {
    freeChunks();  // The next chunk is larger, and may hold a whole evaluation.
  }
  placeEnd();
}

void Arena::freeChunks() {
  while (chunk_ != nullptr) ::operator delete(std::exchange(chunk_, chunk_->previous));
  start_ = cursor_ = end_ = nullptr;
}

}  // namespace cel
