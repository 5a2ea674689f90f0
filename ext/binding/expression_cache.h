// A connection's prepared expressions. The least recently used goes first, except in a loop over
// more than fit (see loop_detector.h). Then those that are in stay in, and the rest pass through a
// few places that are set aside for the latest arrivals.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/base/bytes.h"
#include "ext/binding/expression.h"
#include "ext/binding/loop_detector.h"

namespace cel::sql {

struct CachedExpression;

// A statement that is using one shares it, so eviction never pulls it away.
using SharedExpression = std::shared_ptr<CachedExpression>;

struct CachedExpression {
  template <typename Compile>
  CachedExpression(std::string_view inputsKey, Compile compile)
      : inputs(inputsKey), expression(compile()) {
    source = expression.program().source();
  }

  size_t bytes() const;

  uint64_t hits = 0;
  uint64_t lastUse = 0;
  // What was looked up after it last time, which is valid until anything is removed.
  const SharedExpression* successor = nullptr;
  const CachedExpression* next = nullptr;  // The same, with one load fewer.
  uint64_t removalsAtSuccessor = 0;
  // Where the one that came several lookups later lay. These are only ever prefetched.
  struct {
    const void* holder = nullptr;
    const void* entry = nullptr;
    const void* program = nullptr;
  } ahead;
  std::string_view source;
  std::string inputs;  // Whatever else, besides the source, decided how it was compiled.
  Expression expression;
};

// Adds one part to a key for the inputs, such that no two lists of parts give the same key.
inline void appendToKey(std::string& key, std::string_view part) {
  const auto size = static_cast<uint32_t>(part.size());
  key.append(reinterpret_cast<const char*>(&size), sizeof size).append(part);
}

class ExpressionCache {
 public:
  struct Capacity {
    uint64_t entries = 100'000;  // So many that the bytes decide.
    uint64_t bytes = uint64_t{32} << 20U;
  };

  struct Statistics {
    uint64_t bytes = 0;
    uint64_t hits = 0;
    uint64_t misses = 0;
    uint64_t evictions = 0;
  };

  // On a miss, `compile` gives the Expression. The reference is valid until the next call.
  template <typename Compile>
  [[gnu::always_inline]] const SharedExpression& get(std::string_view source,
                                                     std::string_view inputs, Compile compile) {
    const Key key{source, inputs};
    // A table of rules comes round in the same order for every document, which spares the hashing.
    const bool hasGuess = latest_ != nullptr && latest_->removalsAtSuccessor == removals_;
    const SharedExpression* found =
        hasGuess && keyOf(*latest_->next) == key ? latest_->successor : find(key);
    if (found != nullptr) {
      given_ = found;
      latest_ = found->get();
      countHit(*latest_);
      if (size() > kFitProcessorCache) prefetchAfter(*found);
      return *found;
    }
    return compileAndInsert(inputs, compile);
  }

  // For a caller that lets others use the cache while it still needs what get() last gave it: it
  // holds the result of suspend() meanwhile, and then hands that to resume().
  SharedExpression suspend() const { return given_ == nullptr ? nullptr : *given_; }
  void resume(SharedExpression given) noexcept {
    unkept_ = std::move(given);
    given_ = &unkept_;
  }

  // For a use that needed no lookup.
  void countHit(CachedExpression& cached) {
    ++cached.hits;
    ++statistics_.hits;
    cached.lastUse = clock();
  }

  // Returns the number of entries dropped.
  size_t clear();

  const Capacity& capacity() const { return capacity_; }
  void setCapacity(Capacity capacity);

  const Statistics& statistics() const { return statistics_; }
  // The most recently used first.
  std::vector<const CachedExpression*> entries() const;
  size_t size() const { return index_.size(); }

 private:
  struct Key {
    std::string_view source;
    std::string_view inputs;

    [[gnu::always_inline]] bool operator==(const Key& other) const {
      return sameBytes(source, other.source) &&
             (inputs.empty() ? other.inputs.empty() : sameBytes(inputs, other.inputs));
    }
  };
  struct KeyHash {
    size_t operator()(const Key& key) const {
      return key.inputs.empty() ? hashBytes(key.source)
                                : mixHash(hashBytes(key.source), hashBytes(key.inputs));
    }
  };
  // Entries in the order of their last use. A hit only stamps the entry; the queue catches up when
  // it has to name the oldest.
  class Queue {
   public:
    size_t size() const { return heap_.size(); }
    // So that the next push() cannot fail.
    void reserveOne();
    void push(const CachedExpression& cached);
    const CachedExpression& oldest();
    const CachedExpression& popOldest();
    void clear() { heap_.clear(); }

   private:
    struct Queued {
      uint64_t lastUse;  // As of when it was queued.
      const CachedExpression* cached;

      bool operator<(const Queued& other) const { return lastUse > other.lastUse; }
    };

    std::vector<Queued> heap_;
  };

  static constexpr size_t kFitProcessorCache = 512;

  void prefetchAfter(const SharedExpression& cached);
  static Key keyOf(const CachedExpression& cached) { return {cached.source, cached.inputs}; }
  uint64_t clock() const { return statistics_.hits + statistics_.misses; }
  const SharedExpression* find(Key key);
  template <typename Compile>
  [[gnu::noinline]] const SharedExpression& compileAndInsert(std::string_view inputs,
                                                             Compile compile) {
    ++statistics_.misses;
    const uint64_t started = clock();
    SharedExpression fresh = std::make_shared<CachedExpression>(inputs, compile);
    // A progress handler that used the cache meanwhile may have put this very expression in.
    given_ = clock() == started ? &insert(std::move(fresh)) : &(unkept_ = std::move(fresh));
    return *given_;
  }
  void noteRemoval();
  const SharedExpression& insert(SharedExpression fresh);
  bool isOverCapacity() const;
  Queue& queueToEvictFrom();
  void evictToFit();

  const SharedExpression* given_ = nullptr;  // What get() last gave.
  CachedExpression* latest_ = nullptr;
  std::array<CachedExpression*, 8> trail_{};  // The last few found, since any removal.
  uint64_t removals_ = 1;
  Capacity capacity_;
  Statistics statistics_;
  std::unordered_map<Key, SharedExpression, KeyHash> index_;
  Queue arrivals_;  // The latest few to be compiled.
  Queue settled_;   // The rest.
  LoopDetector loops_;
  SharedExpression unkept_;  // The last one that was too large to keep.
};

}  // namespace cel::sql
