#pragma once

#include <span>

#include "engine/check/environment.h"
#include "engine/check/names.h"
#include "engine/syntax/ast.h"

namespace cel {

struct CheckedTree {
  Expr* root;
  std::span<const Variable> variables;  // By slot.
  uint32_t localSlotCount;
};

inline bool hasConditionAsBody(LoopKind loop) {
  return loop == LoopKind::All || loop == LoopKind::Exists || loop == LoopKind::ExistsOne ||
         loop == LoopKind::Filter;
}

// Resolves the tree's names and functions and gives each node a type, in the arena of `context`.
// Throws a CompileError with every problem that it finds.
CheckedTree check(Expr& root, Context& context, const Environment& environment);

}  // namespace cel
