// A program together with the named values that it was compiled for.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/eval/program.h"
#include "ext/binding/input_type.h"

namespace cel::sql {

// What a connection lends to every compilation.
struct Compiler {
  const Registry& functions;
  const Schema& schema;
  const Limits& limits;
  Context::InterruptCheck interruptCheck;
};

struct CompileOptions {
  bool allowsUndeclared = true;
  PlanMode mode = PlanMode::Optimized;
  bool keepsTree = false;  // Whether Program::checked() will be called.
  Inspector* inspector = nullptr;
};

class Expression {
 public:
  // A named value that the expression mentions. The others are never looked at.
  struct Binding {
    uint32_t input;  // Its place among the named values.
    uint32_t slot;
    const Type* type;  // As written. Null if there is none.
    std::string_view name;
    bool readsJson;
    bool hasTextAffinity;
  };

  // Throws a CompileError or a Failure.
  Expression(std::string_view source, std::span<const InputSpec> inputs, const Compiler& compiler,
             CompileOptions options);

  const Program& program() const { return program_; }
  std::span<const Binding> bindings() const { return {bindings_.data(), bindingCount_}; }
  bool bindsEveryVariable() const { return bindsEveryVariable_; }
  size_t bytes() const;

 private:
  Program compile(std::string_view source, std::span<const InputSpec> inputs,
                  const Compiler& compiler, CompileOptions options);

  Arena types_;
  std::vector<Binding> bindings_;
  uint32_t bindingCount_ = 0;  // Their number, without a division.
  bool bindsEveryVariable_ = false;
  Program program_;
};

// The constructor, with a CompileError turned into a Failure that shows the first problem.
Expression compileOrExplain(std::string_view source, std::span<const InputSpec> inputs,
                            const Compiler& compiler, CompileOptions options);

}  // namespace cel::sql
