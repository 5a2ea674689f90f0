#include "ext/binding/loop_detector.h"

#include <cstddef>
#include <utility>

namespace cel::sql {
namespace {

constexpr size_t kPlaces = 1024;
// A loop's rounds differ, as when a condition skips some rules.
constexpr uint64_t kSlack = 2;

// How long a place waits for its entry to come back. That ranges from 2^10 to 2^25 uses, so a small
// sample serves a loop of any length, and is never all taken up by entries that are gone for good.
uint64_t patienceAt(size_t place) { return uint64_t{1} << (10 + place % 16); }

}  // namespace

void LoopDetector::reserve() { sample_.resize(kPlaces); }

void LoopDetector::noteEviction(uint64_t hash, uint64_t lastUse, uint64_t now) noexcept {
  if (sample_.empty()) return;
  const size_t place = hash % kPlaces;
  Evicted& evicted = sample_[place];
  if (evicted.lastUse == 0 || now - evicted.lastUse > patienceAt(place)) evicted = {hash, lastUse};
}

void LoopDetector::noteMiss(uint64_t hash, uint64_t now) noexcept {
  if (sample_.empty()) return;
  Evicted& evicted = sample_[hash % kPlaces];
  if (evicted.lastUse == 0 || evicted.hash != hash) return;
  length_ = now - std::exchange(evicted.lastUse, 0);
  measuredAt_ = now;
}

bool LoopDetector::expectsAgain(uint64_t lastUse, uint64_t now) const noexcept {
  return now - lastUse < kSlack * length_ && now - measuredAt_ < kSlack * length_;
}

}  // namespace cel::sql
