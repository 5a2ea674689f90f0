#include "engine/eval/planner.h"

#include <array>
#include <functional>

#include "engine/base/failure.h"
#include "engine/eval/nodes.h"
#include "engine/syntax/diagnostics.h"

namespace cel {
namespace {

// A fold is tried within a small allowance, which grows with the operands written in the source.
// Costlier work is left to run time, where the host's limits apply.
constexpr uint64_t kFoldSteps = 256;
constexpr uint64_t kFoldStepsPerOperand = 32;
constexpr uint64_t kFoldBytes = 1024;
constexpr uint64_t kFoldBytesPerOperand = 128;

// How many operators of a chain nest as nodes before the running value goes through its slot.
constexpr size_t kNestedLinks = 3;

bool allConstant(Operands operands) {
  return std::all_of(operands.begin(), operands.end(), std::mem_fn(&Operand::isConstant));
}

class Planner {
 public:
  Planner(const CheckedTree& tree, Context& context, const Schema& schema, PlanMode mode)
      : context_(context),
        arena_(context.arena()),
        schema_(schema),
        mode_(mode),
        firstLocalSlot_(static_cast<uint32_t>(tree.variables.size())),
        locals_(arena_.allocate<Operand>(tree.localSlotCount), tree.localSlotCount),
        traces_(arena_) {}

  Plan run(Expr& root) {
    plan_.root = visit(root);
    plan_.traces = traces_.finish();
    diagnostics_.throwIfAny();
    return std::move(plan_);
  }

 private:
  bool optimizes() const { return mode_ == PlanMode::Optimized; }

  Operand visit(Expr& expr) {
    const bool isShown =
        expr.kind != ExprKind::Running && (expr.kind != ExprKind::Literal || enclosing_ == nullptr);
    if (mode_ == PlanMode::Traced && isShown) return visitTraced(expr);
    const uint64_t stepsBefore = plan_.steps++;
    const Operand operand = planNode(expr);
    if (operand.isConstant()) {
      plan_.steps = stepsBefore + 1;
      expr.isFolded = true;
      expr.value = operand.constant();
    }
    return operand;
  }

  [[gnu::noinline]] Operand visitTraced(Expr& expr) {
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

  Operand planNode(Expr& expr) {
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
      case ExprKind::Select: {
        const Access access = expr.isOptionalSelect ? Access::Optional : Access::Plain;
        return fold(makeSelect(arena_, expr, access, operands[0]), operands);
      }
      case ExprKind::List: return fold(makeList(arena_, expr, operands), operands);
      case ExprKind::Map: return fold(makeMap(arena_, expr, operands), operands);
      // A message belongs to one evaluation, so it is never folded.
      case ExprKind::Message: return makeMessage(arena_, expr, operands, schema_);
      case ExprKind::Conditional:
        return fold(makeConditional(arena_, expr.children, operands), operands);
      case ExprKind::Call: return fold(planCall(expr, operands), operands);
      default: return fold(makeLogical(arena_, expr, operands), operands);
    }
  }

  // An error is not folded: it stays a row error, and may never be reached.
  Operand fold(Operand node, Operands operands) {
    if (!optimizes() || !allConstant(operands)) return node;
    try {
      const Context::Allowance allowance(context_,
                                         kFoldSteps + kFoldStepsPerOperand * operands.size(),
                                         kFoldBytes + kFoldBytesPerOperand * operands.size());
      const Value value = node.evaluate(context_);
      return value.isError() ? node : Operand(value);
    } catch (const Failure&) {
      return node;
    }
  }

  Operand planCall(const Expr& call, Operands arguments) {
    const Function& function = *call.overloads[0]->function;
    plan_.steps += function.cost.steps - 1;
    switch (function.intrinsic) {
      case Intrinsic::None:
      case Intrinsic::Matches:
        return makeCall(arena_, call, arguments, prepareConstant(call, arguments));
      case Intrinsic::OptionalOr: return makeOptionalOr(arena_, call, arguments);
      case Intrinsic::Index: return makeIndex(arena_, call, Access::Plain, arguments);
      case Intrinsic::OptionalIndex: return makeIndex(arena_, call, Access::Optional, arguments);
      default:
        return optimizes() ? makeOperator(context_, call, arguments)
                           : makeCall(arena_, call, arguments, nullptr);
    }
  }

  const Prepared* prepareConstant(const Expr& call, Operands arguments) {
    const PreparedArgument& wanted = call.overloads[0]->function->prepared;
    if (wanted.preparer == nullptr || wanted.index >= arguments.size()) return nullptr;
    const Operand& argument = arguments[wanted.index];
    if (!argument.isConstant() || !argument.constant().is(Kind::String)) return nullptr;
    plan_.prepared.push_back(wanted.preparer(context_, argument.constant().asText()));
    const Prepared& prepared = *plan_.prepared.back();
    arena_.charge(prepared.bytes());
    if (wanted.mustCompile && !prepared.problem().empty()) {
      diagnostics_.add(call.child(wanted.index).begin, prepared.problem());
    }
    return &prepared;
  }

  [[gnu::noinline]] Operand planConstant(Expr& constant) {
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

  [[gnu::noinline]] Operand planHas(Expr& operand) {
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

  [[gnu::noinline]] Operand planChain(Expr& chain) {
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

  [[gnu::noinline]] Operand planLet(Expr& let) {
    Buffer<Assignment> assignments(arena_);
    for (uint32_t i = 0; i < let.names.size(); ++i) {
      assign(assignments, let.slot + i, visit(let.child(i)));
    }
    const Operand result = visit(*let.children.back());
    return makeLet(arena_, assignments.finish(), result);
  }

  [[gnu::noinline]] Operand planLoop(Expr& loop) {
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
    return makeLoop(arena_, {loop, {operands, count}, firstLocalSlot_ + loop.slot, stepsInside});
  }

  Context& context_;
  Arena& arena_;
  const Schema& schema_;
  PlanMode mode_;
  uint32_t firstLocalSlot_;
  std::span<Operand> locals_;  // What each local in scope stands for: its slot, or a constant.
  Buffer<Trace*> traces_;
  const Trace* enclosing_ = nullptr;
  Diagnostics diagnostics_;
  Plan plan_;
};

}  // namespace

Plan plan(const CheckedTree& tree, Context& context, const Schema& schema, PlanMode mode) {
  return Planner(tree, context, schema, mode).run(*tree.root);
}

}  // namespace cel
