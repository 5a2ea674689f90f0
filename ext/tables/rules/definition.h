// The arguments of CREATE VIRTUAL TABLE ... USING cel_rules(...).
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/tables/virtual_table.h"

namespace cel::sql::rules {

struct Definition {
  // Throws a Failure.
  explicit Definition(const TableArguments& arguments);

  std::vector<std::string> columns;      // The listed ones, which follow `expr`.
  std::vector<size_t> partitionColumns;  // Places in `columns`.
  std::string commandColumn;             // Named after the table.
  bool reportsErrors = false;
  std::optional<std::string> declarations;
};

}  // namespace cel::sql::rules
