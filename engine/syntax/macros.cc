#include "engine/syntax/macros.h"

#include <algorithm>
#include <array>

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

using enum LoopKind;

// Where two rows fit one call, the first expands it.
constexpr auto kMacros = std::to_array<Macro>({
    {"has",
     "has(field) -> bool",
     1,
     expandHas,
     {},
     0,
     "standard",
     "Whether a field, a map key or a top-level variable is present.",
     R"(has({"a": 1}.a))",
     "true"},
    {"has",
     "map.has(field) -> bool",
     1,
     expandHasMethod,
     {},
     0,
     "standard",
     "The same as has(map.field).",
     R"({"a": {"b": 1}}.has(a.b))",
     "true"},
    {"all", "range.all(x, condition) -> bool", 2, expandLoop, All, 1, "standard",
     "Whether the condition holds for every element of a list or key of a map.",
     "[1, 2].all(x, x > 0)", "true"},
    {"exists", "range.exists(x, condition) -> bool", 2, expandLoop, Exists, 1, "standard",
     "Whether the condition holds for some element or key.", "[1, 2].exists(x, x > 1)", "true"},
    {"exists_one", "range.exists_one(x, condition) -> bool", 2, expandLoop, ExistsOne, 1,
     "standard", "Whether the condition holds for exactly one element or key.",
     "[1, 2].exists_one(x, x > 0)", "false"},
    {"filter", "range.filter(x, condition) -> list", 2, expandLoop, Filter, 1, "standard",
     "The elements or keys for which the condition holds.", "[1, 2, 3].filter(x, x > 1)", "[2,3]"},
    {"map", "range.map(x, result) -> list", 2, expandLoop, TransformList, 1, "standard",
     "A result for each element or key.", "[1, 2].map(x, x * 10)", "[10,20]"},
    {"map", "range.map(x, condition, result) -> list", 3, expandThreeArgumentMap, TransformList, 1,
     "standard", "A result for each element or key for which the condition holds.",
     "[1, 2, 3].map(x, x > 1, x * 10)", "[20,30]"},
    {"map", "map.map(key, value, result) -> map", 3, expandThreeArgumentMap, TransformList, 1,
     "comprehensions", "The map with each value replaced. The result must mention the value.",
     R"({"a": 1}.map(k, v, v + 1))", R"({"a":2})"},
    {"all", "range.all(key, value, condition) -> bool", 3, expandLoop, All, 2, "comprehensions",
     "Whether the condition holds for every entry of a map, or index and element of a list.",
     "[1, 2].all(i, x, x > i)", "true"},
    {"exists", "range.exists(key, value, condition) -> bool", 3, expandLoop, Exists, 2,
     "comprehensions", "Whether the condition holds for some entry.",
     R"({"a": 1}.exists(k, v, k == "a" && v == 2))", "false"},
    {"existsOne", "range.existsOne(x, condition) -> bool", 2, expandLoop, ExistsOne, 1,
     "comprehensions", "Another spelling of exists_one.", "[1, 2].existsOne(x, x > 1)", "true"},
    {"existsOne", "range.existsOne(key, value, condition) -> bool", 3, expandLoop, ExistsOne, 2,
     "comprehensions", "Whether the condition holds for exactly one entry.",
     "[5, 1].existsOne(i, x, i == x)", "true"},
    {"exists_one", "range.exists_one(key, value, condition) -> bool", 3, expandLoop, ExistsOne, 2,
     "comprehensions", "Another spelling of existsOne.", "[0, 1].exists_one(i, x, i == x)",
     "false"},
    {"filter", "range.filter(key, value, condition) -> range", 3, expandLoop, Filter, 2,
     "comprehensions",
     "The entries of a map, or elements of a list, for which the condition holds.",
     R"({"a": 1, "b": 2}.filter(k, v, v > 1))", R"({"b":2})"},
    {"transformList", "range.transformList(key, value, result) -> list", 3, expandLoop,
     TransformList, 2, "comprehensions", "A result for each entry.",
     "[5, 6].transformList(i, x, i * x)", "[0,6]"},
    {"transformList", "range.transformList(key, value, condition, result) -> list", 4, expandLoop,
     TransformList, 2, "comprehensions", "A result for each entry for which the condition holds.",
     "[5, 6].transformList(i, x, i > 0, x)", "[6]"},
    {"transformMap", "range.transformMap(key, value, result) -> map", 3, expandLoop, TransformMap,
     2, "comprehensions", "A map from each key or index to a result.",
     R"({"a": 1}.transformMap(k, v, v * 2))", R"({"a":2})"},
    {"transformMap", "range.transformMap(key, value, condition, result) -> map", 4, expandLoop,
     TransformMap, 2, "comprehensions", "The same, for the entries for which the condition holds.",
     "[5, 6].transformMap(i, x, x > 5, x)", R"({"1":6})"},
    {"transformMapEntry", "range.transformMapEntry(key, value, map) -> map", 3, expandLoop,
     TransformMapEntry, 2, "comprehensions",
     "Merges a map made from each entry. A repeated key is an error.",
     R"({"a": "b"}.transformMapEntry(k, v, {v: k}))", R"({"b":"a"})"},
    {"transformMapEntry", "range.transformMapEntry(key, value, condition, map) -> map", 4,
     expandLoop, TransformMapEntry, 2, "comprehensions",
     "The same, for the entries for which the condition holds.",
     R"(["a", "b"].transformMapEntry(i, x, i > 0, {x: i}))", R"({"b":1})"},
    {"fold", "range.fold(x, total, next) -> dyn", 3, expandLoop, Reduce, 2, "comprehensions",
     "Combines the elements, starting from the first. An empty range is an error.",
     "[2, 3, 4].fold(x, total, total * x)", "24"},
    {"fold", "range.fold(key, value, total, next) -> dyn", 4, expandLoop, Reduce, 3,
     "comprehensions", "Combines the values, starting from the first.",
     R"({"a": 1, "b": 2}.fold(k, v, total, total + v))", "3"},
    {"reduce", "range.reduce(x, total, start, next) -> dyn", 4, expandLoop, Reduce, 2,
     "comprehensions", "Combines the elements or keys, starting from a given value.",
     "[1, 2].reduce(x, total, 10, total + x)", "13"},
    {"reduce", "range.reduce(key, value, total, start, next) -> dyn", 5, expandLoop, Reduce, 3,
     "comprehensions", "Combines the entries, starting from a given value.",
     R"({"a": 1}.reduce(k, v, text, ">", text + k))", R"(">a")"},
    {"sortBy", "list.sortBy(x, key) -> list", 2, expandLoop, SortBy, 1, "lists",
     "The elements in the order of a key. Those with equal keys keep their order.",
     R"(["ccc", "a"].sortBy(s, size(s)))", R"(["a","ccc"])"},
    {"optMap", "optional.optMap(x, result) -> optional", 2, expandLoop, OptMap, 1, "optional",
     "An optional of the result, if there is a value.", "optional.of(2).optMap(x, x + 1)", "3"},
    {"optFlatMap", "optional.optFlatMap(x, optional) -> optional", 2, expandLoop, OptFlatMap, 1,
     "optional", "The same, for a result that is itself optional.",
     "optional.of([7]).optFlatMap(x, x[?0])", "7"},
    {"cel.bind",
     "cel.bind(name, value, result) -> dyn",
     3,
     expandBind,
     {},
     1,
     "bindings",
     "Gives a value a name within the result.",
     "cel.bind(x, 3, x * x)",
     "9"},
    {"proto.getExt",
     "proto.getExt(message, extension) -> dyn",
     2,
     expandExtension,
     {},
     0,
     "protobuf",
     "An extension field, or its default.",
     "proto.getExt(order, shop.gift_note)",
     R"("Enjoy")"},
    {"proto.hasExt",
     "proto.hasExt(message, extension) -> bool",
     2,
     expandExtension,
     {},
     0,
     "protobuf",
     "Whether an extension field is set.",
     "proto.hasExt(order, shop.gift_note)",
     "true"},
});

}  // namespace

std::span<const Macro> macros() { return kMacros; }

Expr& expandMacro(TreeBuilder& tree, Expr& call) {
  for (const Macro& macro : kMacros) {
    if (isCalledBy(macro, call)) return macro.expand(tree, macro, call);
  }
  return call;
}

}  // namespace cel
