#include "ext/host/stored_schema.h"

#include "engine/base/ascii.h"
#include "engine/base/concat.h"
#include "ext/host/statement.h"

namespace cel::sql {
namespace {

std::vector<std::string> attachedSchemaNames(sqlite3* db) {
  constexpr int kFirstAttached = 2;
  std::vector<std::string> names;
#if SQLITE_VERSION_NUMBER >= 3039000
  if (sqlite3_libversion_number() >= 3039000) {
    for (int i = kFirstAttached; sqlite3_db_name(db, i) != nullptr; ++i)
      names.emplace_back(sqlite3_db_name(db, i));
    return names;
  }
#endif
  const std::optional<Statement> list = Statement::ifAuthorized(db, "PRAGMA database_list");
  while (list && list->step()) {
    if (list->integer(0) >= kFirstAttached) names.push_back(list->text(1));
  }
  return names;
}

}  // namespace

std::optional<std::vector<SchemaEntry>> readStoredSchema(sqlite3* db, std::string_view schema) {
  std::vector<SchemaEntry> entries;
  if (!equalIgnoringCase(schema, "temp") &&
      sqlite3_txn_state(db, std::string(schema).c_str()) < 0) {
    return entries;
  }
  const std::optional<Statement> rows =
      Statement::ifAuthorized(db, concat("SELECT type, name, tbl_name, sql, rootpage FROM ",
                                         quoteSql(schema), ".sqlite_master"));
  if (!rows) return std::nullopt;
  bool hasRows = false;
  while (rows->step()) {
    hasRows = true;
    SchemaEntry entry{rows->text(0), rows->text(1), rows->text(2), rows->text(3),
                      rows->integer(4) != 0};
    if (!entry.type.empty() && !entry.sql.empty()) entries.push_back(std::move(entry));
  }
  // An authorizer may also hide a column by making it read as NULL.
  if (hasRows && entries.empty()) return std::nullopt;
  return entries;
}

std::vector<std::string> schemaNames(sqlite3* db) {
  std::vector<std::string> names = attachedSchemaNames(db);
  names.insert(names.begin(), {"temp", "main"});
  return names;
}

}  // namespace cel::sql
