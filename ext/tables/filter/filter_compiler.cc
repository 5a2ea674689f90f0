#include "ext/tables/filter/filter_compiler.h"

#include <set>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"

namespace cel::sql {

FilterCompiler::FilterCompiler(Connection& connection, const BaseTable& base,
                               std::optional<std::string> declarations)
    : connection_(connection), declarationsText_(std::move(declarations)), key_("filter") {
  for (const Column& column : base.columns) {
    const InputSpec& input = columns_.emplace_back(column.variable);
    appendToKey(key_, input.name);
    appendToKey(key_, concat(input.hasTextAffinity ? "text " : " ", input.type));
  }
  appendToKey(key_, declarationsText_ ? concat("declared ", hashBytes(*declarationsText_)) : "");
  tableKeySize_ = key_.size();
}

void FilterCompiler::checkDefinition() {
  Arena arena;
  for (const InputSpec& column : columns_) {
    if (!column.type.empty()) parseInputType(arena, connection_.schema(), column.type);
  }
  declarations();
}

const Declarations* FilterCompiler::declarations() {
  if (!declarationsText_) return nullptr;
  if (!declarations_) declarations_.emplace(*declarationsText_, connection_.compiler());
  return &*declarations_;
}

std::vector<InputSpec> FilterCompiler::inputsFor(std::string_view filter,
                                                 const CallArguments& arguments) const {
  std::vector<InputSpec> inputs = columns_;
  for (InputSpec& named : arguments.inputs(filter)) {
    for (const InputSpec& column : columns_) {
      // The name `doc.owner` would take the place of that field.
      if (named.name != column.name && !named.name.starts_with(column.name + ".")) continue;
      throwMisuse(concat("the value ", inQuotes(named.name), " has the name of the column ",
                         inQuotes(column.name), "; give it another"));
    }
    inputs.push_back(std::move(named));
  }
  return inputs;
}

SharedExpression FilterCompiler::compile(std::string_view filter, const CallArguments& arguments) {
  checkSourceLength(filter, connection_.context().limits());
  const bool hasContext = arguments.activation() != nullptr;
  key_.resize(tableKeySize_);
  key_ += hasContext ? '1' : '0';
  for (size_t i = 0; i < arguments.namedCount(); ++i) appendToKey(key_, arguments.nameAt(i));
  return connection_.cache().get(filter, key_, [&] {
    const std::vector<InputSpec> inputs = inputsFor(filter, arguments);
    if (const Declarations* declared = declarations())
      declared->check(filter, connection_.compiler(), inputs);
    return compileOrExplain(filter, inputs, connection_.compiler(),
                            {.allowsUndeclared = hasContext, .keepsTree = true});
  });
}

// The checker words it best, with a near miss, if it is told of the keys.
void FilterCompiler::throwUndeclared(std::string_view filter, const CallArguments& arguments,
                                     std::span<const Entry> context) const {
  std::vector<InputSpec> inputs = inputsFor(filter, arguments);
  std::set<std::string> names;
  for (const InputSpec& input : inputs) names.insert(input.name);
  for (const Entry& entry : context) {
    const std::string name(entry.key.asText());
    if (name.find('.') == std::string::npos && names.insert(name).second)
      inputs.push_back({name, ""});
  }
  compileOrExplain(filter, inputs, connection_.compiler(), {.allowsUndeclared = false});
  throwMisuse("the filter has a variable that is neither a column nor given");
}

}  // namespace cel::sql
