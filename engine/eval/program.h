// The engine's front door: source in, a program out, and then a value for each row.
//
//   const Program program("a + 1", environment);
//   program.begin(context);
//   context.setActivation(map);  // And context.slot(i) = value, for program.variables()[i].
//   const Value result = program.run(context);
#pragma once

#include <algorithm>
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

// The defaults or `limits`, whichever are higher, so that low limits never decide what compiles.
inline Limits limitsForCompiling(const Limits& limits) {
  return {.maxSteps = std::max(Limits().maxSteps, limits.maxSteps),
          .maxMemoryBytes = std::max(Limits().maxMemoryBytes, limits.maxMemoryBytes)};
}

class Program {
 public:
  // Throws a CompileError, or a Failure if it takes more than limitsForCompiling().
  Program(std::string_view source, const Environment& environment, const Limits& limits = {},
          PlanMode mode = PlanMode::Optimized, bool keepsTree = false);

  std::string_view source() const { return source_; }
  // An optimised program has its constants folded, and must have been told to keep its tree.
  const CheckedTree& checked() const {
    CEL_REQUIRE(tree_.root != nullptr);
    return tree_;
  }
  // Whether the whole source is a map in braces, and where its outermost operator is.
  bool isMapLiteral() const { return isMapLiteral_; }
  uint32_t rootOffset() const { return rootOffset_; }
  const Plan& plan() const { return plan_; }
  const Type& type() const { return *type_; }
  // A variable's index here is its slot.
  std::span<const Variable> variables() const { return tree_.variables; }
  // Of the heap, at most.
  size_t bytes() const;

  // Resets `context` and leaves every variable unbound.
  void begin(Context& context) const {
    beginUnfilled(context);
    std::fill_n(context.slots(), tree_.variables.size(), Value::unread());
  }
  // The same for a caller that will fill the slot of every variable that the plan reads.
  void beginUnfilled(Context& context) const {
    context.reset();
    context.reserveSlots(slotCount_);
  }

  // The result, which may be an error value, is valid until the context is reset, and no longer
  // than the program and the input. Throws a Failure.
  Value run(Context& context) const { return plan_.run(context); }

  // The message for an error value, with its place in the source.
  std::string describeError(Context& context, Value error) const;
  // For a traced program that has run once: the result, then each part with its value.
  std::string explain(Context& context, Value result) const;

 private:
  void moveOut(Context& context, Scope scope, const Schema& schema, uint64_t nodeBytes);
  size_t preparedBytes() const;

  // What a row needs comes first.
  CheckedTree tree_{};
  Plan plan_;
  std::string_view source_;
  const Type* type_ = nullptr;
  uint32_t slotCount_ = 0;
  uint32_t rootOffset_ = 0;
  bool isMapLiteral_ = false;
  Arena storage_;  // Holds the source, the nodes, the constants and any tree.
};

}  // namespace cel
