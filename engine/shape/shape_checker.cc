// To the checker, a variable that has a shape is dyn, so the program is the one that would be
// compiled without declarations. This second walk then gives a shape to each part that depends on
// such a variable. For `items.exists(i, i.qty > "5")`:
//
//   items          list of {sku: string, qty: int}
//   i              {sku: string, qty: int}
//   i.qty          int                        `i.qyt` would be reported here
//   i.qty > "5"    reported: no value of that shape fits an overload
//
// The checker refuses a part unless every value of its type fits. This refuses one only if no value
// of its shape does. It judges each part by itself, so one test tells it nothing about the next.
//
// A part that depends on no such variable has no shape (null), and is left to the checker. So has a
// part with a problem, which keeps one mistake from being reported many times.
#include "engine/shape/shape_checker.h"

#include <algorithm>

#include "engine/check/checker.h"
#include "engine/shape/findings.h"
#include "engine/shape/messages.h"
#include "engine/shape/queries.h"

namespace cel::shape {
namespace {

// Whether a value of that type is the JSON as it was written, with nothing converted.
bool isUnconverted(const Type& type) {
  if (type.is(TypeKind::Map) && !type.argument(0).is(TypeKind::String) &&
      !type.argument(0).isDynamic()) {
    return false;
  }
  return type.arguments.empty() ? type.isDynamic() : isUnconverted(*type.arguments.back());
}

// `type`, with what `other` knows of its dyn parts.
const Type& refined(Arena& arena, const Type& type, const Type& other) {
  if (type.isDynamic()) return other;
  if (type.kind != other.kind || type.arguments.size() != other.arguments.size()) return type;
  const std::span<const Type*> arguments = arena.copy(type.arguments);
  for (size_t i = 0; i < arguments.size(); ++i) {
    arguments[i] = &refined(arena, type.argument(i), other.argument(i));
  }
  return makeType(arena, type.kind, type.name, arguments);
}

}  // namespace

class ShapeChecker::Walk {
 public:
  Walk(Context& context, ShapeChecker& checker)
      : context_(context), checker_(checker), findings_(context, checker.source_) {}

  const Shape* visit(const Expr& expr) {
    context_.spend(1);
    const Shape* shape = shapeOf(expr);
    const bool saysNothing = shape == &kDyn || shape == &kAnything;
    return shape == nullptr || saysNothing || shape->isEmpty() ? nullptr : shape;
  }

  std::vector<Diagnostic> takeProblems() { return findings_.take(); }

 private:
  struct Local {
    std::string_view name;
    const Shape* shape = nullptr;
  };

  // What a loop's variables range over.
  struct Range {
    const Shape* items = &kDyn;  // For one variable: a list's items, or a map's keys.
    const Shape* keys = &kDyn;
    const Shape* values = &kDyn;
  };

  const Shape* shapeOf(const Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Variable: return visitVariable(expr);
      case ExprKind::Constant: return visitConstant(expr);
      case ExprKind::Local:
      case ExprKind::Running: return locals_.at(expr.slot).shape;
      case ExprKind::Select: return visitSelect(expr);
      case ExprKind::Call: return visitCall(expr);
      case ExprKind::List: return visitList(expr);
      case ExprKind::Map: return visitMap(expr);
      case ExprKind::Has:
      case ExprKind::Message:
        for (const Expr* child : expr.children) visit(*child);
        return nullptr;
      case ExprKind::And:
      case ExprKind::Or:
        for (const Expr* child : expr.children) {
          visitCondition(*child, expr.kind == ExprKind::And ? "'&&'" : "'||'");
        }
        return nullptr;
      case ExprKind::Conditional: return visitConditional(expr);
      case ExprKind::Chain: return visitChain(expr);
      case ExprKind::Let: return visitLet(expr);
      case ExprKind::Loop: return visitLoop(expr);
      case ExprKind::Literal:
      case ExprKind::Name: break;
    }
    return nullptr;
  }

  // `shape`, or failing that what the checker knows.
  [[gnu::noinline]] const Shape& orStatic(const Shape* shape, const Expr& expr) {
    if (shape != nullptr) return *shape;
    if (expr.kind == ExprKind::Literal && expr.value.is(Kind::String)) {
      return ofMembers(context_, {&expr.value, 1});  // So that a default keeps an enum an enum.
    }
    return expr.type->isDynamic() ? kDyn : ofType(context_, *expr.type);
  }

