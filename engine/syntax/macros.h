// Calls whose arguments are not all values: each is rewritten into a node of its own.
#pragma once

#include <span>
#include <string_view>

#include "engine/syntax/ast.h"
#include "engine/syntax/tree_builder.h"

namespace cel {

struct Macro {
  enum class Form : uint8_t { Has, HasMethod, Extension, Bind, Loop, ThreeArgumentMap };

  std::string_view name;
  // As the manual shows it. A receiver other than the name's own namespace makes it a method.
  std::string_view signature;
  std::string_view library;
  std::string_view description;
  std::string_view example;
  std::string_view result;  // Of the example, as JSON.
  size_t argumentCount;     // Not counting a receiver.
  Form form;
  // For the forms that loop:
  LoopKind loop = {};
  size_t variableCount = 0;  // How many of the first arguments are names.
};

std::span<const Macro> macros();

// The node that replaces `call`, which is `call` itself unless it names a macro.
Expr& expandMacro(TreeBuilder& tree, Expr& call);

}  // namespace cel
