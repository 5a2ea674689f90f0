// Registers cel_filter, and cel_plan.
#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/binding/call_arguments.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/host/sql_reader.h"
#include "ext/tables/filter/filter_cursor.h"

namespace cel::sql {
namespace {

// A table's name as it stands, or else as SQL would write it, such as aux."my table".
std::string tableSql(sqlite3* db, std::string_view name) {
  SqlReader reader(name);
  std::string written = quoteSql(reader.name().value_or(""));
  if (reader.accept(".")) written += "." + quoteSql(reader.name().value_or(""));
  std::string literal = quoteSql(name);
  return !reader.atEnd() || written == literal ||
                 Statement::compiles(db, "SELECT 1 FROM " + literal)
             ? literal
             : written;
}

// Asks through a statement, so that the name means what it would in a query.
void plan(sqlite3_context* call, SqlArguments arguments) {
  const std::optional<std::string_view> filter = sourceOf(arguments[1]);
  if (sqlite3_value_type(arguments[0]) == SQLITE_NULL || !filter) return;
  sqlite3* db = Connection::of(call).db();
  const std::string_view name = textOf(arguments[0]);
  const std::string table = tableSql(db, name);
  PlanRequest request{*filter, {}};
  const std::string sql = concat("SELECT * FROM ", table, "(?)");
  if (Statement::compiles(db, sql) || !Statement::compiles(db, "SELECT 1 FROM " + table)) {
    const Statement query(db, sql);
    checkHost(db,
              sqlite3_bind_pointer(query.get(), 1, &request, PlanRequest::kPointerType, nullptr));
    query.step();
  }
  if (!request.plan) throwMisuse(concat(inQuotes(name), " is not a cel_filter table"));
  setText(call, *request.plan);
}

}  // namespace

void registerFilterTable(const Registrar& registrar) {
  static constexpr sqlite3_module kModule =
      ModuleOf<FilterTable, FilterCursor>::make(TableUse::Created);
  registrar.addModule("cel_filter", kModule);
  // It runs a statement on a table of its caller's choice, which a schema must not be able to do.
  registrar.addFunction("cel_plan", 2, SQLITE_DIRECTONLY, guardedFunction<plan>);
}

}  // namespace cel::sql
