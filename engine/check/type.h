// Static types. Each is immutable, and lives in an arena or is one of the constants below.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/base/arena.h"
#include "engine/value/value.h"

namespace cel {

enum class TypeKind : uint8_t {
  // The first are in the order of Kind, which kindOf() relies on.
  Null,
  Bool,
  Int,
  Uint,
  Double,
  String,
  Bytes,
  Timestamp,
  Duration,
  List,
  Map,
  Optional,
  Type,
  Opaque,
  Message,
  Dyn,
  Unknown,    // The elements of `[]`: like dyn, but it yields to any type that it is joined with.
  Wrapper,    // A protobuf wrapper: its one argument, or null.
  Number,     // In signatures: int, uint or double.
  Parameter,  // In signatures: any type, the same wherever the name appears.
};

// The kind that every value of such a type has, if there is one.
constexpr std::optional<Kind> kindOf(TypeKind kind) {
  if (kind > TypeKind::Message) return std::nullopt;
  return static_cast<Kind>(kind);
}
static_assert(kindOf(TypeKind::Null) == Kind::Null && kindOf(TypeKind::List) == Kind::List &&
              kindOf(TypeKind::Message) == Kind::Message);

struct Type {
  TypeKind kind;
  std::string_view name;
  std::span<const Type* const> arguments = {};
  uint32_t weight = 1;  // How many types it is made of.

  bool is(TypeKind wanted) const { return kind == wanted; }
  bool isDynamic() const { return is(TypeKind::Dyn) || is(TypeKind::Unknown); }
  bool isNumeric() const { return is(TypeKind::Int) || is(TypeKind::Uint) || is(TypeKind::Double); }
  const Type& argument(size_t index) const { return *arguments[index]; }
};

inline constexpr Type kNullType{TypeKind::Null, "null"};
inline constexpr Type kBoolType{TypeKind::Bool, "bool"};
inline constexpr Type kIntType{TypeKind::Int, "int"};
inline constexpr Type kUintType{TypeKind::Uint, "uint"};
inline constexpr Type kDoubleType{TypeKind::Double, "double"};
inline constexpr Type kStringType{TypeKind::String, "string"};
inline constexpr Type kBytesType{TypeKind::Bytes, "bytes"};
inline constexpr Type kTimestampType{TypeKind::Timestamp, "timestamp"};
inline constexpr Type kDurationType{TypeKind::Duration, "duration"};
inline constexpr Type kTypeType{TypeKind::Type, "type"};
inline constexpr Type kDynType{TypeKind::Dyn, "dyn"};
inline constexpr Type kUnknownType{TypeKind::Unknown, "dyn"};
inline constexpr Type kNumberType{TypeKind::Number, "number"};

// An argument too heavy to be worth tracking becomes dyn. That keeps every walk over a type short,
// although a few `let`s can describe one of exponential size.
const Type& makeType(Arena& arena, TypeKind kind, std::string_view name,
                     std::span<const Type* const> arguments = {});
const Type& listOf(Arena& arena, const Type& element);
const Type& mapOf(Arena& arena, const Type& key, const Type& value);
const Type& optionalOf(Arena& arena, const Type& content);
const Type& wrapperOf(Arena& arena, const Type& primitive);

// Of a literal.
const Type& scalarTypeOf(Value value);

// Such as "map(string, list(int))".
std::string toString(const Type& type);

// How much two types may differ and still be joined.
enum class Leniency : uint8_t {
  Strict,  // The specification's rule: only messages, wrappers and opaque types admit null.
  Values,  // Unlike numbers, and null with anything, also join, as dyn.
};

// The most exact type that covers both, or null if they do not fit together.
const Type* join(Arena& arena, const Type& a, const Type& b, Leniency leniency);

}  // namespace cel
