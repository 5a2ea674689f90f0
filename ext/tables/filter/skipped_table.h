// cel_skipped(table, filter, ...): the rows that a filter leaves out because of a row error.
#pragma once

#include <optional>
#include <string>

#include "ext/tables/filter/scan.h"
#include "ext/tables/filter/table_handle.h"

namespace cel::sql {

class SkippedTable : public sqlite3_vtab {
 public:
  SkippedTable(Connection& connection, const TableArguments& arguments);

  // The plan's text is an OuterQuery that has only arguments.
  static bool plan(sqlite3_index_info& info);
  sqlite3* db() const { return db_; }

 private:
  sqlite3* db_;
};

class SkippedCursor : public sqlite3_vtab_cursor {
 public:
  explicit SkippedCursor(const SkippedTable& table) : sqlite3_vtab_cursor{}, db_(table.db()) {}

  void start(int planNumber, const char* planText, SqlArguments values);
  void next();
  bool atEnd() const { return atEnd_; }
  void column(sqlite3_context* call, int index) const;
  int64_t rowid() const { return id_; }

 private:
  sqlite3* db_;
  std::optional<TableHandle> table_;
  std::optional<Scan> scan_;
  ArgumentEcho arguments_;
  int64_t id_ = 0;
  std::string error_;
  bool atEnd_ = true;
};

}  // namespace cel::sql
