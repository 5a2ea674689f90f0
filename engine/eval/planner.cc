// The planner turns each part of a tree into a node that evaluates itself, and settles all that
// does not depend on the row: which slot a name has, which node suits an operator, and the compiled
// form of a constant regex. It computes no values; folding.h has done that before.
//
//   price * qty > 100 && name.matches("^A")
//
//   Logical ─┬─ Greater(constant 100) ── Multiply ─┬─ slot 0, or else fetch "price"
//            │                                     └─ slot 1, or else fetch "qty"
//            └─ Call matches, with "^A" compiled ───── slot 2, or else fetch "name"
//
// It also counts steps. Nodes do not charge for themselves, which would cost as much as running
// them. A program pays once for all that is outside loops, here 10 parts and the call's own cost,
// and a loop pays for its body at the start of each turn.
#include "engine/eval/planner.h"

#include <algorithm>
#include <array>
#include <utility>

#include "engine/check/calls.h"
#include "engine/eval/nodes.h"
#include "engine/syntax/diagnostics.h"

namespace cel {
namespace {

// How many operators of a chain nest as nodes before the running value goes through its slot.
constexpr size_t kNestedLinks = 3;

class Planner {
 public:
  Planner(Context& context, Scope scope, const PlanOptions& options)
      : context_(context),
        arena_(context.arena()),
        options_(options),
        mode_(options.mode),
        variables_(scope.variables),
        firstLocalSlot_(static_cast<uint32_t>(scope.variables.size())),
        locals_(scope.locals),
        traces_(arena_) {}

  Plan run(const Expr& root) {
    plan_.root = visit(root);
    plan_.traces = traces_.finish();
    plan_.stepsOfAllParts += plan_.steps;
    diagnostics_.throwIfAny();
    std::sort(plan_.prepared.begin(), plan_.prepared.end(),
              [](const auto& a, const auto& b) { return a.offset < b.offset; });
    return std::move(plan_);
  }

 private:
  bool optimizes() const { return mode_ == PlanMode::Optimized; }

  Operand visit(const Expr& expr) {
    const bool isShown =
        expr.kind != ExprKind::Running && (expr.kind != ExprKind::Literal || enclosing_ == nullptr);
    if (mode_ == PlanMode::Traced && isShown) return visitTraced(expr);
    ++plan_.steps;
    return planNode(expr);
  }

  [[gnu::noinline]] Operand visitTraced(const Expr& expr) {
    Trace& trace =
        *arena_.make<Trace>(&expr, enclosing_, enclosing_ == nullptr ? 0 : enclosing_->depth + 1);
    enclosing_ = &trace;
    traces_.push(&trace);
    ++plan_.steps;
    const Operand operand = planNode(expr);
    enclosing_ = trace.parent;
    return makeTraced(arena_, trace, operand);
  }

  Operands visitAll(std::span<Expr*> children) {
    auto* operands = arena_.allocate<Operand>(children.size());
    for (size_t i = 0; i < children.size(); ++i) operands[i] = visit(*children[i]);
    return {operands, children.size()};
  }

  Operand planNode(const Expr& expr) {
    switch (expr.kind) {
      case ExprKind::Literal: return Operand(expr.value);
      case ExprKind::Local:
      case ExprKind::Running: return locals_[expr.slot];
      case ExprKind::Name:
      case ExprKind::Variable: return makeVariable(arena_, expr);
      case ExprKind::Constant: return planConstant(expr);
      case ExprKind::Has: return planHas(expr.child(0));
      case ExprKind::Chain: return planChain(expr);
      case ExprKind::Let: return planLet(expr);
      case ExprKind::Loop: return planLoop(expr);
      // An unknown function's arguments have not been checked.
      case ExprKind::Call:
        if (expr.overloads.empty()) return makeUnknownCall(arena_, expr);
        [[fallthrough]];
      default: return combine(expr, visitAll(expr.children));
    }
  }

  [[gnu::noinline]] Operand combine(const Expr& expr, Operands operands) {
    switch (expr.kind) {
      case ExprKind::Select:
        return makeSelect(arena_, expr, expr.isOptionalSelect ? Access::Optional : Access::Plain,
                          operands[0]);
      case ExprKind::List: return makeList(arena_, expr, operands);
      case ExprKind::Map: return makeMap(arena_, expr, operands);
      case ExprKind::Message: return makeMessage(arena_, expr, operands, *options_.schema);
      case ExprKind::Conditional: return makeConditional(arena_, expr.children, operands);
      case ExprKind::Call: return planCall(expr, operands);
      default: return makeLogical(arena_, expr, operands);
    }
  }

  Operand planCall(const Expr& call, Operands arguments) {
    plan_.steps += stepsOf(call) - 1;
    switch (intrinsicOf(call)) {
      case Intrinsic::None:
      case Intrinsic::Matches:
        return makeCall(arena_, call, arguments, prepareConstant(call, arguments));
      case Intrinsic::OptionalOr: return makeOptionalOr(arena_, call, arguments);
      case Intrinsic::Index: return makeIndex(arena_, call, Access::Plain, arguments);
      case Intrinsic::OptionalIndex: return makeIndex(arena_, call, Access::Optional, arguments);
      default:
        return optimizes() ? makeOperator(context_, call, arguments, areAtHand(call))
                           : makeCall(arena_, call, arguments, nullptr);
    }
  }

  bool areAtHand(const Expr& call) const {
    return std::none_of(call.children.begin(), call.children.end(), [this](const Expr* operand) {
      return operand->kind == ExprKind::Variable &&
             variables_[operand->slot].declaration == Variable::kUndeclared;
    });
  }

