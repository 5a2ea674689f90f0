// The sorted set of keys. It is stored as blocks, and those that have been read stay in memory for
// as long as they fit and are known to be current.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "ext/tables/rules/block_cache.h"
#include "ext/tables/rules/shadow_tables.h"

namespace cel::sql::rules {

class KeySet {
 public:
  // A place in the set, valid until the set is changed.
  class Cursor {
   public:
    explicit Cursor(KeySet& set) : set_(set) {}

    // Moves to the first key that is not below `target`, and gives it. Past the last key, the
    // result is empty. It is valid until the next move.
    std::string_view seek(std::string_view target);
    // Requires that the cursor is on a key.
    std::string_view next();

   private:
    std::string_view step();

    KeySet& set_;
    SharedBlock block_;
    RecordReader following_{""};  // The block's keys after this one.
    std::string key_;
    std::string floor_;  // There is no other key from this up to key_.
  };

  explicit KeySet(ShadowTables& tables) : tables_(tables) {}

  // Each takes distinct keys in order, which must all be absent or all be present.
  void add(std::span<const std::string> keys) { change(keys, true); }
  void remove(std::span<const std::string> keys) { change(keys, false); }
  // Makes the stored set empty, whatever state it was in.
  void clear();
  // Reads every block, and throws if one is damaged, lost or astray.
  uint64_t countKeys();

  BlockCache& cache() { return cache_; }

 private:
  SharedBlock blockCovering(std::string_view key);
  SharedBlock read(std::string_view key);
  void change(std::span<const std::string> keys, bool isAdding);
  void write(std::string_view low, std::string_view high, std::span<const std::string_view> keys,
             Sql how);
  void dissolve(const Block& block);

  ShadowTables& tables_;
  BlockCache cache_;
};

}  // namespace cel::sql::rules
