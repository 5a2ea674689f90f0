#include "ext/binding/expression_cache.h"

#include <algorithm>

namespace cel::sql {

size_t CachedExpression::bytes() const {
  constexpr size_t kBookkeeping = 192;  // In the shared pointer, the index and the queue.
  return kBookkeeping + inputs.size() + expression.bytes();
}

const SharedExpression* ExpressionCache::find(Key key) {
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  if (latest_ != nullptr) {
    latest_->successor = &found->second;
    latest_->removalsAtSuccessor = removals_;
  }
  return &found->second;
}

void ExpressionCache::noteRemoval() {
  given_ = nullptr;
  latest_ = nullptr;
  ++removals_;
}

const SharedExpression& ExpressionCache::insert(SharedExpression fresh) {
  unkept_.reset();
  if (capacity_.entries == 0 || fresh->bytes() > capacity_.bytes) return unkept_ = std::move(fresh);
  // Room first, so that running out of memory leaves the index and the queue in step.
  if (queue_.size() == queue_.capacity()) queue_.reserve(2 * queue_.size() + 1);
  const Key key = keyOf(*fresh);
  const SharedExpression& kept = index_.emplace(key, std::move(fresh)).first->second;
  kept->lastUse = clock();
  queue_.push_back({kept->lastUse, kept.get()});
  std::push_heap(queue_.begin(), queue_.end());
  statistics_.bytes += kept->bytes();
  evictToFit();
  return kept;
}

void ExpressionCache::evictToFit() {
  while (index_.size() > capacity_.entries || statistics_.bytes > capacity_.bytes) {
    std::pop_heap(queue_.begin(), queue_.end());
    Queued& oldest = queue_.back();
    if (oldest.lastUse != oldest.cached->lastUse) {
      oldest.lastUse = oldest.cached->lastUse;
      std::push_heap(queue_.begin(), queue_.end());
      continue;
    }
    statistics_.bytes -= oldest.cached->bytes();
    ++statistics_.evictions;
    noteRemoval();
    index_.erase(index_.find(keyOf(*oldest.cached)));
    queue_.pop_back();
  }
}

size_t ExpressionCache::clear() {
  const size_t count = index_.size();
  noteRemoval();
  index_.clear();
  queue_.clear();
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
  all.reserve(queue_.size());
  for (const Queued& queued : queue_) all.push_back(queued.cached);
  std::sort(all.begin(), all.end(), [](auto* a, auto* b) { return a->lastUse > b->lastUse; });
  return all;
}

}  // namespace cel::sql
