#include "engine/stored/equality.h"

#include <algorithm>

#include "engine/stored/readings.h"
#include "engine/value/containers.h"

namespace cel {
namespace {

bool equalsWhenRead(Context& context, Value stored, Value other, int depth) {
  const Value reading = readStored(context, stored, other.kind());
  return !reading.is(Kind::Absent) &&
         equal(context, reading, other.unmarked(), depth, equalInSomeReading);
}

}  // namespace

bool equalInSomeReading(Context& context, Value a, Value b, int depth) {
  return equalsWhenRead(context, a, b, depth) || equalsWhenRead(context, b, a, depth);
}

Value findKeyAsUsed(Context& context, Value map, Value key) {
  Value found = findKey(context, map, key);
  if (!key.isStored()) return found;
  for (const Kind kind : {Kind::Int, Kind::Bool, Kind::String}) {
    if (!found.is(Kind::Absent)) break;
    const Value reading = readStored(context, key, kind);
    if (!reading.is(Kind::Absent)) found = findKey(context, map, reading);
  }
  return found;
}

// Lists within the list may share parts, so hashing them has no bound in the size of the source. A
// stored member could equal values that hash differently.
bool ScalarSet::canHold(std::span<const Value> items) {
  return std::all_of(items.begin(), items.end(),
                     [](Value item) { return item.isScalar() && !item.isStored(); });
}

ScalarSet::ScalarSet(Context& context, std::span<const Value> items)
    : members_(Table::create(context, items.size())) {
  for (const Value item : items) {
    members_.insert(context, item);
    // One reading serves every sort of number.
    kinds_ |= bitOf(item.isNumber() ? Kind::Int : item.kind());
  }
}

bool ScalarSet::hasReading(Context& context, Value item) const {
  for (const Kind kind : {Kind::Int, Kind::Bool, Kind::Timestamp, Kind::String}) {
    if ((kinds_ & bitOf(kind)) == 0) continue;
    const Value reading = readStored(context, item, kind);
    if (!reading.is(Kind::Absent) && members_.contains(context, reading)) return true;
  }
  return false;
}

}  // namespace cel
