// What CREATE VIRTUAL TABLE ... USING cel_filter(base, column[:type], ...) says. This text is all
// that a database stores of such a table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/binding/input_type.h"
#include "ext/tables/virtual_table.h"

namespace cel::sql {

struct Definition {
  // Throws a Failure if the arguments are malformed.
  explicit Definition(const TableArguments& arguments);

  // The table's own name with its schema, for a FROM clause.
  std::string sql() const;

  std::string schema;
  std::string name;
  std::string baseSchema;  // Empty for a temporary table's unqualified base, which may be anywhere.
  std::string baseName;
  std::vector<InputSpec> columns;  // Empty for all of them.
  std::optional<std::string> declarations;
};

}  // namespace cel::sql