  const Prepared* prepareConstant(const Expr& call, Operands arguments) {
    const PreparedArgument wanted = preparedArgumentOf(call);
    if (wanted.preparer == nullptr || wanted.index >= arguments.size()) return nullptr;
    const Operand& argument = arguments[wanted.index];
    if (!argument.isConstant() || !argument.constant().is(Kind::String)) return nullptr;
    if (options_.preparing == Preparing::Borrow) {
      return options_.lender == nullptr ? nullptr : options_.lender->preparedAt(call.offset);
    }
    plan_.prepared.push_back(
        {call.offset, wanted.preparer(context_, argument.constant().asText())});
    const Prepared& prepared = *plan_.prepared.back().argument;
    arena_.charge(prepared.bytes());
    if (wanted.mustCompile && !prepared.problem().empty()) {
      diagnostics_.add(call.child(wanted.index).begin, prepared.problem());
    }
    return &prepared;
  }

  [[gnu::noinline]] Operand planConstant(const Expr& constant) {
    if (constant.children.empty()) return Operand(constant.value);
    const Expr* root = &constant.child(0);
    while (root->kind == ExprKind::Select) root = &root->child(0);
    const PlanMode mode =
        std::exchange(mode_, PlanMode::Plain);  // Its parts are not worth tracing.
    const Operand access = visit(constant.child(0));
    mode_ = mode;
    const std::array choice{makeVariableTest(arena_, *root), access, Operand(constant.value)};
    return makeConditional(arena_, constant.children, arena_.copy(Operands(choice)));
  }

  [[gnu::noinline]] Operand planHas(const Expr& operand) {
    switch (operand.kind) {
      case ExprKind::Variable: return makeVariableTest(arena_, operand);
      case ExprKind::Select:
        return makeSelect(arena_, operand, Access::Presence, visit(operand.child(0)));
      case ExprKind::Call:
        return makeIndex(arena_, operand, Access::Presence, visitAll(operand.children));
      case ExprKind::Constant:
        return operand.children.empty() ? Operand(Value::boolean(true)) : planHas(operand.child(0));
      default: return Operand(Value::boolean(true));  // A local.
    }
  }

  Operand slotOperand(uint32_t local) const { return {firstLocalSlot_ + local, nullptr}; }

  void assign(Buffer<Assignment>& assignments, uint32_t local, Operand value) {
    if (value.isConstant() && optimizes()) {
      locals_[local] = value;
      return;
    }
    assignments.push({firstLocalSlot_ + local, value});
    locals_[local] = slotOperand(local);
  }

  [[gnu::noinline]] Operand planChain(const Expr& chain) {
    Buffer<Assignment> assignments(arena_);
    Operand running = visit(chain.child(0));
    for (size_t i = 1; i < chain.children.size(); ++i) {
      if (i % (kNestedLinks + 1) == 0) {
        assign(assignments, chain.slot, running);
      } else {
        locals_[chain.slot] = running;
      }
      running = visit(chain.child(i));
    }
    return makeLet(arena_, assignments.finish(), running);
  }

  [[gnu::noinline]] Operand planLet(const Expr& let) {
    Buffer<Assignment> assignments(arena_);
    for (uint32_t i = 0; i < let.names.size(); ++i) {
      assign(assignments, let.slot + i, visit(let.child(i)));
    }
    const Operand result = visit(*let.children.back());
    return makeLet(arena_, assignments.finish(), result);
  }

  [[gnu::noinline]] Operand planLoop(const Expr& loop) {
    const size_t count = loop.children.size();
    const bool isThirdOutside =
        loop.loop == LoopKind::Reduce || loop.loop == LoopKind::MapOrFilteredList;
    const size_t firstInside = isThirdOutside ? count - 1 : 1;
    auto* operands = arena_.allocate<Operand>(count);
    for (size_t i = 0; i < firstInside; ++i) operands[i] = visit(loop.child(i));
    for (uint32_t i = 0; i < loop.names.size(); ++i) {
      locals_[loop.slot + i] = slotOperand(loop.slot + i);
    }
    const uint64_t stepsOutside = std::exchange(plan_.steps, 1);
    for (size_t i = firstInside; i < count; ++i) operands[i] = visit(loop.child(i));
    const uint64_t stepsInside = std::exchange(plan_.steps, stepsOutside);
    plan_.stepsOfAllParts += stepsInside;
    return makeLoop(arena_, {loop, {operands, count}, firstLocalSlot_ + loop.slot, stepsInside});
  }

  Context& context_;
  Arena& arena_;
  const PlanOptions& options_;
  PlanMode mode_;
  std::span<const Variable> variables_;
  uint32_t firstLocalSlot_;
  std::span<Operand> locals_;  // What each local in scope stands for: its slot, or a constant.
  Buffer<Trace*> traces_;
  const Trace* enclosing_ = nullptr;
  Diagnostics diagnostics_;
  Plan plan_;
};

}  // namespace

const Prepared* Plan::preparedAt(uint32_t offset) const {
  const auto found = std::partition_point(prepared.begin(), prepared.end(),
                                          [&](const auto& call) { return call.offset < offset; });
  return found != prepared.end() && found->offset == offset ? found->argument.get() : nullptr;
}

Scope makeScope(Arena& arena, const CheckedTree& tree) {
  return {tree.variables, {arena.allocate<Operand>(tree.localSlotCount), tree.localSlotCount}};
}

Plan plan(Context& context, const Expr& root, Scope scope, const PlanOptions& options) {
  return Planner(context, scope, options).run(root);
}

}  // namespace cel
