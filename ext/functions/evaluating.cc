// cel_eval, cel_try, cel_match, cel_json, cel_error and cel_explain.
#include "engine/base/concat.h"
#include "engine/json/scanner/scanner.h"
#include "engine/json/writer.h"
#include "ext/binding/call_site.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"

namespace cel::sql {
namespace {

Value storable(Row& row, Value result) {
  return row.catchingBadData([&] { return toStorable(row.context(), result); });
}

[[gnu::noinline]] void giveConverted(sqlite3_context* call, Row& row, Value result, bool raises) {
  const Value stored = storable(row, result);
  if (raises && stored.isError()) row.raise(stored);
  setStorable(call, stored, isJsonResult(row.context(), result));
}

template <bool Raises>
[[gnu::always_inline]] inline void giveValue(sqlite3_context* call, Row& row, Value result) {
  if (result.is(Kind::Bool) || result.is(Kind::Int))
    return sqlite3_result_int64(call, static_cast<int64_t>(result.bits()));
  if (result.is(Kind::Double)) return sqlite3_result_double(call, result.asDouble());
  giveConverted(call, row, result, Raises);
}

[[gnu::always_inline]] inline void giveMatch(sqlite3_context* call, Row& row, Value result) {
  sqlite3_result_int(call, row.isMatch(result) ? 1 : 0);
}

void giveJson(sqlite3_context* call, Row& row, Value result) {
  const Value text = result.isError() ? result : json::write(row.context(), result);
  if (text.isError()) row.raise(text);
  setJson(call, text.asText());
}

void giveError(sqlite3_context* call, Row& row, Value result) {
  const Value stored = storable(row, result);
  if (stored.isError()) setText(call, concat(kMessagePrefix, row.describe(stored)));
}

template <SteadyValues::Give Give>
[[gnu::always_inline]] inline void evaluateRow(sqlite3_context* call,
                                               const CallArguments& arguments,
                                               Connection& connection,
                                               const Expression* expression) {
  if (expression == nullptr || arguments.hasNullActivation()) {
    if (Give == giveMatch) sqlite3_result_int(call, 0);
    return;
  }
  Row row(connection, *expression);
  Give(call, row, arguments.evaluate(row));
}

template <SteadyValues::Give Give>
[[gnu::noinline]] void lookUpAndEvaluate(sqlite3_context* call, SqlArguments all) {
  const CallArguments arguments(all);
  Connection& connection = Connection::of(call);
  evaluateRow<Give>(call, arguments, connection, CallSite::lookUp(call, arguments, connection));
}

template <SteadyValues::Give Give>
void evaluate(sqlite3_context* call, SqlArguments all) {
  CallSite* site = CallSite::of(call);
  if (site == nullptr) return lookUpAndEvaluate<Give>(call, all);
  Connection& connection = site->connection();
  const Expression& expression = site->use();
  if (site->steady().wantsRow() && site->steady().tryRow(call, all, connection, expression, Give))
    return;
  evaluateRow<Give>(call, CallArguments(all), connection, &expression);
}

// A traced program holds one evaluation's values, so it is not cached.
void explain(sqlite3_context* call, SqlArguments all) {
  const CallArguments arguments(all);
  const std::optional<std::string_view> source = arguments.source();
  if (!source) return;
  Connection& connection = Connection::of(call);
  const Expression expression = arguments.compile(connection, *source, PlanMode::Traced);
  if (arguments.hasNullActivation()) return;
  Row row(connection, expression);
  const Value result = arguments.evaluate(row);
  const Value stored = storable(row, result);
  const Value text = row.catchingBadData([&] {
    return row.context().makeString(
        expression.program().explain(row.context(), stored.isError() ? stored : result));
  });
  setText(call,
          text.isError() ? concat("error: ", row.describe(text)) : std::string(text.asText()));
}

}  // namespace

void registerEvaluatingFunctions(const Registrar& registrar) {
  json::chooseScannerFromEnvironment();  // Now, so that a bad name stops the loading and no row.
  constexpr int kReads = kPure | SQLITE_SUBTYPE;
  registrar.addFunction("cel_eval", -1, kReads | kSetsSubtype,
                        guardedFunction<evaluate<giveValue<true>>>);
  registrar.addFunction("cel_try", -1, kReads | kSetsSubtype,
                        guardedFunction<evaluate<giveValue<false>>>);
  registrar.addFunction("cel_json", -1, kReads | kSetsSubtype, guardedFunction<evaluate<giveJson>>);
  registrar.addFunction("cel_match", -1, kReads, guardedFunction<evaluate<giveMatch>>);
  registrar.addFunction("cel_error", -1, kReads, guardedFunction<evaluate<giveError>>);
  registrar.addFunction("cel_explain", -1, kReads, guardedFunction<explain>);
}

}  // namespace cel::sql
