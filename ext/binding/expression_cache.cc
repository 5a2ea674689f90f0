#include "ext/binding/expression_cache.h"

#include <algorithm>
#include <utility>

namespace cel::sql {
namespace {

constexpr size_t kEntriesPerArrival = 64;
// So small a cache has next to nothing to gain from a loop, and keeps to the simple rule.
constexpr size_t kFewEntries = 8;

}  // namespace

void ExpressionCache::Queue::reserveOne() {
  if (heap_.size() == heap_.capacity()) heap_.reserve(2 * heap_.size() + 1);
}

void ExpressionCache::Queue::push(const CachedExpression& cached) {
  heap_.push_back({cached.lastUse, &cached});
  std::push_heap(heap_.begin(), heap_.end());
}

const CachedExpression& ExpressionCache::Queue::oldest() {
  while (heap_[0].lastUse != heap_[0].cached->lastUse) {
    std::pop_heap(heap_.begin(), heap_.end());
    heap_.back().lastUse = heap_.back().cached->lastUse;
    std::push_heap(heap_.begin(), heap_.end());
  }
  return *heap_[0].cached;
}

const CachedExpression& ExpressionCache::Queue::popOldest() {
  const CachedExpression& cached = oldest();
  std::pop_heap(heap_.begin(), heap_.end());
  heap_.pop_back();
  return cached;
}

size_t CachedExpression::bytes() const {
  // In the shared pointer, the index, the queue and the allocator.
  constexpr size_t kBookkeeping = 160;
  return kBookkeeping + sizeof(CachedExpression) - sizeof(Expression) + inputs.size() +
         expression.bytes();
}

const SharedExpression* ExpressionCache::find(Key key) {
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  if (latest_ != nullptr) {
    latest_->successor = &found->second;
    latest_->next = found->second.get();
    latest_->removalsAtSuccessor = removals_;
  }
  return &found->second;
}

// A loop over thousands of rules would spend most of its time waiting for memory, and a fetch takes
// as long as several rules do. So each entry learns which came that much later, and fetches it.
void ExpressionCache::prefetchAfter(const SharedExpression& cached) {
  constexpr uintptr_t kLine = 64;
  constexpr uintptr_t kTypicalProgram = 512;
  const auto prefetch = [](const void* start, uintptr_t size) {
    for (uintptr_t offset = 0; offset < size; offset += kLine) {
      // It may lie beyond any object, which is harmless.
      __builtin_prefetch(
          reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(start) + offset));
    }
  };
  if (cached->ahead.entry != nullptr) {
    prefetch(cached->ahead.holder, 1);
    prefetch(cached->ahead.entry, sizeof(CachedExpression));
    prefetch(cached->ahead.program, kTypicalProgram);
  }
  CachedExpression* earlier = std::exchange(trail_[statistics_.hits % trail_.size()], cached.get());
  if (earlier != nullptr) earlier->ahead = {&cached, cached.get(), cached->source.data()};
}

void ExpressionCache::noteRemoval() {
  given_ = nullptr;
  latest_ = nullptr;
  trail_.fill(nullptr);
  ++removals_;
}

const SharedExpression& ExpressionCache::insert(SharedExpression fresh) {
  unkept_.reset();
  if (capacity_.entries == 0 || fresh->bytes() > capacity_.bytes) return unkept_ = std::move(fresh);
  // Room first, so that running out of memory leaves the index and the queues in step.
  arrivals_.reserveOne();
  settled_.reserveOne();
  const Key key = keyOf(*fresh);
  if (size() >= capacity_.entries || statistics_.bytes + fresh->bytes() > capacity_.bytes) {
    loops_.reserve();
  }
  const SharedExpression& kept = index_.emplace(key, std::move(fresh)).first->second;
  kept->lastUse = clock();
  arrivals_.push(*kept);
  statistics_.bytes += kept->bytes();
  loops_.noteMiss(KeyHash()(key), clock());
  evictToFit();
  if (arrivals_.size() > 1 + size() / kEntriesPerArrival) settled_.push(arrivals_.popOldest());
  return kept;
}

bool ExpressionCache::isOverCapacity() const {
  return size() > capacity_.entries || statistics_.bytes > capacity_.bytes;
}

ExpressionCache::Queue& ExpressionCache::queueToEvictFrom() {
  if (settled_.size() == 0) return arrivals_;
  if (arrivals_.size() == 0) return settled_;
  const uint64_t settledUse = settled_.oldest().lastUse;
  if (arrivals_.oldest().lastUse < settledUse) return arrivals_;
  // The last to arrive is about to run, and must stay.
  const bool sparesSettled =
      arrivals_.size() > 1 && size() > kFewEntries && loops_.expectsAgain(settledUse, clock());
  return sparesSettled ? arrivals_ : settled_;
}

void ExpressionCache::evictToFit() {
  while (isOverCapacity()) {
    const CachedExpression& evicted = queueToEvictFrom().popOldest();
    loops_.noteEviction(KeyHash()(keyOf(evicted)), evicted.lastUse, clock());
    statistics_.bytes -= evicted.bytes();
    ++statistics_.evictions;
    noteRemoval();
    index_.erase(index_.find(keyOf(evicted)));
  }
}

size_t ExpressionCache::clear() {
  const size_t count = index_.size();
  noteRemoval();
  index_.clear();
  arrivals_.clear();
  settled_.clear();
  loops_ = {};
  unkept_.reset();
  statistics_.bytes = 0;
  return count;
}

void ExpressionCache::setCapacity(Capacity capacity) {
  capacity_ = capacity;
  evictToFit();
}

std::vector<const CachedExpression*> ExpressionCache::entries() const {
  std::vector<const CachedExpression*> all;
  all.reserve(size());
  for (const auto& entry : index_) all.push_back(entry.second.get());
  std::sort(all.begin(), all.end(), [](auto* a, auto* b) { return a->lastUse > b->lastUse; });
  return all;
}

}  // namespace cel::sql
