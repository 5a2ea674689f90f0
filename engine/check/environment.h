#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "engine/check/registry.h"
#include "engine/check/schema.h"
#include "engine/check/type.h"
#include "engine/syntax/diagnostics.h"

namespace cel {

struct Expr;

// A second opinion on a checked tree, from someone who knows more of the variables than their
// types.
class Inspector {
 public:
  // Runs even if the checker has found problems. Around those, names may be unresolved and nodes
  // may have no type. Where both find a problem at one place, the checker's is kept.
  virtual std::vector<Diagnostic> inspect(Context& context, const Expr& root) = 0;

 protected:
  ~Inspector() = default;
};

struct Declaration {
  std::string_view name;  // May be dotted.
  const Type* type;
};

// What an expression is compiled against. The functions, the schema and the declared types must
// outlive the program.
struct Environment {
  const Registry& functions;
  const Schema& schema;
  std::span<const Declaration> variables = {};
  // The namespace in which names resolve, such as a protobuf package.
  std::string_view container = {};
  // Whether any other name is a variable of type dyn, rather than an error.
  bool allowsUndeclared = true;
  // If not, only names are resolved, and what the checker would report is left to happen at run
  // time.
  bool checksTypes = true;
  Context::InterruptCheck interruptCheck = {};  // Polled while compiling.
  Inspector* inspector = nullptr;
};

}  // namespace cel
