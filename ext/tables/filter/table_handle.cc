#include "ext/tables/filter/table_handle.h"

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "ext/host/sql_reader.h"
#include "ext/tables/filter/filter_table.h"

namespace cel::sql {
namespace {

FilterTable* sendRequest(const Statement& statement) {
  TableRequest request;
  checkHost(
      sqlite3_db_handle(statement.get()),
      sqlite3_bind_pointer(statement.get(), 1, &request, TableRequest::kPointerType, nullptr));
  statement.step();
  return request.table;
}

std::string sqlOfName(sqlite3* db, std::string_view name) {
  SqlReader reader(name);
  const std::optional<QualifiedName> read = readQualifiedName(reader);
  std::string literal = quoteSql(name);
  if (!read || !reader.atEnd() || read->name == name ||
      Statement::compiles(db, "SELECT 1 FROM " + literal)) {
    return literal;
  }
  return concat(read->schema.empty() ? "" : quoteSql(read->schema) + ".", quoteSql(read->name));
}

// Returns false if any of them is denied.
bool askTogether(const FilterTable& table, std::span<const size_t> columns, QueryMemory& memory) {
  std::string list;
  for (const size_t column : columns)
    list +=
        concat(list.empty() ? "t." : ", t.", quoteSql(table.base().columns[column].variable.name));
  const std::optional<Statement> row = Statement::ifAuthorized(
      table.connection().db(),
      concat("SELECT ", list, " FROM ", table.definition().sql(), "(?) AS t"));
  if (!row) return false;
  sendRequest(*row);
  int index = 0;
  for (const size_t column : columns)
    memory.access[column] = row->integer(index++) == 1 ? Access::Allowed : Access::ReadsAsNull;
  return true;
}

}  // namespace

TableHandle::TableHandle(sqlite3* db, const std::string& tableSql) {
  try {
    statement_ = Statement(db, concat("SELECT 1 FROM ", tableSql, "(?)"));
  } catch (const HostError& error) {
    if (!error.isPlain() || !Statement::compiles(db, "SELECT 1 FROM " + tableSql)) throw;
    return;  // It takes no arguments.
  }
  table_ = sendRequest(statement_);
}

TableHandle TableHandle::ofArgument(sqlite3* db, std::string_view name) {
  TableHandle handle(db, sqlOfName(db, name));
  if (handle.get() == nullptr) throwMisuse(concat(inQuotes(name), " is not a cel_filter table"));
  return handle;
}

void askAccess(const FilterTable& table, std::span<const size_t> columns, QueryMemory& memory) {
  std::vector<size_t> unknown;
  for (const size_t column : columns) {
    if (memory.access[column] == Access::NotAsked) unknown.push_back(column);
  }
  if (unknown.empty() || askTogether(table, unknown, memory)) return;
  for (const size_t column : unknown) {
    if (!askTogether(table, {&column, 1}, memory)) memory.access[column] = Access::Denied;
  }
}

}  // namespace cel::sql
