// The checker makes one pass over the tree, from the leaves up. At each node it settles what the
// names mean, which overloads a call may reach, and the type of the result. With `tags` declared as
// list(string) and `limit` not declared, `tags.exists(t, size(t) > limit)` goes like this:
//
//   tags               variable 0   list(string)
//   t                  local 0      string         a loop takes its variables' types from its range
//   size(t)            call         int            of size's overloads, only the string one fits
//   limit              variable 1   dyn
//   size(t) > limit    call         bool           dyn may be a number, so number > number fits
//   tags.exists(...)   loop         bool
//
// Typing is gradual: dyn fits anywhere, so the checker refuses only what is wrong whatever the dyn
// parts turn out to be. The evaluator tests every value's kind again, so a declared int that
// arrives as SQL NULL does no harm. A node with a problem becomes dyn, which keeps one mistake from
// being reported many times.
//
// A type says nothing of an object's fields. Those are checked by engine/shape, as an Inspector.
#include "engine/check/checker.h"

#include <algorithm>
#include <string>
#include <vector>

#include "engine/base/concat.h"
#include "engine/base/near_miss.h"
#include "engine/base/quoting.h"
#include "engine/check/mismatch.h"
#include "engine/check/overload_matching.h"
#include "engine/syntax/diagnostics.h"

namespace cel {
namespace {

std::vector<std::string> typeNames(std::span<Expr* const> operands) {
  std::vector<std::string> names;
  for (const Expr* operand : operands) names.push_back(toString(*operand->type));
  return names;
}

class Checker {
 public:
  Checker(Context& context, const Environment& environment)
      : context_(context),
        arena_(context.arena()),
        environment_(environment),
        names_(context, environment) {}

  CheckedTree run(Expr& root) {
    visit(root);
    if (environment_.inspector != nullptr) inspect(root);
    diagnostics_.throwIfAny();
    return {&root, names_.variables(), names_.localSlotCount()};
  }

 private:
  void inspect(const Expr& root) {
    for (Diagnostic& problem : environment_.inspector->inspect(context_, root)) {
      if (std::find(reported_.begin(), reported_.end(), problem.offset) == reported_.end()) {
        diagnostics_.add(problem.offset, std::move(problem.message));
      }
    }
  }

  // The message is built out of line, to keep strings off the stack of the recursion.
  template <typename Describe>
  [[gnu::noinline]] const Type& report(uint32_t offset, Describe describe) {
    if (!environment_.checksTypes) return kDynType;
    diagnostics_.add(offset, describe());
    reported_.push_back(offset);
    return kDynType;
  }

  const Type& visit(Expr& expr) {
    expr.type = &typeOf(expr);
    return *expr.type;
  }

  const Type& typeOf(Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Literal: return scalarTypeOf(expr.value);
      case ExprKind::Name: return names_.resolve(expr) ? *expr.type : reportUndeclared(expr);
      case ExprKind::Select: return names_.resolve(expr) ? *expr.type : checkSelect(expr);
      case ExprKind::Has: return checkHas(expr.child(0));
      case ExprKind::Call: return checkCall(expr);
      case ExprKind::List: return listOf(arena_, joinItems(expr.children, 0, 1));
      case ExprKind::Map: return checkMap(expr);
      case ExprKind::Message: return checkMessage(expr);
      case ExprKind::And: return checkLogical(expr, "'&&'");
      case ExprKind::Or: return checkLogical(expr, "'||'");
      case ExprKind::Conditional: return checkConditional(expr);
      case ExprKind::Chain: return checkChain(expr);
      case ExprKind::Let: return checkLet(expr);
      case ExprKind::Loop: return checkLoop(expr);
      default: return *expr.type;  // Already resolved.
    }
  }

  const Type& reportUndeclared(Expr& name) {
    report(name.offset, [&] { return names_.describeUndeclared(name.name); });
    names_.makeUndeclared(name);
    return kDynType;
  }

  void requireBool(Expr& expr, std::string_view subject) {
    if (isAssignable(arena_, kBoolType, visit(expr))) return;
    report(expr.begin, [&] { return describeNotBool(subject, toString(*expr.type)); });
  }

