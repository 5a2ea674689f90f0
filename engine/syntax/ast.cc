#include "engine/syntax/ast.h"

namespace cel {

const Expr* appendDottedName(const Expr& expr, std::string& out) {
  const Expr* root = &expr;
  if (expr.kind == ExprKind::Select && !expr.isOptionalSelect) {
    root = appendDottedName(expr.child(0), out);
    if (root == nullptr) return nullptr;
    out += '.';
  } else if (expr.kind != ExprKind::Name) {
    return nullptr;
  }
  out += expr.name;
  return root;
}

}  // namespace cel
