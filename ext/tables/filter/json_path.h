// Finds the JSON paths that a table's indexes cover.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace cel::sql {

// Keys and array indexes.
using JsonPath = std::vector<std::variant<std::string, uint64_t>>;

// `column ->> 'path'` or `json_extract(column, 'path')`.
struct JsonExtraction {
  std::string column;
  JsonPath path;
  // SQLite uses an index only for the very expression that it was made on.
  std::string function;  // Empty for the operator.
  std::string pathText;

  std::string toSql(std::string_view columnSql) const;
};

// For each key of a CREATE INDEX statement, the extraction that it is, if it is one.
std::vector<std::optional<JsonExtraction>> readIndexKeys(std::string_view createIndex);

}  // namespace cel::sql
