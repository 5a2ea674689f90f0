// The nodes that the planner chooses from. A node keeps its operands, which must be in the arena.
// It copies there what it needs of its Expr, so the tree need not outlive planning.
#pragma once

#include <span>

#include "engine/check/environment.h"
#include "engine/eval/access.h"
#include "engine/eval/node.h"
#include "engine/syntax/ast.h"

namespace cel {

// access_nodes.cc

Operand makeVariable(Arena& arena, const Expr& variable);
Operand makeVariableTest(Arena& arena, const Expr& variable);
Operand makeSelect(Arena& arena, const Expr& select, Access access, Operand operand);
Operand makeIndex(Arena& arena, const Expr& call, Access access, Operands operands);

// call_nodes.cc

// What a node keeps of a call to a known function.
class Call {
 public:
  Call(Arena& arena, const Expr& call);

  std::span<const Overload* const> overloads() const { return {overloads_, count_}; }
  uint32_t offset() const { return offset_; }

 private:
  const Overload* const* overloads_;
  uint32_t count_;
  uint32_t offset_;
};

// `prepared` is the function's prepared argument, if that is constant.
Operand makeCall(Arena& arena, const Expr& expr, Operands arguments, const Prepared* prepared);
Operand makeOptionalOr(Arena& arena, const Expr& call, Operands arguments);
Operand makeUnknownCall(Arena& arena, const Expr& call);
// Calls the overload that takes these arguments or can be fitted to them, or gives the first of
// them that is an error.
Value dispatch(Context& context, const Call& call, std::span<Value> arguments,
               const Prepared* prepared = nullptr);
Value mismatchError(Context& context, const Call& call, std::span<const Value> arguments);

// operator_nodes.cc

// A faster node for arithmetic, a comparison, `!`, `in` or double(); for any other, makeCall().
// `areAtHand` says that no operand is a variable that has to be fetched from the activation.
Operand makeOperator(Context& context, const Expr& call, Operands operands, bool areAtHand);

// control_nodes.cc

struct Assignment {
  uint32_t slot = 0;
  Operand value;
};

Operand makeLogical(Arena& arena, const Expr& expr, Operands operands);
Operand makeConditional(Arena& arena, std::span<Expr* const> parts, Operands operands);
Operand makeLet(Arena& arena, std::span<const Assignment> assignments, Operand result);
// A bool or an error, for a `value` that is not a bool where `subject` needs one.
Value toCondition(Context& context, std::string_view subject, Value value, uint32_t offset);

// literal_nodes.cc

Operand makeList(Arena& arena, const Expr& list, Operands items);
Operand makeMap(Arena& arena, const Expr& map, Operands keysAndValues);
Operand makeMessage(Arena& arena, const Expr& message, Operands fields, const Schema& schema);
Value notOptionalError(Context& context, Value value, uint32_t offset);

// loop_nodes.cc

struct LoopPlan {
  const Expr& expr;
  Operands operands;  // One for each child.
  uint32_t firstSlot;
  uint64_t stepsPerIteration;
};

Operand makeLoop(Arena& arena, const LoopPlan& plan);

}  // namespace cel
