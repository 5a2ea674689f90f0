// What can be said of a checked call before its arguments choose among its overloads.
#pragma once

#include <algorithm>
#include <cstdint>

#include "engine/check/function.h"
#include "engine/syntax/ast.h"

namespace cel {

inline bool mayCallHost(const Expr& call) {
  return std::any_of(call.overloads.begin(), call.overloads.end(),
                     [](const Overload* overload) { return overload->function->host != nullptr; });
}

// None for any other part of a tree, and unless every overload that the call may reach agrees.
inline Intrinsic intrinsicOf(const Expr& expr) {
  if (expr.kind != ExprKind::Call || expr.overloads.empty()) return Intrinsic::None;
  const Intrinsic first = expr.overloads[0]->function->intrinsic;
  for (const Overload* overload : expr.overloads) {
    if (overload->function->intrinsic != first) return Intrinsic::None;
  }
  return first;
}

// A static type does not tell: a variable declared bool may be null.
inline bool givesBoolOrFails(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Has: return true;
    case ExprKind::Chain: return givesBoolOrFails(*expr.children.back());
    case ExprKind::Loop:
      return expr.loop == LoopKind::All || expr.loop == LoopKind::Exists ||
             expr.loop == LoopKind::ExistsOne;
    case ExprKind::Call:
      return !mayCallHost(expr) && std::all_of(expr.overloads.begin(), expr.overloads.end(),
                                               [](const Overload* overload) {
                                                 return overload->result->is(TypeKind::Bool);
                                               });
    default: return false;
  }
}

// The fixed cost of the dearest overload.
inline uint32_t stepsOf(const Expr& call) {
  uint32_t steps = 1;
  for (const Overload* overload : call.overloads) {
    steps = std::max(steps, overload->function->cost.steps);
  }
  return steps;
}

// The registry sees to it that the overloads which prepare an argument prepare the same one.
inline PreparedArgument preparedArgumentOf(const Expr& call) {
  for (const Overload* overload : call.overloads) {
    if (overload->function->prepared.preparer != nullptr) return overload->function->prepared;
  }
  return {};
}

}  // namespace cel
