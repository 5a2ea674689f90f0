// The base's rows as they were at one moment, in a private temporary database. A scan runs the same
// SQL on it as it would on the base.
#pragma once

#include <memory>
#include <set>
#include <string>

#include "ext/tables/filter/base_table.h"
#include "ext/tables/filter/outer_query.h"

namespace cel::sql {

class BaseCopy {
 public:
  // It leaves out the columns that the authorizer denies.
  BaseCopy(sqlite3* host, const BaseTable& base);

  sqlite3* db() const { return db_.get(); }
  // For reading values as they were given, and for comparing them as the base would. They differ
  // for a view, whose column may hold what a table with the same affinity would convert.
  const BaseTable& stored() const { return stored_; }
  const BaseTable& searched() const { return searched_; }

  // Indexes the columns that the query searches.
  void prepareFor(const OuterQuery& query);

 private:
  struct Closer {
    void operator()(sqlite3* db) const { sqlite3_close_v2(db); }
  };

  void open(sqlite3* host);
  void run(std::string sql) const;
  void addIndex(const std::string& columnSql);

  std::unique_ptr<sqlite3, Closer> db_;
  BaseTable stored_;
  BaseTable searched_;
  std::set<std::string> unindexed_;
};

}  // namespace cel::sql
