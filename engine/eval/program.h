// The engine's front door: source in, a program out, and then a value for each row.
//
//   const Program program("a + 1", environment);
//   program.begin(context);
//   context.setActivation(map);  // And context.slot(i) = value, for program.variables()[i].
//   const Value result = program.run(context);
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "engine/base/failure.h"
#include "engine/check/checker.h"
#include "engine/check/environment.h"
#include "engine/eval/planner.h"
#include "engine/value/context.h"

namespace cel {

// Throws a Failure if the source is longer than the limits allow.
inline void checkSourceLength(std::string_view source, const Limits& limits) {
  if (source.size() <= limits.maxExpressionBytes) return;
  throwLimit("the expression's length", "max_expression_bytes", limits.maxExpressionBytes);
}

class Program {
 public:
  // Throws a CompileError, or a Failure if compiling takes more than the default limits or
  // `limits`, whichever are higher. Low limits thus never decide what compiles.
  Program(std::string_view source, const Environment& environment, const Limits& limits = {},
          PlanMode mode = PlanMode::Optimized);

  std::string_view source() const { return source_; }
  // With its constants folded, if the program is optimised.
  const CheckedTree& checked() const { return tree_; }
  // Whether the whole source is a map in braces, and where its outermost operator is.
  bool isMapLiteral() const { return isMapLiteral_; }
  uint32_t rootOffset() const { return rootOffset_; }
  const Plan& plan() const { return plan_; }
  const Type& type() const { return *tree_.root->type; }
  // A variable's index here is its slot.
  std::span<const Variable> variables() const { return tree_.variables; }
  // Of the heap, at most.
  size_t bytes() const;

  // Resets `context` and leaves every variable unbound.
  void begin(Context& context) const {
    context.reset();
    context.reserveSlots(tree_.variables.size() + tree_.localSlotCount);
    std::fill_n(context.slots(), tree_.variables.size(), Value::unread());
  }

  // The result, which may be an error value, is valid until the context is reset, and no longer
  // than the program and the input. Throws a Failure.
  Value run(Context& context) const { return plan_.run(context); }

  // The message for an error value, with its place in the source.
  std::string describeError(Context& context, Value error) const;
  // For a traced program that has run once: the result, then each part with its value.
  std::string explain(Context& context, Value result) const;

 private:
  std::unique_ptr<Context>
      storage_;  // Its arena holds the source, the tree, the nodes and the constants.
  std::string_view source_;
  CheckedTree tree_;
  bool isMapLiteral_;
  uint32_t rootOffset_;
  Plan plan_;
};

}  // namespace cel
