// The rows that an INSERT ... SELECT must see, if it scans cel_filter tables more than once and
// inserts into what they read. The first scan takes it, and the statement's cursors share it.
#pragma once

#include <map>
#include <memory>

#include "ext/tables/filter/base_copy.h"
#include "ext/tables/filter/filter_table.h"

namespace cel::sql {

class InsertSnapshot {
 public:
  // Null if `writer` needs none for `table`.
  static std::shared_ptr<InsertSnapshot> of(sqlite3_stmt* writer, FilterTable& table,
                                            QueryMemory& memory);

  // Null if the statement does not change that table's base.
  BaseCopy* copyFor(const FilterTable& table);

 private:
  sqlite3_stmt* writer_ = nullptr;
  std::map<const FilterTable*, BaseCopy> copies_;
};

}  // namespace cel::sql
