// cel_valid, cel_check and cel_shape.
#include <memory>
#include <optional>
#include <utility>

#include "engine/base/concat.h"
#include "engine/json/writer.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/declarations_cache.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/functions/shape_aggregate.h"

namespace cel::sql {
namespace {

std::shared_ptr<const Declarations> declarationsOf(Connection& connection, sqlite3_value* value) {
  std::shared_ptr<DeclarationsCache>& cache = connection.declarationsCache();
  if (cache == nullptr) cache = std::make_shared<DeclarationsCache>();
  const bool isBlob = sqlite3_value_type(value) == SQLITE_BLOB;
  return cache->get(isBlob ? blobOf(value) : textOf(value),
                    isBlob ? Declarations::Storage::Blob : Declarations::Storage::Text,
                    connection.compiler(), connection.cache().capacity().bytes);
}

Verdict judge(sqlite3_context* call, std::string_view source, SqlArguments arguments) {
  Connection& connection = Connection::of(call);
  if (arguments.size() == 1 || sqlite3_value_type(arguments[1]) == SQLITE_NULL) {
    return judgeUndeclared(source, connection.compiler());
  }
  return declarationsOf(connection, arguments[1])->judge(source, connection.compiler());
}

void valid(sqlite3_context* call, SqlArguments arguments) {
  const std::optional<std::string_view> source = sourceOf(arguments[0]);
  if (!source) return;
  sqlite3_result_int(call, judge(call, *source, arguments).problems.empty() ? 1 : 0);
}

void check(sqlite3_context* call, SqlArguments arguments) {
  const std::optional<std::string_view> source = sourceOf(arguments[0]);
  if (!source) return;
  const Verdict verdict = judge(call, *source, arguments);
  Arena arena;
  TextBuilder out(arena);
  if (verdict.problems.empty()) {
    json::writeString(out += R"({"ok":true,"type":)", verdict.type);
  } else {
    out += R"({"ok":false,"type":null)";
  }
  out += R"(,"variables":[)";
  std::string_view separator;
  for (const std::string& name : verdict.variables) {
    json::writeString(out += std::exchange(separator, ","), name);
  }
  out += R"(],"errors":[)";
  separator = {};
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
  registrar.addAggregate("cel_shape", 1, kPure | kSetsSubtype, guardedFunction<addToShape>,
                         finishShape);
}

}  // namespace cel::sql
