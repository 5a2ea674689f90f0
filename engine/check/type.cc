#include "engine/check/type.h"

#include <array>

namespace cel {
namespace {

constexpr uint32_t kMaxArgumentWeight = 64;

bool admitsNull(const Type& type) {
  switch (type.kind) {
    case TypeKind::Timestamp:
    case TypeKind::Duration:
    case TypeKind::Optional:
    case TypeKind::Opaque:
    case TypeKind::Message:
    case TypeKind::Wrapper: return true;
    default: return false;
  }
}

// The cases in which `a` decides the result whatever the order of the two.
const Type* absorb(const Type& a, const Type& b) {
  if (a.is(TypeKind::Dyn) || b.is(TypeKind::Unknown)) return &a;
  if (b.is(TypeKind::Null) && admitsNull(a)) return &a;
  if (a.is(TypeKind::Wrapper) && a.argument(0).kind == b.kind) return &a;
  return nullptr;
}

const Type& unwrapped(const Type& type) {
  return type.is(TypeKind::Wrapper) ? type.argument(0) : type;
}

}  // namespace

const Type& makeType(Arena& arena, TypeKind kind, std::string_view name,
                     std::span<const Type* const> arguments) {
  const std::span<const Type*> kept = arena.copy(arguments);
  uint32_t weight = 1;
  for (const Type*& argument : kept) {
    if (argument->weight > kMaxArgumentWeight) argument = &kDynType;
    weight += argument->weight;
  }
  return *arena.make<Type>(kind, name, kept, weight);
}

const Type& listOf(Arena& arena, const Type& element) {
  return makeType(arena, TypeKind::List, "list", std::array{&element});
}

const Type& mapOf(Arena& arena, const Type& key, const Type& value) {
  return makeType(arena, TypeKind::Map, "map", std::array{&key, &value});
}

const Type& optionalOf(Arena& arena, const Type& content) {
  return makeType(arena, TypeKind::Optional, "optional", std::array{&content});
}

const Type& wrapperOf(Arena& arena, const Type& primitive) {
  return makeType(arena, TypeKind::Wrapper, "wrapper", std::array{&primitive});
}

const Type& scalarTypeOf(Value value) {
  switch (value.kind()) {
    case Kind::Null: return kNullType;
    case Kind::Bool: return kBoolType;
    case Kind::Int: return kIntType;
    case Kind::Uint: return kUintType;
    case Kind::Double: return kDoubleType;
    case Kind::String: return kStringType;
    case Kind::Bytes: return kBytesType;
    case Kind::Type: return kTypeType;
    default: return kDynType;
  }
}

std::string toString(const Type& type) {
  std::string text(type.name);
  std::string_view separator = "(";
  for (const Type* argument : type.arguments) {
    text += std::exchange(separator, ", ");
    text += toString(*argument);
  }
  return type.arguments.empty() ? text : text + ")";
}

const Type* join(Arena& arena, const Type& a, const Type& b, Leniency leniency) {
  if (&a == &b) return &a;
  if (const Type* winner = absorb(a, b)) return winner;
  if (const Type* winner = absorb(b, a)) return winner;
  if (a.kind != b.kind || a.name != b.name || a.arguments.size() != b.arguments.size()) {
    const bool areComparable = a.is(TypeKind::Null) || b.is(TypeKind::Null) ||
                               (unwrapped(a).isNumeric() && unwrapped(b).isNumeric());
    return leniency == Leniency::Values && areComparable ? &kDynType : nullptr;
  }
  const std::span<const Type*> joined = arena.copy(a.arguments);
  for (size_t i = 0; i < joined.size(); ++i) {
    joined[i] = join(arena, a.argument(i), b.argument(i), leniency);
    if (joined[i] == nullptr) return nullptr;
  }
  if (std::equal(joined.begin(), joined.end(), a.arguments.begin())) return &a;
  return a.is(TypeKind::Wrapper) ? &kDynType : &makeType(arena, a.kind, a.name, joined);
}

}  // namespace cel
