// What SQLite does not tell a virtual table about the statement that is scanning it, found out from
// the statements that are running. Where that leaves doubt, each answer is the safe one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ext/host/sql_reader.h"
#include "ext/tables/filter/base_table.h"

namespace cel::sql {

// Null if no running statement writes.
sqlite3_stmt* runningWriter(sqlite3* db);

// An INSERT that writes each row as soon as its SELECT gives it. SQLite first collects the rows if
// it sees that the SELECT reads the same table, but it cannot see through a cel_filter table.
class StreamingInsert {
 public:
  // `sql` is any statement that writes.
  StreamingInsert(sqlite3* db, std::string sql);

  const std::string& sql() const { return sql_; }
  // The cel_filter tables that it scans, if a scan may start after a row has been inserted.
  const std::vector<QualifiedName>& rescanned() const { return rescanned_; }
  // Whether inserting could change what the base holds.
  bool feeds(const Definition& definition, const BaseTable& base) const;

 private:
  void findScans(sqlite3* db);
  void findDependents(sqlite3* db);

  std::string sql_;
  QualifiedName target_;
  std::vector<QualifiedName> rescanned_;
  // The target, and each view or virtual table whose definition names one of these.
  std::vector<std::string> dependents_;
  bool isSchemaHidden_ = false;
};

}  // namespace cel::sql