  const Type& contentOfOptional(const Expr& expr) {
    if (expr.type->is(TypeKind::Optional)) return expr.type->argument(0);
    if (expr.type->isDynamic()) return kDynType;
    return report(expr.begin,
                  [&] { return concat("expected an optional, not ", toString(*expr.type)); });
  }

  const Type& checkSelect(Expr& select) {
    // A type has no fields, so in `type.name` the name can only be a variable.
    if (select.child(0).kind == ExprKind::Name) names_.resolveAsData(select.child(0));
    const Type& operand = visit(select.child(0));
    const bool isChained = operand.is(TypeKind::Optional);
    const Type& field = typeOfField(isChained ? operand.argument(0) : operand, select);
    return isChained || select.isOptionalSelect ? optionalOf(arena_, field) : field;
  }

  const Type& typeOfField(const Type& operand, const Expr& select) {
    if (operand.isDynamic()) return kDynType;
    if (operand.is(TypeKind::Map)) return operand.argument(1);
    if (operand.is(TypeKind::Message)) return typeOfField(operand.name, select.name, select.offset);
    return report(select.offset, [&] { return describeNoFields(select.name, toString(operand)); });
  }

  const Type& typeOfField(std::string_view message, std::string_view field, uint32_t offset) {
    if (const Type* type = environment_.schema.findField(arena_, message, field)) return *type;
    return report(offset, [&] {
      return concat("no field ", inQuotes(field), " in ", message,
                    didYouMean(field, environment_.schema.fieldNames(message)));
    });
  }

  const Type& checkHas(Expr& operand) {
    if (operand.kind == ExprKind::Name && !names_.resolveAsData(operand)) reportUndeclared(operand);
    visit(operand);
    return kBoolType;
  }

  const Type& checkCall(Expr& call) {
    names_.resolveNamespacedCall(call);
    call.overloads = findOverloads(call);
    // The receiver of an unknown function may be a namespace, and the arguments of a misspelt macro
    // its variables, so complaints about them would mislead.
    if (call.overloads.empty() && environment_.functions.find(call.name).empty()) {
      return reportUnknownFunction(call);
    }
    for (Expr* argument : call.children) visit(*argument);
    if (call.overloads.empty()) return reportUnknownFunction(call);
    if (call.children.size() == 2) discountTypeNames(call.child(0), call.child(1));
    call.overloads = narrowByContents(arena_, call.overloads, call.children);
    if (const Type* result = resultOfCall(arena_, call.overloads, call.children)) return *result;
    return report(call.offset, [&] {
      return describeMismatch(call.name, call.isMethod, call.overloads, typeNames(call.children));
    });
  }

  std::span<const Overload* const> findOverloads(const Expr& call) {
    const std::span<const Overload* const> namesakes = environment_.functions.find(call.name);
    const auto fits = [&](const Overload* overload) {
      return overload->isMethod == call.isMethod && overload->takes(call.children.size());
    };
    if (std::all_of(namesakes.begin(), namesakes.end(), fits)) return namesakes;
    Buffer<const Overload*> fitting(arena_, namesakes.size());
    for (const Overload* overload : namesakes) {
      if (fits(overload)) fitting.push(overload);
    }
    return fitting.finish();
  }

  const Type& reportUnknownFunction(Expr& call) {
    return report(call.offset, [&] {
      std::string dotted;
      if (call.isMethod && appendDottedName(call.child(0), dotted) != nullptr &&
          isNamespace(dotted)) {
        return describeUnknownFunction(environment_.functions, concat(dotted, ".", call.name),
                                       false, {});
      }
      if (call.isMethod && call.child(0).type == nullptr) visit(call.child(0));
      for (Expr* operand : call.children) {
        if (operand->type == nullptr) operand->type = &kDynType;
      }
      return describeUnknownFunction(environment_.functions, call.name, call.isMethod,
                                     typeNames(call.children));
    });
  }

  bool isNamespace(std::string_view name) const {
    const std::span<const Overload> all = environment_.functions.overloads();
    // These two are likelier to be variables.
    return name != "ip" && name != "format" &&
           std::any_of(all.begin(), all.end(), [&](const Overload& overload) {
             const std::string_view full = overload.function->name;
             return full.starts_with(name) && full.substr(name.size()).starts_with('.');
           });
  }

