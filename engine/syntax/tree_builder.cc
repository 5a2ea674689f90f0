#include "engine/syntax/tree_builder.h"

#include "engine/base/concat.h"
#include "engine/base/limits.h"

namespace cel {

Expr& TreeBuilder::make(ExprKind kind, uint32_t offset, std::span<Expr*> children) {
  Expr& expr = *arena_.make<Expr>();
  expr.kind = kind;
  expr.begin = expr.end = expr.offset = offset;
  expr.children = children;
  for (const Expr* child : children) {
    // The operators of a chain are one level with it.
    const int step = kind == ExprKind::Chain && child != children[0] ? 0 : 1;
    expr.height = std::max(expr.height, static_cast<uint16_t>(child->height + step));
    expr.begin = std::min(expr.begin, child->begin);
    expr.end = std::max(expr.end, child->end);
  }
  checkDepth(expr.height, offset);
  return expr;
}

void TreeBuilder::checkDepth(int depth, uint32_t offset) {
  if (depth <= kMaxExpressionDepth) return;
  diagnostics_.addAndThrow(offset, concat("the expression nests more than ", kMaxExpressionDepth,
                                          " deep, a fixed limit; name its parts with 'let'"));
}

}  // namespace cel