  [[gnu::noinline]] const Shape* visitVariable(const Expr& variable) {
    if (!isUnconverted(*variable.type)) return nullptr;
    const Variables& variables = checker_.variables_;
    const Shape& shape = fieldOf(context_, variables.shapes, variable.name);
    if (!shape.isEmpty()) {
      context_.spend(variables.stored.size() / 4);
      const bool mayBeText = std::find(variables.stored.begin(), variables.stored.end(),
                                       variable.name) != variables.stored.end();
      return mayBeText && (shape.mayBe(Kind::Map) || shape.mayBe(Kind::List))
                 ? &anyOf(context_, shape, ofKinds(context_, kindsOf(Kind::String)))
                 : &shape;
    }
    if (variables.allowsAnyOther) return nullptr;
    const std::span<const std::string_view> others = variables.others;
    context_.spend(others.size() / 4);
    if (std::find(others.begin(), others.end(), variable.name) != others.end()) return nullptr;
    return findings_.report(variable.offset, [&] {
      std::vector<std::string_view> known = listedFields(context_, variables.shapes);
      known.insert(known.end(), others.begin(), others.end());
      for (const Local& local : locals_) known.push_back(local.name);
      payForNearMiss(context_, known);
      return describeUndeclared(variable.name, known);
    });
  }

  // `type` is the variable in a document that has that key, and otherwise the type.
  [[gnu::noinline]] const Shape* visitConstant(const Expr& constant) {
    if (constant.children.empty() || constant.child(0).kind != ExprKind::Variable) return nullptr;
    const std::string_view name = constant.child(0).name;
    const Shape& variable = fieldOf(context_, checker_.variables_.shapes, name);
    if (variable.isEmpty()) checker_.typeNames_.emplace(name);
    return &anyOf(context_, variable, ofType(context_, scalarTypeOf(constant.value)));
  }

  const Shape* visitSelect(const Expr& select) {
    const Shape* operand = visit(select.child(0));
    return operand == nullptr ? nullptr : findings_.checkSelect(select, *operand);
  }

  // Gives every part a shape if any has one, and otherwise returns false.
  bool complete(std::span<const Shape*> shapes, std::span<Expr* const> parts) {
    if (std::count(shapes.begin(), shapes.end(), nullptr) == std::ssize(shapes)) return false;
    for (size_t i = 0; i < shapes.size(); ++i) shapes[i] = &orStatic(shapes[i], *parts[i]);
    return true;
  }

  // The shapes of all the parts, or of none.
  std::span<const Shape*> visitAll(std::span<Expr* const> parts) {
    const std::span shapes(context_.arena().allocate<const Shape*>(parts.size()), parts.size());
    for (size_t i = 0; i < parts.size(); ++i) shapes[i] = visit(*parts[i]);
    return complete(shapes, parts) ? shapes : shapes.first(0);
  }

  const Shape* visitCall(const Expr& call) {
    if (call.overloads.empty()) return nullptr;  // The checker has not been through its parts.
    const std::span<const Shape*> arguments = visitAll(call.children);
    return arguments.empty() ? nullptr : findings_.checkCall(call, arguments);
  }

  // The union of every `stride`th of a literal's parts.
  [[gnu::noinline]] const Shape& joinItems(const Expr& literal, std::span<const Shape*> shapes,
                                           size_t first, size_t stride) {
    std::vector<const Shape*> items;
    for (size_t i = first; i < shapes.size(); i += stride) {
      const Expr& item = literal.child(i);
      const Shape* shape =
          item.isOptionalItem ? findings_.checkOptional(item, *shapes[i]) : shapes[i];
      items.push_back(shape == nullptr ? &kDyn : shape);
    }
    return anyOf(context_, items);
  }

  const Shape* visitList(const Expr& list) {
    const std::span<const Shape*> items = visitAll(list.children);
    return items.empty() ? nullptr : &listOf(context_, joinItems(list, items, 0, 1));
  }

  const Shape* visitMap(const Expr& map) {
    const std::span<const Shape*> parts = visitAll(map.children);
    if (parts.empty()) return nullptr;
    const Kinds keys = joinItems(map, parts, 0, 2).kinds;
    return &mapOf(context_, keys, joinItems(map, parts, 1, 2));
  }

  void visitCondition(const Expr& condition, std::string_view subject) {
    if (const Shape* shape = visit(condition)) findings_.checkCondition(condition, *shape, subject);
  }

  const Shape* visitConditional(const Expr& expr) {
    Buffer<Expr*> branches(context_.arena());
    for (size_t i = 0; i < expr.children.size(); ++i) {
      if (i % 2 == 0 && i + 1 < expr.children.size()) {
        visitCondition(expr.child(i), "'?'");
      } else {
        branches.push(expr.children[i]);
      }
    }
    return &anyOf(context_, visitAll(branches.items()));
  }

  const Shape* visitChain(const Expr& chain) {
    const Shape* running = visit(chain.child(0));
    for (const Expr* link : chain.children.subspan(1)) {
      locals_.push_back({{}, running});
      running = visit(*link);
      locals_.pop_back();
    }
    return running;
  }

  const Shape* visitLet(const Expr& let) {
    for (size_t i = 0; i < let.names.size(); ++i) {
      const Shape* bound = visit(let.child(i));
      locals_.push_back({let.names[i], bound});
    }
    const Shape* result = visit(*let.children.back());
    locals_.resize(let.slot);
    return result;
  }

