#include "engine/value/table.h"

#include <utility>

namespace cel {
namespace {

constexpr size_t kLargestScanned = 8;
constexpr size_t kFirstBucketCount = 32;

}  // namespace

bool Table::insert(Context& context, Value key, Value value) {
  if (buckets_.empty() && size() < kLargestScanned) {
    if (!scan(context, key).is(Kind::Absent)) return false;
    entries_.push({key, value});
    return true;
  }
  if (size() * 2 >= buckets_.size()) growIndex(context);
  const ValueHash hash = hashValue(context, key);
  if (!probe(context, key, hash).is(Kind::Absent)) return false;
  entries_.push({key, value});
  place({static_cast<uint32_t>(size()), static_cast<uint32_t>(hash.code)});
  largeNumbers_.add(hash.largeNumbers);
  return true;
}

Value Table::find(Context& context, Value key) const {
  return buckets_.empty() ? scan(context, key) : probe(context, key, hashValue(context, key));
}

Value Table::scan(Context& context, Value key) const {
  context.spend(1 + size() / 2);
  for (const Entry& entry : entries()) {
    if (equal(context, entry.key, key)) return entry.value;
  }
  return Value::absent();
}

Value Table::probe(Context& context, Value key, const ValueHash& hash) const {
  if (largeNumbers_.mayRoundTo(hash.largeNumbers)) return scan(context, key);
  const size_t mask = buckets_.size() - 1;
  // A large table misses the processor's cache on every probe.
  context.spend(buckets_.size() > (1U << 16U) ? 4 : 1);
  for (size_t at = hash.code & mask; buckets_[at].position != 0; at = (at + 1) & mask) {
    context.spend(1);  // Keys chosen to collide run out of steps, not of time.
    if (buckets_[at].hash != static_cast<uint32_t>(hash.code)) continue;
    const Entry& entry = entries()[buckets_[at].position - 1];
    if (equal(context, entry.key, key)) return entry.value;
  }
  return Value::absent();
}

void Table::place(Bucket bucket) {
  const size_t mask = buckets_.size() - 1;
  size_t at = bucket.hash & mask;
  while (buckets_[at].position != 0) at = (at + 1) & mask;
  buckets_[at] = bucket;
}

void Table::growIndex(Context& context) {
  const size_t count = std::max(kFirstBucketCount, buckets_.size() * 2);
  context.spend(size());
  const std::span<Bucket> old =
      std::exchange(buckets_, {context.arena().allocate<Bucket>(count), count});
  std::fill(buckets_.begin(), buckets_.end(), Bucket{});
  for (const Bucket bucket : old) {
    if (bucket.position != 0) place(bucket);
  }
  if (!old.empty()) return;
  uint32_t position = 0;
  for (const Entry& entry : entries()) {
    const ValueHash hash = hashValue(context, entry.key);
    place({++position, static_cast<uint32_t>(hash.code)});
    largeNumbers_.add(hash.largeNumbers);
  }
}

}  // namespace cel