  // In `type(x) == int` and `type(x) in [int, double]`, the names mean types.
  void discountTypeNames(const Expr& left, const Expr& right) {
    const auto discount = [&](const Expr* name) {
      if (name->kind == ExprKind::Constant && !name->children.empty()) {
        names_.discountUse(name->child(0));
      }
    };
    if (right.type->is(TypeKind::Type)) discount(&left);
    if (!left.type->is(TypeKind::Type)) return;
    discount(&right);
    if (right.kind == ExprKind::List) {
      std::for_each(right.children.begin(), right.children.end(), discount);
    }
  }

  const Type& checkItem(Expr& item) {
    visit(item);
    return item.isOptionalItem ? contentOfOptional(item) : *item.type;
  }

  const Type& joinOrDyn(const Type& a, const Type& b) {
    const Type* joined = join(arena_, a, b, Leniency::Strict);
    return joined == nullptr ? kDynType : *joined;
  }

  const Type& joinItems(std::span<Expr*> items, size_t first, size_t stride) {
    const Type* joined = &kUnknownType;
    for (size_t i = first; i < items.size(); i += stride) {
      joined = &joinOrDyn(*joined, checkItem(*items[i]));
    }
    return *joined;
  }

  const Type& checkMap(Expr& map) {
    const Type& key = joinItems(map.children, 0, 2);
    return mapOf(arena_, key, joinItems(map.children, 1, 2));
  }

  const Type& checkMessage(Expr& message) {
    const Type* type = names_.resolveMessage(message);
    if (type == nullptr) reportUnknownMessage(message);
    for (size_t i = 0; i < message.children.size(); ++i) {
      const Expr& value = message.child(i);
      const Type& given = checkItem(message.child(i));
      if (type == nullptr) continue;
      const Type& wanted = typeOfField(message.name, message.names[i], value.begin);
      if (isAssignable(arena_, wanted, given)) continue;
      report(value.begin, [&] {
        return concat("the field ", inQuotes(message.names[i]), " takes ", toString(wanted),
                      ", not ", toString(given));
      });
    }
    return type == nullptr ? kDynType : *type;
  }

  [[gnu::noinline]] void reportUnknownMessage(const Expr& message) {
    diagnostics_.add(message.offset, concat("unknown message type ", inQuotes(message.name),
                                            environment_.schema.adviceForUnknown(message.name)));
  }

  const Type& checkLogical(Expr& expr, std::string_view symbol) {
    for (Expr* operand : expr.children) requireBool(*operand, symbol);
    return kBoolType;
  }

  const Type& checkConditional(Expr& expr) {
    const Type* result = &kUnknownType;
    for (size_t i = 0; i < expr.children.size(); ++i) {
      Expr& part = expr.child(i);
      if (i % 2 == 0 && i + 1 < expr.children.size()) {
        requireBool(part, "'?'");
      } else if (const Type* joined = join(arena_, *result, visit(part), Leniency::Values)) {
        result = joined;
      } else {
        result = &report(part.begin, [&] {
          return concat("the branches of '?' differ in type: ", toString(*result), " and ",
                        toString(*part.type), "; convert one, or wrap it in dyn()");
        });
      }
    }
    return *result;
  }

  const Type& checkChain(Expr& chain) {
    const Type* running = &visit(chain.child(0));
    chain.slot = names_.pushLocal({}, kDynType);
    for (Expr* link : chain.children.subspan(1)) {
      link->child(0).slot = chain.slot;
      link->child(0).type = running;
      running = &visit(*link);
    }
    names_.popLocalsFrom(chain.slot);
    return *running;
  }

  const Type& checkLet(Expr& let) {
    let.slot = names_.nextLocalSlot();
    for (size_t i = 0; i < let.names.size(); ++i) {
      names_.pushLocal(let.names[i], visit(let.child(i)));
    }
    const Type& result = visit(*let.children.back());
    names_.popLocalsFrom(let.slot);
    return result;
  }

