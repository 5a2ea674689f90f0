#include "ext/tables/filter/skipped_table.h"

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "ext/binding/results.h"

namespace cel::sql {
namespace {

enum SkippedColumn : int { kId, kError, kFirstArgument };

}  // namespace

SkippedTable::SkippedTable(Connection& connection, const TableArguments& /*arguments*/)
    : sqlite3_vtab{}, db_(connection.db()) {
  std::string sql = "CREATE TABLE x(id INTEGER, error TEXT";
  for (int i = 0; i < ArgumentPlan::kMaxArguments; ++i)
    sql += concat(", ", argumentName(i), " HIDDEN");
  checkHost(db_, sqlite3_declare_vtab(db_, (sql + ")").c_str()));
  // It reads a table of its caller's choice, which a schema must not be able to do.
  sqlite3_vtab_config(db_, SQLITE_VTAB_DIRECTONLY);
}

bool SkippedTable::plan(sqlite3_index_info& info) {
  const std::optional<ArgumentPlan> arguments =
      ArgumentPlan::take(info, kFirstArgument, ArgumentPlan::kMaxArguments);
  if (!arguments) return false;
  info.idxNum = arguments->toNumber();
  // Each scan reads the whole base, so it should be the outer loop of a join.
  info.estimatedCost = arguments->firstCount == 0 ? kCostWithoutArguments : 1e7;
  info.estimatedRows = 100;
  return true;
}

void SkippedCursor::start(int planNumber, const char* /*planText*/, SqlArguments values) {
  atEnd_ = true;
  scan_.reset();
  const ArgumentPlan given = ArgumentPlan::fromNumber(planNumber);
  if (given.firstCount != 1 || given.laterCount == 0)
    throwMisuse("write cel_skipped(table, filter [, context] [, name, value]...)");
  if (sqlite3_value_type(values[0]) == SQLITE_NULL) return;
  table_ = TableHandle::ofArgument(db_, textOf(values[0]));
  FilterTable& table = *table_->get();

  OuterQuery query;
  query.arguments = {.firstCount = 1, .laterCount = given.laterCount - 1};
  query.seeksRowid = true;
  if (!table.base().rowidSql.empty()) query.order = {{OuterQuery::kRowid, false}};
  const auto memory = std::make_shared<QueryMemory>(query, table.base().columns.size());
  if (!scan_.emplace(table).start(memory, values.subspan(1), Scan::Rows::All)) return;
  arguments_.keep(given, values);
  next();
}

void SkippedCursor::next() {
  atEnd_ = true;
  if (!scan_ || !scan_->nextError(error_)) return;
  id_ = scan_->rowid();
  atEnd_ = false;
}

void SkippedCursor::column(sqlite3_context* call, int index) const {
  if (index == kId) return sqlite3_result_int64(call, id_);
  if (index == kError) return setText(call, error_);
  arguments_.give(call, static_cast<size_t>(index - kFirstArgument));
}

}  // namespace cel::sql
