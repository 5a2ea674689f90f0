// Blocks in memory, within a budget of bytes.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string_view>
#include <vector>

#include "ext/tables/rules/block.h"

namespace cel::sql::rules {

using SharedBlock = std::shared_ptr<const Block>;

class BlockCache {
 public:
  // The block that covers `key`, or null.
  SharedBlock find(std::string_view key);
  // Replaces any block with the same low end. The newest one is kept whatever the budget.
  void keep(const SharedBlock& block);
  void drop(std::string_view low);
  void clear();

  void setBudget(uint64_t bytes) { budget_ = bytes; }

 private:
  std::vector<SharedBlock> slots_;  // Null where one is free.
  std::vector<uint32_t> freeSlots_;
  std::map<std::string_view, uint32_t> slotsByLow_;
  // By the hash of a key, the slot that last covered it. Every event asks for many of the same
  // keys, and a guess spares the walk down the map. A wrong or stale one does no harm.
  std::vector<uint32_t> guesses_;
  size_t nextToEvict_ = 0;
  uint64_t bytes_ = 0;
  uint64_t budget_ = 0;
};

}  // namespace cel::sql::rules
