#include "ext/expression_cache.h"

#include "engine/value/bytes.h"

namespace cel::sql {

size_t CachedExpression::bytes() const {
  constexpr size_t kBookkeeping =
      192;  // The shared pointer's block, and the list's and index's nodes.
  return kBookkeeping + inputs.size() + expression.bytes();
}

size_t ExpressionCache::KeyHash::operator()(const Key& key) const {
  return key.inputs.empty() ? hashBytes(key.source)
                            : mixHash(hashBytes(key.source), hashBytes(key.inputs));
}

const SharedExpression* ExpressionCache::find(const Key& key) {
  const auto found = index_.find(key);
  if (found == index_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found->second);
  countHit(*entries_.front());
  return &entries_.front();
}

const SharedExpression& ExpressionCache::insert(SharedExpression fresh) {
  unkept_.reset();
  if (capacity_.entries == 0 || fresh->bytes() > capacity_.bytes) return unkept_ = std::move(fresh);
  // Allocates before it links, so that running out of memory leaves the two in step.
  std::list<SharedExpression> node{std::move(fresh)};
  index_.emplace(keyOf(*node.front()), node.begin());
  entries_.splice(entries_.begin(), node);
  statistics_.bytes += entries_.front()->bytes();
  evictToFit();
  return entries_.front();
}

void ExpressionCache::evictToFit() {
  while (entries_.size() > capacity_.entries || statistics_.bytes > capacity_.bytes) {
    statistics_.bytes -= entries_.back()->bytes();
    ++statistics_.evictions;
    index_.erase(keyOf(*entries_.back()));
    entries_.pop_back();
  }
}

size_t ExpressionCache::clear() {
  const size_t count = entries_.size();
  index_.clear();
  entries_.clear();
  unkept_.reset();
  statistics_.bytes = 0;
  return count;
}

void ExpressionCache::setCapacity(Capacity capacity) {
  capacity_ = capacity;
  evictToFit();
}

}  // namespace cel::sql
