// The expression tree. The parser builds it in an arena, and the checker resolves and types it in
// place. From then on it is never changed: folding gives another tree, which shares its nodes.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "engine/value/value.h"

namespace cel {

struct Overload;
struct Type;

enum class ExprKind : uint8_t {
  Literal,      // `value`
  Name,         // `name`, until the checker resolves it
  Select,       // children[0].name
  Has,          // has(children[0]), of a name, a selection or an index
  Call,         // A function or an operator. A method's receiver is children[0].
  List,         // [children...]
  Map,          // {children[0]: children[1], ...}
  Message,      // name{names[0]: children[0], ...}
  And,          // Any number of operands.
  Or,           //
  Conditional,  // children[0] ? children[1] : children[2] ? children[3] : ... : children.back()
  Chain,        // a + b - c, flat: `a`, then one Call per operator with a Running on its left
  Running,      // The value of the enclosing Chain so far.
  Let,          // names[i] = children[i], in order; the result is children.back()
  Loop,         // A macro over children[0] with the body children.back(). See LoopKind.
  // What the checker turns names into:
  Local,     // Bound by a Let or a Loop.
  Variable,  // Supplied by the host.
  Constant,  // A type or enum constant, `value`, unless the variable that children[0] reads exists.
};

// A Loop's `names` are its variables. A third child, between the range and the body, is a filter
// unless noted.
enum class LoopKind : uint8_t {
  All,
  Exists,
  ExistsOne,
  Filter,
  TransformList,  // Also the standard `map`.
  TransformMap,
  TransformMapEntry,
  // `r.map(k, v, f)`: TransformMap on a map; on a list, TransformList with `v` as the filter.
  MapOrFilteredList,
  Reduce,  // The last name is the accumulator. The third child starts it; `fold` has none.
  SortBy,
  OptMap,
  OptFlatMap,
};

struct Expr {
  ExprKind kind = ExprKind::Literal;
  LoopKind loop = LoopKind::All;
  bool isMethod = false;
  bool isAbsolute = false;        // The name has a leading dot.
  bool isQuoted = false;          // The name is in backticks.
  bool isOptionalSelect = false;  // `.?name`
  bool isOptionalItem = false;    // Marked with `?` in the enclosing literal.
  bool isExtension = false;       // The selection was written as proto.getExt or proto.hasExt.
  // From folding:
  bool isStandIn = false;    // It has the place of a larger part, whose static type may be wider.
  bool alwaysFails = false;  // Whatever the row, it gives an error.
  bool isWorthASet = false;  // A constant list to search, whose size has been paid for.
  uint16_t height = 0;       // How deeply its parts nest.

  // Byte offsets in the source: the whole expression, and where its errors point.
  uint32_t begin = 0;
  uint32_t end = 0;
  uint32_t offset = 0;

  // From the checker. For a Variable, its index among the variables. For a Local or Running, or the
  // first name of a Let, Loop or Chain, its index among the locals.
  uint32_t slot = 0;
  const Type* type = nullptr;
  std::span<const Overload* const> overloads;

  std::string_view name;
  Value value;
  std::span<Expr*> children;
  std::span<std::string_view> names;
  // For a Literal that folding made, what it is the value of.
  const Expr* written = nullptr;

  Expr& child(size_t index) const { return *children[index]; }
  bool isCall(std::string_view function, size_t arity) const {
    return kind == ExprKind::Call && children.size() == arity && name == function;
  }
};

// The names that calls of operators carry, where they are not the operator's own spelling.
inline constexpr std::string_view kIndexOperator = "[]";
inline constexpr std::string_view kOptionalIndexOperator = "[?]";
inline constexpr std::string_view kInterpolationOperator = "${}";

// Appends `a.b.c` to `out` if the expression is only a name and plain selections, and returns the
// name at its root. Otherwise returns null.
const Expr* appendDottedName(const Expr& expr, std::string& out);

}  // namespace cel
