// Turns a checked tree into nodes, doing once whatever does not depend on the row.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/check/checker.h"
#include "engine/eval/node.h"
#include "engine/eval/trace.h"

namespace cel {

enum class PlanMode : uint8_t {
  // Folds constants, builds sets for `in`, and uses the operators' fast paths.
  Optimized,
  // None of that: the reference that tests hold the optimised mode to.
  Plain,
  // Plain, and records what each part evaluates to.
  Traced,
};

struct Plan {
  Operand root;
  uint64_t steps = 0;  // For everything outside loop bodies.
  std::vector<std::unique_ptr<Prepared>> prepared;
  std::span<Trace* const> traces;  // In source order, parents first.
};

// Allocates in the arena of `context`. Throws a CompileError for a bad constant regex.
Plan plan(const CheckedTree& tree, Context& context, const Schema& schema, PlanMode mode);

}  // namespace cel
