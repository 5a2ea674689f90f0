#include "ext/tables/rules/block_cache.h"

#include <bit>

#include "engine/base/bytes.h"

namespace cel::sql::rules {
namespace {

constexpr size_t kGuessesPerSlot = 8;
constexpr size_t kBytesPerCachedBlock = 256;  // In the block, the map, the slots and the guesses.

size_t bytesOf(const Block& block) {
  return block.low().size() + block.record().size() + kBytesPerCachedBlock;
}

}  // namespace

SharedBlock BlockCache::find(std::string_view key) {
  if (slotsByLow_.empty()) return nullptr;
  uint32_t& guess = guesses_[hashBytes(key) & (guesses_.size() - 1)];
  if (guess >= slots_.size() || slots_[guess] == nullptr || !slots_[guess]->covers(key)) {
    auto after = slotsByLow_.upper_bound(key);
    if (after == slotsByLow_.begin()) return nullptr;
    guess = (--after)->second;
    if (!slots_[guess]->covers(key)) return nullptr;
  }
  return slots_[guess];
}

// Eviction goes round the slots. That needs no record of use, so a hit costs nothing more, and a
// block in demand is read again only once in each round.
void BlockCache::keep(const SharedBlock& block) {
  drop(block->low());
  const size_t bytes = bytesOf(*block);
  while (!slotsByLow_.empty() && bytes_ + bytes > budget_) {
    nextToEvict_ = (nextToEvict_ + 1) % slots_.size();
    if (slots_[nextToEvict_] != nullptr) drop(slots_[nextToEvict_]->low());
  }
  // Whatever may run out of memory comes before the block is counted as kept.
  if (freeSlots_.empty()) {
    const size_t room = std::bit_ceil(slots_.size() + 1);
    guesses_.resize(room * kGuessesPerSlot);
    freeSlots_.reserve(room);
    slots_.emplace_back();
    freeSlots_.push_back(static_cast<uint32_t>(slots_.size() - 1));
  }
  slotsByLow_.emplace(block->low(), freeSlots_.back());
  slots_[freeSlots_.back()] = block;
  freeSlots_.pop_back();
  bytes_ += bytes;
}

void BlockCache::drop(std::string_view low) {
  const auto found = slotsByLow_.find(low);
  if (found == slotsByLow_.end()) return;
  const uint32_t slot = found->second;
  slotsByLow_.erase(found);
  bytes_ -= bytesOf(*slots_[slot]);
  slots_[slot] = nullptr;
  freeSlots_.push_back(slot);
}

void BlockCache::clear() {
  slotsByLow_.clear();
  slots_.clear();
  freeSlots_.clear();
  bytes_ = 0;
}

}  // namespace cel::sql::rules
