// Makes tree nodes for the parser and the macros, and holds the tree to the nesting limit.
#pragma once

#include <initializer_list>

#include "engine/base/arena.h"
#include "engine/syntax/ast.h"
#include "engine/syntax/diagnostics.h"

namespace cel {

class TreeBuilder {
 public:
  TreeBuilder(Arena& arena, Diagnostics& diagnostics) : arena_(arena), diagnostics_(diagnostics) {}

  // The node spans `offset` and its children, which must already be in the arena.
  Expr& make(ExprKind kind, uint32_t offset, std::span<Expr*> children = {});
  Expr& make(ExprKind kind, uint32_t offset, std::initializer_list<Expr*> children) {
    return make(kind, offset, arena_.copy(std::span<Expr* const>(children)));
  }
  Expr& makeCall(std::string_view name, uint32_t offset, std::initializer_list<Expr*> arguments) {
    Expr& call = make(ExprKind::Call, offset, arguments);
    call.name = name;
    return call;
  }

  void checkDepth(int depth, uint32_t offset);

  Arena& arena() { return arena_; }
  Diagnostics& diagnostics() { return diagnostics_; }

 private:
  Arena& arena_;
  Diagnostics& diagnostics_;
};

}  // namespace cel
