#include "engine/shape/shape.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <unordered_set>
#include <vector>

namespace cel::shape {

const Shape kNothing{.kinds = 0, .keyKinds = 0};
const Shape kAnything{};
const Shape kDyn{.kinds = kAllKinds, .keyKinds = kAllKinds, .otherFields = &kDyn, .items = &kDyn};

namespace {

constexpr uint64_t kStepsPerShape = 8;
constexpr uint64_t kStepsPerPart = 8;
// Copying a larger union into each one that holds it could take quadratic room.
constexpr size_t kMostPartsInlined = 64;

const Shape& make(Context& context, const Shape& shape) {
  context.spend(kStepsPerShape);
  return *context.arena().make<Shape>(shape);
}

// Each of `parts` once, without `neutral`, and with small ones of the same form opened up.
std::vector<const Shape*> distinctParts(Context& context, std::span<const Shape* const> parts,
                                        Shape::Form form, const Shape& neutral) {
  std::vector<const Shape*> distinct;
  std::unordered_set<const Shape*> seen;
  for (const Shape* const& part : parts) {
    const bool isInlined = part->form == form && part->parts.size() <= kMostPartsInlined;
    for (const Shape* each : isInlined ? part->parts : std::span(&part, 1)) {
      context.spend(kStepsPerPart);
      if (each != &neutral && seen.insert(each).second) distinct.push_back(each);
    }
  }
  return distinct;
}

const Shape& combine(Context& context, Shape whole, std::span<const Shape* const> parts) {
  if (parts.size() == 1) return *parts[0];
  for (const Shape* part : parts) whole.height = std::max(whole.height, part->height);
  if (++whole.height > kMaxShapeHeight) return kDyn;
  whole.parts = context.arena().copy(parts);
  return make(context, whole);
}

// To JSON Schema, 7.0 is an integer.
Kind kindAsMember(Value member) {
  if (!member.isNumber()) return member.kind();
  return std::trunc(member.toDouble()) == member.toDouble() ? Kind::Int : Kind::Double;
}

}  // namespace

const Shape& ofKinds(Context& context, Kinds kinds) {
  return kinds == kAllKinds ? kDyn : make(context, {.kinds = kinds});
}

const Shape& ofType(Context& context, const Type& type) {
  const auto argument = [&](size_t index) -> const Shape& {
    return ofType(context, type.argument(index));
  };
  switch (type.kind) {
    case TypeKind::List: return listOf(context, argument(0));
    case TypeKind::Map: return mapOf(context, argument(0).kinds, argument(1));
    case TypeKind::Optional: return optionalOf(context, argument(0));
    case TypeKind::Wrapper: return ofKinds(context, argument(0).kinds | kindsOf(Kind::Null));
    case TypeKind::Number: return ofKinds(context, kNumberKinds);
    case TypeKind::Unknown: return kNothing;
    // These have names, which only the checker follows.
    case TypeKind::Opaque:
    case TypeKind::Message: return kDyn;
    default: break;
  }
  const std::optional<Kind> kind = kindOf(type.kind);
  return kind ? ofKinds(context, kindsOf(*kind)) : kDyn;
}

const Shape& ofMembers(Context& context, std::span<const Value> members) {
  Table& scalars = Table::create(context, members.size());
  Kinds kinds = 0;
  for (const Value member : members) {
    context.spend(1);
    kinds |= kindsOf(kindAsMember(member));
    if (!member.is(Kind::List) && !member.is(Kind::Map)) scalars.insert(context, member);
  }
  return make(context, {.kinds = kinds, .members = &scalars});
}

const Shape& listOf(Context& context, const Shape& items) {
  return make(context, {.kinds = kindsOf(Kind::List), .items = &items});
}

const Shape& mapOf(Context& context, Kinds keys, const Shape& values) {
  return make(context, {.kinds = kindsOf(Kind::Map), .keyKinds = keys, .otherFields = &values});
}

const Shape& optionalOf(Context& context, const Shape& content) {
  return make(context, {.kinds = kindsOf(Kind::Optional), .items = &content});
}

const Shape& anyOf(Context& context, std::span<const Shape* const> parts) {
  const std::vector<const Shape*> distinct =
      distinctParts(context, parts, Shape::Form::AnyOf, kNothing);
  if (distinct.empty()) return kNothing;
  Shape whole{.kinds = 0, .keyKinds = 0, .form = Shape::Form::AnyOf};
  for (const Shape* part : distinct) {
    if (part == &kDyn) return kDyn;
    whole.kinds |= part->kinds;
    if (part->mayBe(Kind::Map)) whole.keyKinds |= part->keyKinds;
  }
  return combine(context, whole, distinct);
}

const Shape& anyOf(Context& context, const Shape& a, const Shape& b) {
  return anyOf(context, std::array{&a, &b});
}

const Shape& allOf(Context& context, std::span<const Shape* const> parts) {
  const std::vector<const Shape*> distinct =
      distinctParts(context, parts, Shape::Form::AllOf, kAnything);
  if (distinct.empty()) return kAnything;
  Shape whole{.kinds = kAllKinds, .form = Shape::Form::AllOf};
  for (const Shape* part : distinct) {
    if (part->isEmpty()) return kNothing;
    whole.kinds &= part->kinds;
  }
  // People write allOf for inheritance, and then give a field another type as if that overrode it.
  return whole.isEmpty() ? anyOf(context, distinct) : combine(context, whole, distinct);
}

void sortFields(Context& context, std::span<Field> fields) {
  for (const Field& field : fields) {
    context.spend(std::bit_width(fields.size()) * (1 + field.name.size() / kBytesScannedPerStep));
  }
  std::sort(fields.begin(), fields.end(), [](auto& a, auto& b) { return a.name < b.name; });
}

}  // namespace cel::shape
