#include "ext/tables/filter/query_memory.h"

#include <algorithm>

namespace cel::sql {

QueryMemory::QueryMemory(OuterQuery outer, size_t columnCount)
    : query(std::move(outer)), access(columnCount, Access::NotAsked) {
  spare_.reserve(kMaxSpareStatements);
}

Statement QueryMemory::borrow(sqlite3* db, std::string sql) {
  const auto found = std::find_if(spare_.begin(), spare_.end(),
                                  [&](const Statement& spare) { return spare.sql() == sql; });
  if (found == spare_.end()) return {db, std::move(sql)};
  Statement statement = std::move(*found);
  spare_.erase(found);
  return statement;
}

void QueryMemory::giveBack(Statement statement) noexcept {
  statement.reset();
  sqlite3_clear_bindings(statement.get());
  if (spare_.size() == kMaxSpareStatements) spare_.erase(spare_.begin());
  spare_.push_back(std::move(statement));  // The constructor made room.
}

}  // namespace cel::sql
