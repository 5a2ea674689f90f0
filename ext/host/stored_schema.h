// What a database's sqlite_master lists. It is read with a plain SELECT, since an authorizer that
// allows only reading refuses every PRAGMA.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/host/host.h"

namespace cel::sql {

struct SchemaEntry {
  std::string type;  // "table", "view", "index" or "trigger".
  std::string name;
  std::string table;  // That of an index or trigger.
  std::string sql;
  bool hasPages;  // False for a virtual table, as for a view.
};

// Oldest first, and without the indexes that a table's constraints make. Nothing if the authorizer
// hides the list, and an empty one if there is no such schema.
std::optional<std::vector<SchemaEntry>> readStoredSchema(sqlite3* db, std::string_view schema);

// In the order in which SQLite searches them for a table.
std::vector<std::string> schemaNames(sqlite3* db);

}  // namespace cel::sql
