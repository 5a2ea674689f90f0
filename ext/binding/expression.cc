#include "ext/binding/expression.h"

#include <set>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/syntax/diagnostics.h"

namespace cel::sql {
namespace {

void checkDistinct(std::span<const InputSpec> inputs) {
  std::set<std::string_view> seen;
  for (const InputSpec& input : inputs) {
    if (!seen.insert(input.name).second)
      throwMisuse(concat("the name ", inQuotes(input.name), " is given twice"));
  }
}

}  // namespace

Expression::Expression(std::string_view source, std::span<const InputSpec> inputs,
                       const Compiler& compiler, CompileOptions options)
    : program_(compile(source, inputs, compiler, options)) {
  // So far there is a binding for every input.
  const std::vector<Binding> declared = std::exchange(bindings_, {});
  for (uint32_t slot = 0; slot < program_.variables().size(); ++slot) {
    const Variable& variable = program_.variables()[slot];
    const uint32_t input = variable.declaration;
    if (input == Variable::kUndeclared) continue;
    const Type* type = declared[input].type;
    bindings_.push_back({input, slot, type, variable.name, type != nullptr && readsJson(*type),
                         inputs[input].hasTextAffinity});
  }
  bindingCount_ = static_cast<uint32_t>(bindings_.size());
  bindsEveryVariable_ = bindings_.size() == program_.variables().size();
}

Program Expression::compile(std::string_view source, std::span<const InputSpec> inputs,
                            const Compiler& compiler, CompileOptions options) {
  checkDistinct(inputs);
  const Schema& schema = compiler.schema;
  std::vector<Declaration> declarations;
  declarations.reserve(inputs.size());
  bindings_.reserve(inputs.size());
  std::string_view container;
  for (const InputSpec& input : inputs) {
    const Type* written =
        input.type.empty() ? nullptr : &parseInputType(types_, schema, input.type);
    const Type& type = written == nullptr ? kDynType : staticTypeOf(types_, schema, *written);
    if (container.empty()) container = packageWithin(schema, type);
    declarations.push_back({input.name, &type});
    bindings_.push_back({0, 0, written, {}, false, false});
  }
  return {source,
          {.functions = compiler.functions,
           .schema = schema,
           .variables = declarations,
           .container = container,
           .allowsUndeclared = options.allowsUndeclared,
           .interruptCheck = compiler.interruptCheck,
           .inspector = options.inspector},
          compiler.limits,
          options.mode,
          options.keepsTree};
}

size_t Expression::bytes() const {
  return sizeof(Expression) + program_.bytes() + types_.reservedBytes() +
         bindings_.capacity() * sizeof(Binding);
}

Expression compileOrExplain(std::string_view source, std::span<const InputSpec> inputs,
                            const Compiler& compiler, CompileOptions options) {
  try {
    return {source, inputs, compiler, options};
  } catch (const CompileError& error) {
    const Diagnostic& first = error.diagnostics().front();
    throwMisuse(showAt(source, first.offset, first.message));
  }
}

}  // namespace cel::sql
