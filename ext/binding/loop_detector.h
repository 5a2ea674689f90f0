// Notices when a cache is too small for a loop, from the entries that come back after eviction.
//
// Dropping the least recently used entry is the worst choice for a loop. With room for 100 of 101
// rules, it always drops the one that is needed next, and nothing ever hits. But when rule 1 comes
// back 101 uses after its last, we know the loop's length. An entry that has been idle for less
// than that is still waiting for its turn, and should stay.
//
// Times count the cache's uses, so the same calls always evict the same entries.
#pragma once

#include <cstdint>
#include <vector>

namespace cel::sql {

class LoopDetector {
 public:
  // To call before an eviction may be noted, which then cannot fail.
  void reserve();
  void noteEviction(uint64_t hash, uint64_t lastUse, uint64_t now) noexcept;
  void noteMiss(uint64_t hash, uint64_t now) noexcept;

  // Whether an entry is likely to be used again when the loop comes round.
  bool expectsAgain(uint64_t lastUse, uint64_t now) const noexcept;

 private:
  struct Evicted {
    uint64_t hash = 0;
    uint64_t lastUse = 0;  // Zero in a free place.
  };

  std::vector<Evicted> sample_;
  uint64_t length_ = 0;
  uint64_t measuredAt_ = 0;
};

}  // namespace cel::sql