  [[gnu::noinline]] Range rangeOf(const Expr& loop, const Shape& shape) {
    if (loop.loop == LoopKind::OptMap || loop.loop == LoopKind::OptFlatMap) {
      const Shape* content = findings_.checkOptional(loop.child(0), shape);
      return {.items = content == nullptr ? &kDyn : content};
    }
    findings_.checkRange(loop, shape);
    const Kinds keys = shape.mayBe(Kind::Map) ? shape.keyKinds : 0;
    const Kinds indexes = shape.mayBe(Kind::List) ? kindsOf(Kind::Int) : 0;
    const Shape& items = itemOf(context_, shape);
    const bool visitsValues = variableCount(loop) == 2;
    return {&anyOf(context_, items, ofKinds(context_, keys)), &ofKinds(context_, keys | indexes),
            visitsValues ? &anyOf(context_, items, anyFieldOf(context_, shape)) : &kDyn};
  }

  // Apart from an accumulator.
  static size_t variableCount(const Expr& loop) {
    return loop.names.size() - (loop.loop == LoopKind::Reduce ? 1 : 0);
  }

  // What `r.map(k, v, f)` is, if the shape of `r` tells.
  static LoopKind settledKind(const Expr& loop, const Shape* range) {
    if (loop.loop != LoopKind::MapOrFilteredList || range == nullptr ||
        range->mayBe(Kind::List) == range->mayBe(Kind::Map)) {
      return loop.loop;
    }
    return range->mayBe(Kind::Map) ? LoopKind::TransformMap : LoopKind::TransformList;
  }

  void declareVariables(const Expr& loop, LoopKind kind, const Range& range) {
    for (const std::string_view name : loop.names) locals_.push_back({name, nullptr});
    if (kind == LoopKind::MapOrFilteredList) return;
    // On a list, the `v` of `r.map(k, v, f)` is a condition from outside.
    const bool hasCondition = kind == LoopKind::TransformList && kind != loop.loop;
    if (variableCount(loop) == 1 || hasCondition) {
      locals_[loop.slot].shape = range.items;
    } else {
      locals_[loop.slot].shape = range.keys;
      locals_[loop.slot + 1].shape = range.values;
    }
  }

  const Shape* visitLoop(const Expr& loop) {
    const Shape* whole = visit(loop.child(0));
    const Range range = whole == nullptr ? Range() : rangeOf(loop, *whole);
    const LoopKind kind = settledKind(loop, whole);
    const bool hasThird = loop.children.size() == 3;
    const bool isAmbiguous = loop.loop == LoopKind::MapOrFilteredList;
    if (hasThird && kind == LoopKind::Reduce) visit(loop.child(1));
    if (isAmbiguous && kind == LoopKind::TransformList) {
      visitCondition(loop.child(1), "the condition");
    }
    declareVariables(loop, kind, range);
    if (hasThird && kind != LoopKind::Reduce && !isAmbiguous) {
      visitCondition(loop.child(1), "the condition");
    }
    const Shape* body = nullptr;
    if (hasConditionAsBody(kind)) {
      visitCondition(*loop.children.back(), "the condition");
    } else {
      body = visit(*loop.children.back());
    }
    locals_.resize(loop.slot);
    if (whole == nullptr && body == nullptr) return nullptr;
    return resultOfLoop(loop, kind, whole, range, orStatic(body, *loop.children.back()));
  }

  [[gnu::noinline]] const Shape* resultOfLoop(const Expr& loop, LoopKind kind, const Shape* whole,
                                              const Range& range, const Shape& body) {
    switch (kind) {
      case LoopKind::Filter:
        if (variableCount(loop) == 1 || whole == nullptr) return &listOf(context_, *range.items);
        // A map stays as it is, with fewer entries, but a list's items move up.
        if (!whole->mayBe(Kind::List)) return whole;
        return &anyOf(context_, *whole, listOf(context_, *range.values));
      case LoopKind::SortBy: return &listOf(context_, *range.items);
      case LoopKind::TransformList: return &listOf(context_, body);
      case LoopKind::TransformMap: return &mapOf(context_, range.keys->kinds, body);
      case LoopKind::OptMap: return &optionalOf(context_, body);
      case LoopKind::OptFlatMap: {
        const Shape* content = findings_.checkOptional(*loop.children.back(), body);
        return content == nullptr ? nullptr : &optionalOf(context_, *content);
      }
      default: return nullptr;
    }
  }

  Context& context_;
  ShapeChecker& checker_;
  Findings findings_;
  std::vector<Local> locals_;  // By slot, as the checker numbered them.
};

std::vector<Diagnostic> ShapeChecker::inspect(Context& context, const Expr& root) {
  Walk walk(context, *this);
  const Shape* shape = walk.visit(root);
  type_ =
      toString(shape == nullptr ? *root.type
                                : refined(context.arena(), *root.type, typeOf(context, *shape)));
  return walk.takeProblems();
}

}  // namespace cel::shape
