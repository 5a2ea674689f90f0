// What is kept from one scan to the next for one use of a cel_filter table in a prepared statement.
//
// The authorizer is asked only while a statement is prepared, and its answers may change without
// notice. So nothing that it has allowed is shared between statements: each plan has a serial
// number, and a newly prepared query starts with no memory.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ext/host/statement.h"
#include "ext/tables/comparison_sources.h"
#include "ext/tables/filter/outer_query.h"
#include "ext/tables/filter/running_query.h"

namespace cel::sql {

// What the authorizer says of reading a column of the cel_filter table itself.
enum class Access : uint8_t { NotAsked, Allowed, ReadsAsNull, Denied };

class QueryMemory {
 public:
  QueryMemory(OuterQuery outer, size_t columnCount);

  // A kept statement with this text, or else a new one.
  Statement borrow(sqlite3* db, std::string sql);
  void giveBack(Statement statement) noexcept;

  OuterQuery query;
  std::vector<Access> access;  // For each column.
  // Once the authorizer has refused a scan: for each column of the base, and last for its rowid,
  // whether it is denied. Empty until then.
  std::vector<bool> deniedInBase;
  std::optional<ComparisonSources> sources;
  std::optional<bool> mayMeetText;
  std::optional<std::string> indirectReader;
  std::optional<StreamingInsert> insert;

 private:
  static constexpr size_t kMaxSpareStatements = 16;

  std::vector<Statement> spare_;
};

}  // namespace cel::sql