  // Settles `r.map(k, v, f)` where the type of `r` is known.
  void settleMap(Expr& loop, const Type& range) {
    Expr& second = loop.child(1);
    if (range.is(TypeKind::Map)) {
      loop.loop = LoopKind::TransformMap;
      loop.children[1] = loop.children[2];
      loop.children = loop.children.first(2);
    } else if (!range.isDynamic()) {
      loop.loop = LoopKind::TransformList;
      loop.names = loop.names.first(1);
    } else {  // `v` is needed from outside only if `r` turns out to be a list.
      if (!names_.resolveAsData(second)) names_.makeUndeclared(second);
      if (second.kind == ExprKind::Variable) names_.discountUse(second);
    }
  }

  // Returns the type of what a one-variable loop visits.
  const Type& declareLoopVariables(const Expr& loop, const Type& range) {
    if (loop.loop == LoopKind::OptMap || loop.loop == LoopKind::OptFlatMap) {
      const Type& content = contentOfOptional(loop.child(0));
      names_.pushLocal(loop.names[0], content);
      return content;
    }
    const Type* key = &kDynType;
    const Type* value = &kDynType;
    if (range.is(TypeKind::List) || range.is(TypeKind::Map)) {
      key = range.is(TypeKind::Map) ? &range.argument(0) : &kIntType;
      value = range.arguments.back();
    } else if (!range.isDynamic()) {
      report(loop.offset, [&] { return describeNotRange(loop.name, toString(range)); });
    }
    const Type& item = range.is(TypeKind::Map) ? *key : *value;
    const bool accumulates = loop.loop == LoopKind::Reduce;
    if (loop.names.size() == (accumulates ? 3 : 2)) {
      names_.pushLocal(loop.names[0], *key);
      names_.pushLocal(loop.names[1], *value);
    } else {
      names_.pushLocal(loop.names[0], item);
    }
    // An accumulator's type may change on the way, as from int to double.
    if (accumulates) names_.pushLocal(loop.names.back(), kDynType);
    return item;
  }

  const Type& checkLoop(Expr& loop) {
    const Type& range = visit(loop.child(0));
    if (loop.loop == LoopKind::MapOrFilteredList) settleMap(loop, range);
    const bool hasThird = loop.children.size() == 3 && loop.loop != LoopKind::MapOrFilteredList;
    if (hasThird && loop.loop == LoopKind::Reduce) visit(loop.child(1));
    loop.slot = names_.nextLocalSlot();
    const Type& item = declareLoopVariables(loop, range);
    if (hasThird && loop.loop != LoopKind::Reduce) requireBool(loop.child(1), "the condition");
    if (hasConditionAsBody(loop.loop)) {
      requireBool(*loop.children.back(), "the condition");
    } else {
      visit(*loop.children.back());
    }
    names_.popLocalsFrom(loop.slot);
    return resultOfLoop(loop, range, item);
  }

  const Type& resultOfLoop(const Expr& loop, const Type& range, const Type& item) {
    const Expr& body = *loop.children.back();
    switch (loop.loop) {
      case LoopKind::All:
      case LoopKind::Exists:
      case LoopKind::ExistsOne: return kBoolType;
      case LoopKind::Filter: return loop.names.size() == 2 ? range : listOf(arena_, item);
      case LoopKind::SortBy: return listOf(arena_, item);
      case LoopKind::TransformList: return listOf(arena_, *body.type);
      case LoopKind::TransformMap:
        return mapOf(arena_, range.is(TypeKind::List) ? kIntType : item, *body.type);
      case LoopKind::TransformMapEntry:
        if (body.type->is(TypeKind::Map)) return *body.type;
        if (body.type->isDynamic()) return mapOf(arena_, kDynType, kDynType);
        return report(body.begin,
                      [&] { return concat("expected a map, not ", toString(*body.type)); });
      case LoopKind::Reduce:
        return loop.children.size() == 3 ? joinOrDyn(*loop.child(1).type, *body.type) : kDynType;
      case LoopKind::OptMap: return optionalOf(arena_, *body.type);
      case LoopKind::OptFlatMap: return optionalOf(arena_, contentOfOptional(body));
      case LoopKind::MapOrFilteredList: break;
    }
    return kDynType;
  }

  Context& context_;
  Arena& arena_;
  const Environment& environment_;
  Names names_;
  Diagnostics diagnostics_;
  std::vector<uint32_t> reported_;  // The offsets of those.
};

}  // namespace

CheckedTree check(Expr& root, Context& context, const Environment& environment) {
  return Checker(context, environment).run(root);
}

}  // namespace cel
