// cel_partial: what is left of an expression once some of its values are known.
#include <deque>
#include <optional>
#include <vector>

#include "engine/analysis/remainder.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/binding/specialization.h"

namespace cel::sql {
namespace {

// The package that the expression's names were resolved in, if one of its values is a message.
std::string_view containerOf(Arena& arena, const Schema& schema,
                             std::span<const InputSpec> inputs) {
  for (const InputSpec& input : inputs) {
    if (input.type.empty()) continue;
    const std::string_view package =
        packageWithin(schema, parseInputType(arena, schema, input.type));
    if (!package.empty()) return package;
  }
  return {};
}

void partial(sqlite3_context* call, SqlArguments all) {
  const CallArguments arguments(all);
  const std::optional<std::string_view> source = arguments.source();
  if (!source) return;
  Connection& connection = Connection::of(call);
  // Plain, so that its constants are still as they were written.
  const Expression expression = arguments.compile(connection, *source, PlanMode::Plain);
  if (arguments.hasNullActivation()) return;

  std::vector<sqlite3_value*> inputs;
  for (size_t i = 0; i < arguments.namedCount(); ++i) inputs.push_back(arguments.namedValue(i));
  std::deque<json::Document> documents;
  const Row row(connection, expression);
  const Compiler compiler = connection.compiler();
  const std::span<const Knowledge> known =
      readGiven(row.context(), compiler.schema, expression,
                {.activation = arguments.activation(), .inputs = inputs, .leavesOthersOpen = true},
                documents);
  const Environment environment{
      .functions = compiler.functions,
      .schema = compiler.schema,
      .container = containerOf(row.context().arena(), compiler.schema, arguments.inputs(*source))};
  setText(call, remainderOf(row.context(), expression.program().checked(), environment, known));
}

}  // namespace

void registerPartialFunction(const Registrar& registrar) {
  registrar.addFunction("cel_partial", -1, kPure | SQLITE_SUBTYPE, guardedFunction<partial>);
}

}  // namespace cel::sql
