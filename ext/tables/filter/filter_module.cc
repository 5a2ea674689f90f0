// Registers cel_filter, cel_plan and cel_skipped.
#include "engine/base/failure.h"
#include "ext/binding/registration.h"
#include "ext/binding/results.h"
#include "ext/tables/filter/filter_cursor.h"
#include "ext/tables/filter/skipped_table.h"

namespace cel::sql {
namespace {

// The plan of SELECT * FROM table(filter, ...).
void plan(sqlite3_context* call, SqlArguments arguments) {
  if (arguments.size() < 2 || arguments.size() > ArgumentPlan::kMaxArguments) {
    throwMisuse(
        "write cel_plan(table, filter [, context] [, name, value]...), with at most 16 names");
  }
  if (sqlite3_value_type(arguments[0]) == SQLITE_NULL || !sourceOf(arguments[1])) return;
  const auto handle = TableHandle::ofArgument(Connection::of(call).db(), textOf(arguments[0]));
  FilterTable& table = *handle.get();
  OuterQuery query;
  query.usedColumns = OuterQuery::kAnyColumns;
  query.arguments = {.firstCount = 1, .laterCount = arguments.size() - 2};
  const auto memory = std::make_shared<QueryMemory>(query, table.base().columns.size());
  Scan scan(table);
  if (!scan.start(memory, arguments.subspan(1), Scan::Rows::Candidates)) return;
  const FilterTable::Visit visit(table);
  setText(call, scan.candidates().explain());
}

}  // namespace

void registerFilterTable(const Registrar& registrar) {
  static constexpr sqlite3_module kFilter =
      ModuleOf<FilterTable, FilterCursor>::make(TableUse::Created);
  static constexpr sqlite3_module kSkipped =
      ModuleOf<SkippedTable, SkippedCursor>::make(TableUse::AsFunction);
  registrar.addModule("cel_filter", kFilter);
  registrar.addModule("cel_skipped", kSkipped);
  // It runs a statement on a table of its caller's choice, which a schema must not be able to do.
  registrar.addFunction("cel_plan", -1, SQLITE_DIRECTONLY, guardedFunction<plan>);
}

}  // namespace cel::sql
