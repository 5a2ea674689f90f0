// A shape is a set of values, described more exactly than a Type can: with an object's fields,
// the members of an enum, unions, and cycles. `{"status": {"enum": ["paid", "open"]}}` has a shape,
// and so has each part of an expression that reads such a document.
//
// Unions and intersections are kept as they were written, and never multiplied out, so a shape is
// no larger than its schema. They form no cycle, and nest only kMaxShapeHeight deep. A cycle always
// passes through a field or an element, so each question in queries.h has an end.
//
// Wherever something is not known, or would cost too much to know, the shape is wider than the
// truth. A check may then miss a mistake, but it never refuses what could work.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/check/type.h"
#include "engine/value/context.h"
#include "engine/value/table.h"

namespace cel::shape {

// A set of kinds, with a bit for each.
using Kinds = uint32_t;

template <typename... Each>
constexpr Kinds kindsOf(Each... kinds) {
  return (bitOf(kinds) | ...);
}

inline constexpr Kinds kNumberKinds = kindsOf(Kind::Int, Kind::Uint, Kind::Double);
inline constexpr Kinds kJsonKinds =
    kindsOf(Kind::Null, Kind::Bool, Kind::Int, Kind::Double, Kind::String, Kind::List, Kind::Map);
inline constexpr Kinds kAllKinds = ~Kinds{0};

// The document decides which kind of number it holds: a price may be 7, and a count 7.0. So any
// kind of number stands for all three when something is to be refused.
constexpr Kinds withEveryNumber(Kinds kinds) {
  return (kinds & kNumberKinds) != 0 ? kinds | kNumberKinds : kinds;
}

inline constexpr int kMaxShapeHeight = 100;

struct Shape;

struct Field {
  std::string_view name;
  const Shape* shape;
};

// Immutable once it is read. Lives in an arena, or is one of the constants below.
struct Shape {
  enum class Form : uint8_t { Plain, AnyOf, AllOf };

  Kinds kinds = kJsonKinds;
  Kinds keyKinds = kindsOf(Kind::String);  // If it is a map.
  Form form = Form::Plain;
  uint8_t height = 0;  // How deeply unions and intersections nest in it.
  // Whether a map has only the fields below.
  bool isClosed = false;
  std::span<const Shape* const> parts = {};  // Unless it is Plain. The rest is only for that form.

  const Table* members = nullptr;        // Of an enum: the only scalars allowed.
  std::span<const Field> fields = {};    // Sorted by name.
  std::span<const Field> patterns = {};  // Each name is a regex.
  const Shape* otherFields = nullptr;    // Null if nothing is said of them.
  std::span<const Shape* const> firstItems = {};
  const Shape* items = nullptr;  // A list's other items, or an optional's content. Null for any.

  bool mayBe(Kind kind) const { return (kinds & kindsOf(kind)) != 0; }
  bool isOnly(Kind kind) const { return kinds == kindsOf(kind); }
  bool isEmpty() const { return kinds == 0; }
  bool isDynamic() const { return (kinds & kJsonKinds) == kJsonKinds; }
};

// No value at all.
extern const Shape kNothing;
// Any JSON value, because nothing is said. Intersected with an object, it adds no fields.
extern const Shape kAnything;
// Any value, because what is said cannot be read. Intersected with an object, it may add any field.
extern const Shape kDyn;

// Each makes its result in the arena of `context`, and charges for the work.
const Shape& ofKinds(Context& context, Kinds kinds);
const Shape& ofType(Context& context, const Type& type);
// One of `members`, which are JSON values or literals.
const Shape& ofMembers(Context& context, std::span<const Value> members);
const Shape& listOf(Context& context, const Shape& items);
const Shape& mapOf(Context& context, Kinds keys, const Shape& values);
const Shape& optionalOf(Context& context, const Shape& content);
const Shape& anyOf(Context& context, std::span<const Shape* const> parts);
const Shape& anyOf(Context& context, const Shape& a, const Shape& b);
const Shape& allOf(Context& context, std::span<const Shape* const> parts);

// Puts fields in the order that a Shape needs.
void sortFields(Context& context, std::span<Field> fields);

}  // namespace cel::shape
