// Reaches a cel_filter table by its name. It asks through a statement, so that the name means what
// it would in a query, and the authorizer has its say.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "ext/host/statement.h"
#include "ext/tables/filter/query_memory.h"

namespace cel::sql {

class FilterTable;

// A pointer to one of these is passed in a filter's place. The table fills it in, and gives one row
// in which every column is 1.
struct TableRequest {
  static constexpr const char* kPointerType = "cel_filter";

  FilterTable* table = nullptr;
};

class TableHandle {
 public:
  // `tableSql` is a name as a FROM clause would have it. Throws if there is no such table.
  TableHandle(sqlite3* db, const std::string& tableSql);
  // From a function's argument: a name as it stands, or else as SQL would write it, such as
  // aux."my table". Throws unless it names a cel_filter table.
  static TableHandle ofArgument(sqlite3* db, std::string_view name);

  // Null for any other sort of table. It lasts as long as the handle.
  FilterTable* get() const { return table_; }

 private:
  Statement statement_;
  FilterTable* table_ = nullptr;
};

// Fills in memory.access for those of `columns` that it lacks.
void askAccess(const FilterTable& table, std::span<const size_t> columns, QueryMemory& memory);

}  // namespace cel::sql
