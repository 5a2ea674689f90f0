// Tracing is a node around each part of a separately planned program, so other programs pay
// nothing.
#pragma once

#include <span>
#include <string>

#include "engine/eval/node.h"
#include "engine/syntax/ast.h"

namespace cel {

struct Trace {
  const Expr* expr = nullptr;
  const Trace* parent = nullptr;
  uint32_t depth = 0;
  uint64_t runs = 0;
  // Within a loop: the first run that failed or whose parent failed, or else the last.
  uint64_t shownRun = 0;
  Value shown = {};
};

Operand makeTraced(Arena& arena, Trace& trace, Operand operand);

// A line for each part, indented by depth, up to a fixed number of lines.
std::string showTraces(Context& context, std::string_view source, std::span<Trace* const> traces);

}  // namespace cel
