// Reads the CREATE statements that a schema stores, for what PRAGMAs would tell if every authorizer
// allowed them. SQLite has accepted the text, so only its outline needs reading.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ext/tables/filter/json_path.h"

namespace cel::sql {

struct IndexKey {
  std::string column;  // Empty for an expression.
  std::optional<JsonExtraction> extraction;
  std::string collation;  // Empty unless the key names one.
};

struct IndexOutline {
  std::vector<IndexKey> keys;
  bool isUnique = false;
  bool isPartial = false;
  bool isPrimaryKey = false;
};

struct TableOutline {
  std::vector<std::string> columns;
  std::vector<IndexOutline> constraints;  // Each PRIMARY KEY and UNIQUE.
  bool isStrict = false;
  bool hasRowid = true;
  // By a quirk, a column declared INTEGER PRIMARY KEY DESC is not the rowid.
  bool keyMayBeRowid = true;
};

TableOutline readCreateTable(std::string_view sql);
IndexOutline readCreateIndex(std::string_view sql);
// The module's name, in lower case.
std::string readCreateVirtualTable(std::string_view sql);

}  // namespace cel::sql
