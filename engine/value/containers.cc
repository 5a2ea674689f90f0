#include "engine/value/containers.h"

#include <limits>
#include <utility>

namespace cel {

// What is known of the larger views that this evaluation has read.
class ViewCache {
 public:
  struct Record {
    const ViewSource* source = nullptr;
    uint32_t handle = 0;
    uint32_t scans = 0;
    Value expanded;  // Null until the view is converted.
  };

  static Record* find(Context& context, Value view) {
    if (context.viewCache() == nullptr) return nullptr;
    Record& record = context.viewCache()->locate(&view.viewSource(), view.viewHandle());
    return record.source == nullptr ? nullptr : &record;
  }

  static Record& findOrAdd(Context& context, Value view) {
    if (Record* known = find(context, view)) return *known;
    if (context.viewCache() == nullptr) context.setViewCache(context.arena().make<ViewCache>());
    ViewCache* cache = context.viewCache();
    if (++cache->size_ * 2 > cache->records_.size()) cache->grow(context.arena());
    Record& record = cache->locate(&view.viewSource(), view.viewHandle());
    return record = {&view.viewSource(), view.viewHandle(), 0, {}};
  }

 private:
  Record& locate(const ViewSource* source, uint32_t handle) {
    const size_t mask = records_.size() - 1;
    size_t at = mixHash(reinterpret_cast<uintptr_t>(source), handle) & mask;
    while (records_[at].source != nullptr &&
           (records_[at].source != source || records_[at].handle != handle)) {
      at = (at + 1) & mask;
    }
    return records_[at];
  }

  void grow(Arena& arena) {
    const size_t count = std::max<size_t>(8, records_.size() * 2);
    const std::span<Record> old = std::exchange(records_, {arena.allocate<Record>(count), count});
    arena.keep();
    std::fill(records_.begin(), records_.end(), Record{});
    for (const Record& record : old) {
      if (record.source != nullptr) locate(record.source, record.handle) = record;
    }
  }

  std::span<Record> records_;
  size_t size_ = 0;
};

namespace {

// Below this many steps, reading a view again is cheaper than remembering it.
constexpr uint64_t kStepsWorthKeeping = 32;
// Converting a view costs about as much as scanning it this many times.
constexpr uint32_t kScansBeforeExpanding = 8;
constexpr size_t kEffortForSmallView = 96;
constexpr size_t kFewItems = 8;

[[gnu::noinline]] Value findInLargeView(Context& context, Value view, std::string_view key) {
  ViewCache::Record& record = ViewCache::findOrAdd(context, view);
  if (record.expanded.is(Kind::Null) && ++record.scans <= kScansBeforeExpanding) {
    const Value found =
        view.viewSource().find(context, view.viewHandle(), key, std::numeric_limits<size_t>::max());
    if (!found.is(Kind::GaveUp)) return found;
  }
  return expandView(context, view).asTable().find(context, Value::string(key));
}

}  // namespace

Value expandView(Context& context, Value view) {
  const ViewCache::Record* known = ViewCache::find(context, view);
  if (known != nullptr && !known->expanded.is(Kind::Null)) return known->expanded;
  const uint64_t before = context.stepsSpent();
  const Value expanded = view.viewSource().expand(context, view.viewHandle());
  if (context.stepsSpent() - before > kStepsWorthKeeping) {
    ViewCache::findOrAdd(context, view).expanded = expanded;
    context.arena().keep();
  }
  return expanded;
}

Value findField(Context& context, Value map, std::string_view key) {
  if (!map.isView()) return map.asTable().find(context, Value::string(key));
  const Value found = map.viewSource().find(context, map.viewHandle(), key, kEffortForSmallView);
  return found.is(Kind::GaveUp) ? findInLargeView(context, map, key) : found;
}

template <Remember Which>
Value findField(Context& context, Value map, const FieldName& name) {
  if (!map.isView()) return findField(context, map, name.text());
  const ViewSource& source = map.viewSource();
  const uint32_t handle = map.viewHandle();
  RecentFields& recent = source.recentFields();
  if (Which == Remember::Always || recent.hasCostly()) {
    if (const Value* known = recent.findAndPay(context, handle, name)) return *known;
  }
  const char* memoryBefore = context.arena().mark().cursor;
  const uint64_t stepsBefore = context.stepsLeft();
  const Value found = source.find(context, handle, name.text(), kEffortForSmallView);
  if (found.is(Kind::GaveUp)) return findInLargeView(context, map, name.text());
  const auto steps = static_cast<uint32_t>(stepsBefore - context.stepsLeft());
  if (Which == Remember::IfCostly && steps == 0) return found;
  // A string that had escapes is in the arena, and goes with this evaluation.
  if (context.arena().mark().cursor == memoryBefore) recent.add(handle, name, found, steps);
  return found;
}
template Value findField<Remember::Always>(Context&, Value, const FieldName&);
template Value findField<Remember::IfCostly>(Context&, Value, const FieldName&);

size_t listSize(Context& context, Value list) {
  if (!list.isView()) return list.asItems().size();
  const ViewCache::Record* known = ViewCache::find(context, list);
  if (known != nullptr && (!known->expanded.is(Kind::Null) || known->scans > 1)) {
    return listItems(context, list).size();
  }
  const size_t count = list.viewSource().countItems(context, list.viewHandle());
  if (count > kStepsWorthKeeping) ++ViewCache::findOrAdd(context, list).scans;
  return count;
}

Value listItem(Context& context, Value list, uint64_t index) {
  if (list.isView() && index < kFewItems && ViewCache::find(context, list) == nullptr) {
    const uint64_t before = context.stepsLeft();
    const Value found = list.viewSource().findItem(context, list.viewHandle(), index);
    // If that was costly, the next use converts the list and keeps it.
    if (before - context.stepsLeft() > kStepsWorthKeeping) ViewCache::findOrAdd(context, list);
    if (!found.is(Kind::GaveUp)) return found;
  }
  const std::span<const Value> items = listItems(context, list);
  return index < items.size() ? items[index] : Value::absent();
}

Value addMapEntry(Context& context, Table& table, Value key, Value value) {
  if (!key.is(Kind::String) && !key.is(Kind::Int) && !key.is(Kind::Uint) && !key.is(Kind::Bool)) {
    return context.fail("a map key must be a string, int, uint or bool, not {type}", key);
  }
  if (!table.insert(context, key, value)) return context.fail("repeated map key {}", key);
  return Value::null();
}

}  // namespace cel
