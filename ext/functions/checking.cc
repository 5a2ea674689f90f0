// cel_valid and cel_check.
#include <algorithm>
#include <optional>

#include "engine/base/concat.h"
#include "engine/base/quoting.h"
#include "engine/json/writer.h"
#include "engine/syntax/diagnostics.h"
#include "engine/value/containers.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"

namespace cel::sql {
namespace {

std::vector<InputSpec> readDeclarations(sqlite3_value* value) {
  constexpr std::string_view kExpected =
      R"(declarations must be a JSON object such as {"age": "int"})";
  json::Document document;
  Context context;
  std::vector<InputSpec> inputs;
  try {
    const Value root = sqlite3_value_type(value) == SQLITE_BLOB ? document.readBlob(blobOf(value))
                                                                : document.readText(textOf(value));
    if (!root.is(Kind::Map)) throwMisuse(concat(kExpected, ", not ", shortTypeName(root)));
    for (const Entry& entry : mapTable(context, root).entries()) {
      if (!entry.value.is(Kind::String) || entry.value.asText().empty()) {
        throwMisuse(
            concat(kExpected, ", but ", inQuotes(entry.key.asText()), " has no type's name"));
      }
      inputs.push_back({std::string(entry.key.asText()), std::string(entry.value.asText())});
    }
  } catch (const Failure& failure) {
    if (failure.cause() != Failure::Cause::BadData) throw;
    throwMisuse(concat(kExpected, ": ", failure.what()));
  }
  return inputs;
}

struct Verdict {
  std::optional<Expression> expression;
  std::vector<Diagnostic> problems;
};

// An exceeded setting is raised rather than reported, because no setting may change a value.
void judge(Connection& connection, std::string_view source, SqlArguments arguments,
           Verdict& verdict) {
  const bool isDeclared = arguments.size() == 2 && sqlite3_value_type(arguments[1]) != SQLITE_NULL;
  const std::vector<InputSpec> inputs =
      isDeclared ? readDeclarations(arguments[1]) : std::vector<InputSpec>();
  try {
    verdict.expression.emplace(source, inputs, connection.compiler(),
                               CompileOptions{.allowsUndeclared = !isDeclared});
  } catch (const CompileError& error) {
    verdict.problems = error.diagnostics();
  }
}

void valid(sqlite3_context* call, SqlArguments arguments) {
  const std::optional<std::string_view> source = sourceOf(arguments[0]);
  if (!source) return;
  Verdict verdict;
  judge(Connection::of(call), *source, arguments, verdict);
  sqlite3_result_int(call, verdict.expression ? 1 : 0);
}

void writeVariables(TextBuilder& out, const Program& program) {
  std::vector<std::string_view> names;
  for (const Variable& variable : program.variables()) {
    if (variable.uses > 0) names.push_back(variable.name);
  }
  std::sort(names.begin(), names.end());
  std::string_view separator;
  for (const std::string_view name : names)
    json::writeString(out += std::exchange(separator, ","), name);
}

void check(sqlite3_context* call, SqlArguments arguments) {
  const std::optional<std::string_view> source = sourceOf(arguments[0]);
  if (!source) return;
  Verdict verdict;
  judge(Connection::of(call), *source, arguments, verdict);
  Arena arena;
  TextBuilder out(arena);
  if (verdict.expression) {
    json::writeString(out += R"({"ok":true,"type":)",
                      toString(verdict.expression->program().type()));
    writeVariables(out += R"(,"variables":[)", verdict.expression->program());
  } else {
    out += R"({"ok":false,"type":null,"variables":[)";
  }
  out += R"(],"errors":[)";
  std::string_view separator;
  for (const Diagnostic& problem : verdict.problems) {
    const Position position = positionOf(*source, problem.offset);
    json::writeString((out += std::exchange(separator, ",")) += R"({"message":)", problem.message);
    out += concat(R"(,"line":)", position.line, R"(,"column":)", position.column, "}");
  }
  setJson(call, (out += "]}").toText());
}

}  // namespace

void registerCheckingFunctions(const Registrar& registrar) {
  for (const int argumentCount : {1, 2}) {
    registrar.addFunction("cel_valid", argumentCount, kPure, guardedFunction<valid>);
    registrar.addFunction("cel_check", argumentCount, kPure | kSetsSubtype, guardedFunction<check>);
  }
}

}  // namespace cel::sql
