#include "engine/value/compare.h"

#include <cmath>
#include <utility>

#include "engine/base/failure.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"

namespace cel {
namespace {

constexpr double kFirstRoundedInteger = 0x1p53;

const Object& asObject(Value value) {
  if (value.is(Kind::Opaque)) return value.asOpaque();
  return value.asMessage();
}

bool equalLists(Context& context, Value a, Value b, int depth, Reconciler reconcile) {
  const std::span<const Value> left = listItems(context, a);
  const std::span<const Value> right = listItems(context, b);
  if (left.size() != right.size()) return false;
  for (size_t i = 0; i < left.size(); ++i) {
    context.spend(1);
    const Arena::Mark mark = context.arena().mark();
    if (!equal(context, left[i], right[i], depth + 1, reconcile)) return false;
    context.release(mark);
  }
  return true;
}

bool equalMaps(Context& context, Value a, Value b, int depth, Reconciler reconcile) {
  const Table& left = mapTable(context, a);
  const Table& right = mapTable(context, b);
  if (left.size() != right.size()) return false;
  for (const Entry& entry : left.entries()) {
    const Value other = right.find(context, entry.key);
    if (!equal(context, entry.value, other, depth + 1, reconcile)) return false;
  }
  return true;
}

uint64_t hashNumber(Value number, LargeNumbers& large) {
  const double rounded = number.toDouble();
  if (std::abs(rounded) < kFirstRoundedInteger || std::abs(rounded) > 0x1p64) {
    return mixHash(0, std::bit_cast<uint64_t>(rounded + 0.0));  // Adding zero turns -0 into 0.
  }
  (number.is(Kind::Double) ? large.doubles : large.integers) = true;
  return mixHash(0, number.bits());
}

uint64_t hashPart(Context& context, Value value, LargeNumbers& large, int depth) {
  context.spend(1);
  auto code = static_cast<uint64_t>(value.kind());
  switch (value.kind()) {
    case Kind::Int:
    case Kind::Uint:
    case Kind::Double: return hashNumber(value, large);
    case Kind::String:
    case Kind::Bytes:
    case Kind::Type:
      context.spend(value.asText().size() / kBytesScannedPerStep);
      return hashBytes(value.asText());
    case Kind::Timestamp:
      return mixHash(mixHash(code, value.bits()), static_cast<uint64_t>(value.asTimestamp().nanos));
    case Kind::Optional:
      if (value.asOptional() == nullptr) return code;
      checkValueDepth(depth);
      return mixHash(code, hashPart(context, *value.asOptional(), large, depth + 1));
    case Kind::List:
      checkValueDepth(depth);
      for (const Value item : listItems(context, value)) {
        code = mixHash(code, hashPart(context, item, large, depth + 1));
      }
      return code;
    case Kind::Map:
      checkValueDepth(depth);
      for (const Entry& entry : mapTable(context, value).entries()) {
        const uint64_t key = hashPart(context, entry.key, large, depth + 1);
        // A sum, because the order of entries does not affect equality.
        code += mixHash(key * 3, hashPart(context, entry.value, large, depth + 1));
      }
      return code;
    case Kind::Opaque:
    case Kind::Message: return asObject(value).hash(context, depth);
    default: return mixHash(code, value.bits());
  }
}

}  // namespace

bool equalInGeneral(Context& context, Value a, Value b, int depth, Reconciler reconcile) {
  if (a.isNumber() && b.isNumber()) return std::is_eq(compareNumbers(a, b));
  if (a.kind() != b.kind()) {
    return reconcile != nullptr && (a.isStored() || b.isStored()) &&
           reconcile(context, a, b, depth);
  }
  switch (a.kind()) {
    case Kind::String:
    case Kind::Bytes:
    case Kind::Type: return equalText(context, a.asText(), b.asText());
    case Kind::Timestamp: return a.asTimestamp() == b.asTimestamp();
    case Kind::Optional:
      if (a.asOptional() == nullptr || b.asOptional() == nullptr) {
        return a.asOptional() == b.asOptional();
      }
      checkValueDepth(depth);
      context.spend(1);
      return equal(context, *a.asOptional(), *b.asOptional(), depth + 1, reconcile);
    case Kind::List: checkValueDepth(depth); return equalLists(context, a, b, depth, reconcile);
    case Kind::Map: checkValueDepth(depth); return equalMaps(context, a, b, depth, reconcile);
    case Kind::Opaque:
    case Kind::Message:
      return typeName(a) == typeName(b) && asObject(a).equals(context, asObject(b), depth);
    default: return a.bits() == b.bits();
  }
}

ValueHash hashValue(Context& context, Value value, int depth) {
  ValueHash hash;
  hash.code = hashPart(context, value, hash.largeNumbers, depth);
  return hash;
}

std::partial_ordering compareNumbers(Value a, Value b) {
  if (a.is(Kind::Double) || b.is(Kind::Double)) return a.toDouble() <=> b.toDouble();
  const bool aIsNegative = a.is(Kind::Int) && a.asInt() < 0;
  const bool bIsNegative = b.is(Kind::Int) && b.asInt() < 0;
  if (aIsNegative != bIsNegative) return bIsNegative <=> aIsNegative;
  return a.bits() <=> b.bits();  // Two's complement keeps the order within one sign.
}

bool haveOrder(Value a, Value b) {
  if (a.isNumber()) return b.isNumber();
  return a.kind() == b.kind() && a.isScalar() && !a.is(Kind::Null);
}

std::partial_ordering compare(Context& context, Value a, Value b) {
  switch (a.kind()) {
    case Kind::String:
    case Kind::Bytes:
      context.spend(std::min(a.asText().size(), b.asText().size()) / kBytesScannedPerStep);
      return a.asText().compare(b.asText()) <=> 0;
    case Kind::Timestamp: return a.asTimestamp() <=> b.asTimestamp();
    case Kind::Bool: return a.bits() <=> b.bits();
    case Kind::Duration: return a.asNanos() <=> b.asNanos();
    default: return compareNumbers(a, b);
  }
}

}  // namespace cel
