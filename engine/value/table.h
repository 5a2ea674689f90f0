// A hash table of values in insertion order, held in an arena. It is every map and every set.
#pragma once

#include <span>

#include "engine/value/builders.h"
#include "engine/value/compare.h"
#include "engine/value/context.h"

namespace cel {

struct Entry {
  Value key;
  Value value;
};

class Table {
 public:
  static Table& create(Context& context, uint64_t capacity = 0) {
    return *context.arena().make<Table>(context.arena(), capacity);
  }
  Table(Arena& arena, uint64_t capacity) : entries_(arena, capacity) {}

  // Returns false, and changes nothing, if an equal key is present.
  bool insert(Context& context, Value key, Value value = {});

  // The value for a key that equals `key` as `==` has it, or absent.
  Value find(Context& context, Value key) const;
  bool contains(Context& context, Value key) const { return !find(context, key).is(Kind::Absent); }

  std::span<const Entry> entries() const { return entries_.items(); }
  size_t size() const { return entries_.size(); }

 private:
  struct Bucket {
    uint32_t position;  // In entries_, from 1. Zero marks an empty bucket.
    uint32_t hash;
  };

  Value scan(Context& context, Value key) const;
  Value probe(Context& context, Value key, const ValueHash& hash) const;
  void place(Bucket bucket);
  void growIndex(Context& context);

  Buffer<Entry> entries_;
  std::span<Bucket> buckets_;  // Empty while the table is small enough to scan.
  LargeNumbers largeNumbers_;
};

}  // namespace cel
