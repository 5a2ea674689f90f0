// Writes a checked tree, folded or not, back as source: macros as macros, strings in double quotes,
// one space round each binary operator, and only the parentheses that the grammar needs.
#pragma once

#include <cstdint>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "engine/check/environment.h"
#include "engine/syntax/ast.h"

namespace cel {

struct Printed {
  // A part of the text, and the range of `standIns` that is within it.
  struct Part {
    uint32_t begin;
    uint32_t end;
    uint32_t firstStandIn;
    uint32_t endOfStandIns;
  };

  std::string_view text;
  std::vector<Part> parts;  // Each after those within it.
  // What folding put in, whose text may have a narrower type than what it replaced.
  std::vector<const Expr*> standIns;
};

using ExprSet = std::unordered_set<const Expr*>;

// Those in `loosened` are written within dyn(), and are not listed among the stand-ins.
// `environment` is what the tree was checked in. Throws a Failure; see SourceWriter.
Printed print(Context& context, const Expr& root, const Environment& environment,
              const ExprSet& loosened);

}  // namespace cel
