#include "engine/syntax/macros.h"

#include <algorithm>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"

namespace cel {
namespace {

Expr& misuse(TreeBuilder& tree, const Macro& macro, Expr& call, const Expr& argument,
             std::string_view expected) {
  tree.diagnostics().add(argument.begin,
                         concat("expected ", expected, " here, as in ", macro.example));
  return call;
}

// A node in the place of `call`.
Expr& replace(TreeBuilder& tree, const Expr& call, ExprKind kind, std::span<Expr*> children) {
  Expr& node = tree.make(kind, call.offset, children);
  node.begin = call.begin;
  node.end = call.end;
  node.name = call.name;
  return node;
}

Expr& makeHas(TreeBuilder& tree, const Expr& call, Expr& operand) {
  Expr& has = replace(tree, call, ExprKind::Has, tree.arena().copy<Expr*>({{&operand}}));
  has.height = std::max(operand.height, call.height);
  return has;
}

bool isPlainName(const Expr& expr) { return expr.kind == ExprKind::Name && !expr.isAbsolute; }

// Whether `expr` uses a variable `name` that it does not bind itself.
bool mentions(const Expr& expr, std::string_view name) {
  if (expr.kind == ExprKind::Name) return expr.name == name;
  const bool binds = expr.kind != ExprKind::Message &&
                     std::find(expr.names.begin(), expr.names.end(), name) != expr.names.end();
  const std::span<Expr*> outside = binds ? expr.children.first(1) : expr.children;
  return std::any_of(outside.begin(), outside.end(),
                     [&](const Expr* child) { return mentions(*child, name); });
}

Expr& expandHas(TreeBuilder& tree, const Macro& macro, Expr& call) {
  Expr& operand = call.child(0);
  if (operand.kind != ExprKind::Name && operand.kind != ExprKind::Select &&
      !operand.isCall(kIndexOperator, 2)) {
    return misuse(tree, macro, call, operand, "a variable, a field or an index");
  }
  return makeHas(tree, call, operand);
}

// `receiver` followed by the dotted name `path`, or null if `path` is anything else.
Expr* selectPath(TreeBuilder& tree, Expr& receiver, const Expr& path) {
  Expr* operand = &receiver;
  if (path.kind == ExprKind::Select && !path.isOptionalSelect) {
    operand = selectPath(tree, receiver, path.child(0));
  } else if (!isPlainName(path)) {
    operand = nullptr;
  }
  if (operand == nullptr) return nullptr;
  Expr& select = tree.make(ExprKind::Select, path.offset, {operand});
  select.name = path.name;
  select.end = path.end;
  return &select;
}

Expr& expandHasMethod(TreeBuilder& tree, const Macro& macro, Expr& call) {
  Expr* select = selectPath(tree, call.child(0), call.child(1));
  if (select == nullptr) return misuse(tree, macro, call, call.child(1), "a field without quotes");
  return makeHas(tree, call, *select);
}

Expr& expandExtension(TreeBuilder& tree, const Macro& macro, Expr& call) {
  std::string name;
  if (appendDottedName(call.child(2), name) == nullptr) {
    return misuse(tree, macro, call, call.child(2), "the full name of an extension");
  }
  Expr& select = replace(tree, call, ExprKind::Select, call.children.subspan(1, 1));
  select.name = tree.arena().copy(name);
  select.offset = call.child(2).begin;
  select.isExtension = true;
  return call.name == "hasExt" ? makeHas(tree, call, select) : select;
}

Expr& expandBind(TreeBuilder& tree, const Macro& macro, Expr& call) {
  if (!isPlainName(call.child(1))) return misuse(tree, macro, call, call.child(1), "a name");
  Expr& let = replace(tree, call, ExprKind::Let, call.children.subspan(2));
  let.names = {&call.child(1).name, 1};
  return let;
}

Expr& expandLoop(TreeBuilder& tree, const Macro& macro, Expr& call) {
  auto* names = tree.arena().allocate<std::string_view>(macro.variableCount);
  for (size_t i = 0; i < macro.variableCount; ++i) {
    const Expr& variable = call.child(i + 1);
    if (!isPlainName(variable)) return misuse(tree, macro, call, variable, "a variable's name");
    if (std::find(names, names + i, variable.name) != names + i) {
      tree.diagnostics().add(variable.begin, concat(inQuotes(variable.name), " is named twice"));
    }
    names[i] = variable.name;
  }
  const std::span<Expr*> children = call.children.subspan(macro.variableCount);
  children[0] = call.children[0];
  Expr& loop = replace(tree, call, ExprKind::Loop, children);
  loop.loop = macro.loop;
  loop.names = {names, macro.variableCount};
  return loop;
}

Expr& expandThreeArgumentMap(TreeBuilder& tree, const Macro& macro, Expr& call) {
  const Expr& second = call.child(2);
  const bool mayNameValue = isPlainName(second) && second.name != call.child(1).name &&
                            mentions(call.child(3), second.name);
  Expr& loop = expandLoop(tree, macro, call);
  if (mayNameValue && loop.kind == ExprKind::Loop) {
    loop.loop = LoopKind::MapOrFilteredList;
    loop.names = tree.arena().copy<std::string_view>({{loop.names[0], second.name}});
  }
  return loop;
}

bool isCalledBy(const Macro& macro, const Expr& call) {
  const size_t dot = macro.name.find('.');
  if (macro.name.substr(dot + 1) != call.name) return false;
  const bool hasReceiver = macro.signature.find('.') < macro.signature.find('(');
  if (call.isMethod != hasReceiver) return false;
  if (call.children.size() != macro.argumentCount + (hasReceiver ? 1 : 0)) return false;
  return dot == std::string_view::npos ||
         (isPlainName(call.child(0)) && call.child(0).name == macro.name.substr(0, dot));
}

}  // namespace

Expr& expandMacro(TreeBuilder& tree, Expr& call) {
  for (const Macro& macro : macros()) {
    if (!isCalledBy(macro, call)) continue;
    switch (macro.form) {
      case Macro::Form::Has: return expandHas(tree, macro, call);
      case Macro::Form::HasMethod: return expandHasMethod(tree, macro, call);
      case Macro::Form::Extension: return expandExtension(tree, macro, call);
      case Macro::Form::Bind: return expandBind(tree, macro, call);
      case Macro::Form::Loop: return expandLoop(tree, macro, call);
      case Macro::Form::ThreeArgumentMap: return expandThreeArgumentMap(tree, macro, call);
    }
  }
  return call;
}

}  // namespace cel
