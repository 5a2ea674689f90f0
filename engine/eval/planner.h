// Turns a checked tree into the nodes that evaluate it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/check/checker.h"
#include "engine/eval/node.h"
#include "engine/eval/trace.h"

namespace cel {

enum class PlanMode : uint8_t {
  // For a folded tree. Builds sets for `in`, and uses the operators' fast paths.
  Optimized,
  // None of that: the reference that tests hold the optimised mode to.
  Plain,
  // Plain, and records what each part evaluates to.
  Traced,
  // Only the checked tree, for a caller that folds and plans it.
  Unplanned,
};

struct Plan {
  struct PreparedCall {
    uint32_t offset;  // Of the call, in the source.
    std::unique_ptr<Prepared> argument;
  };

  Value run(Context& context) const {
    context.spend(steps);
    return root.evaluate(context);
  }
  // Null if that call has no constant to prepare.
  const Prepared* preparedAt(uint32_t offset) const;

  Operand root;
  uint64_t steps = 0;            // For everything outside loop bodies.
  uint64_t stepsOfAllParts = 0;  // The same, and one turn of each loop.
  std::vector<PreparedCall> prepared;
  std::span<Trace* const> traces;  // In source order, parents first.
};

// What to do with a constant regex, zone, locale or format.
enum class Preparing : uint8_t {
  Compile,
  // Take it from the lender. If that lacks it, it is prepared when it is used, as one from data is.
  Borrow,
};

struct PlanOptions {
  PlanMode mode = PlanMode::Optimized;
  const Schema* schema = nullptr;  // Needed if the tree builds a message.
  Preparing preparing = Preparing::Compile;
  const Plan* lender = nullptr;  // Of the tree that this one was folded from. It must live as long.
};

// Working room for the locals of one checked tree, which any number of its parts may be planned in.
struct Scope {
  std::span<const Variable> variables;  // The locals have the slots after theirs.
  std::span<Operand> locals;
};

Scope makeScope(Arena& arena, const CheckedTree& tree);

// Allocates in the arena of `context`. Throws a CompileError for a bad regex that it compiles.
Plan plan(Context& context, const Expr& root, Scope scope, const PlanOptions& options);

}  // namespace cel
